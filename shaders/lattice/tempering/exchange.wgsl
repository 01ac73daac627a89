// @needs ./pairs.wgsl
// @expects GROUP_UNITS INTERLEAVED UNIT_WORDS
// Exchanges the states that were decided on, so that a replica always keeps its beta. One invocation owns one of the
// GROUP_UNITS units of a group, and the same of its partner. A unit is UNIT_WORDS words. Neighbouring invocations
// take neighbouring units, which belong to different groups if those are INTERLEAVED.

@group(0) @binding(0) var<storage, read_write> spins: array<array<u32, UNIT_WORDS>>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let pair_units = GROUPS_PER_BETA * GROUP_UNITS;
  let within = gpu_index(id) % pair_units;
  let first_group = (2u * (gpu_index(id) / pair_units) + parity) * GROUPS_PER_BETA;
  let group = first_group + select(within / GROUP_UNITS, within % GROUPS_PER_BETA, INTERLEAVED);
  if (!begins_pair(group)) {
    return;
  }
  let unit = select(first_group * GROUP_UNITS + within, within / GROUPS_PER_BETA * GROUPS + group, INTERLEAVED);
  let partner = unit + select(pair_units, GROUPS_PER_BETA, INTERLEAVED);
  let lanes = exchanged[group];
  if (any(lanes != vec4u())) {
    var own = spins[unit];
    var other = spins[partner];
    for (var word = 0u; word < UNIT_WORDS; word++) {
      let difference = (own[word] ^ other[word]) & lanes[word];
      own[word] ^= difference;
      other[word] ^= difference;
    }
    spins[unit] = own;
    spins[partner] = other;
  }
}
