// @needs ./members.wgsl
// @expects POPULATIONS RECORD_WORDS TAKEN
// Gathers the records of TAKEN evenly spaced members of each population, from its first on. One invocation owns one word.

@group(0) @binding(0) var<storage, read> records: array<u32>;
@group(0) @binding(1) var<storage, read_write> excerpt: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let word = gpu_index(id);
  let row = word / RECORD_WORDS;
  if (row < POPULATIONS * TAKEN) {
    excerpt[word] = records[replica_of(row / TAKEN, row % TAKEN * SIZE / TAKEN) * RECORD_WORDS + word % RECORD_WORDS];
  }
}
