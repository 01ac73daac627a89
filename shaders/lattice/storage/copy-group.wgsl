// @needs ../../gpu/grid.wgsl
// @expects GROUPS GROUP_UNITS UNIT_WORDS
// Copies the words of one group from interleaved spins to a buffer of their own, or back. One invocation owns one word.

@group(0) @binding(0) var<storage, read_write> spins: array<u32>;
@group(0) @binding(1) var<storage, read_write> copy: array<u32>;
// The group, and 1 to copy back.
@group(0) @binding(2) var<uniform> work: vec2u;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let word = gpu_index(id);
  let at = (word / UNIT_WORDS * GROUPS + work.x) * UNIT_WORDS + word % UNIT_WORDS;
  if (word >= GROUP_UNITS * UNIT_WORDS) {
    return;
  }
  if (work.y == 1u) {
    spins[at] = copy[word];
  } else {
    copy[word] = spins[at];
  }
}
