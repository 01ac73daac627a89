// @needs ../../gpu/grid.wgsl
// Moves an update's tally into the records. One invocation owns one word.

struct Move {
  words: u32,
  start: u32,
}

@group(0) @binding(0) var<uniform> work: Move;
@group(0) @binding(1) var<storage, read_write> tally: array<u32>;
@group(0) @binding(2) var<storage, read_write> records: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let word = gpu_index(id);
  if (word < work.words) {
    records[work.start + word] = tally[word];
    tally[word] = 0u;
  }
}
