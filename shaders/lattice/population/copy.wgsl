// @needs ../../gpu/grid.wgsl
// @expects GROUPS GROUP_UNITS INTERLEAVED REPLICAS REPLICAS_PER_GROUP SLOTS_PER_WORD SLOT_MASK SLOT_SHIFT SLOT_WORDS UNIT_WORDS
// Gives each replica the spins of its parent. One invocation owns one word, with all the replicas in it.
//
// A group has GROUP_UNITS units of UNIT_WORDS words, and INTERLEAVED groups take turns with a unit each. A replica has
// SLOT_WORDS words of each unit, which it shares with others: the k-th of them has the bits SLOT_MASK << k SLOT_SHIFT.

@group(0) @binding(0) var<storage, read_write> spins: array<u32>;
@group(0) @binding(1) var<storage, read> old_spins: array<u32>;
@group(0) @binding(3) var<storage, read> parents: array<u32>;

const GROUP_STRIDE = select(GROUP_UNITS * UNIT_WORDS, UNIT_WORDS, INTERLEAVED);

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let at = gpu_index(id);
  if (at >= GROUPS * GROUP_UNITS * UNIT_WORDS) {
    return;
  }
  let group = at / GROUP_STRIDE % GROUPS;
  let part = at % UNIT_WORDS / SLOT_WORDS;
  // The same word of the first replica.
  let origin = at - group * GROUP_STRIDE - part * SLOT_WORDS;
  let first = group * REPLICAS_PER_GROUP + part * SLOTS_PER_WORD;
  var word = 0u;
  for (var k = 0u; k < SLOTS_PER_WORD; k++) {
    // Spare slots copy the last replica.
    let parent = parents[min(first + k, REPLICAS - 1u)];
    let slot = parent % REPLICAS_PER_GROUP;
    let source = old_spins[origin + parent / REPLICAS_PER_GROUP * GROUP_STRIDE + slot / SLOTS_PER_WORD * SLOT_WORDS];
    word |= ((source >> (slot % SLOTS_PER_WORD * SLOT_SHIFT)) & SLOT_MASK) << (k * SLOT_SHIFT);
  }
  spins[at] = word;
}
