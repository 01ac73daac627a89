// @needs ./roots.wgsl ../../../gpu/grid.wgsl
// @expects PLACES VERTICES_AT
// Writes the key of each site's root. One invocation owns one place.

@group(0) @binding(10) var<uniform> replica: u32;
@group(0) @binding(13) var<storage, read_write> labels: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let place = gpu_index(id);
  if (place < PLACES) {
    labels[graph[VERTICES_AT + place]] = root_of(replica, place) >> 1u;
  }
}
