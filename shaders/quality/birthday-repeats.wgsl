// @needs ./keys.wgsl
// Counts the sorted distances that equal the one before. One invocation owns one distance.

@group(0) @binding(0) var<storage, read_write> counts: array<atomic<u32>>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let at = gpu_index(id);
  if (at > 0u && all(source[at] == source[at - 1u])) {
    atomicAdd(&counts[0], 1u);
  }
}
