// @needs ./rows.wgsl ../../gpu/grid.wgsl
// @expects Field field_over GROUPS
// Sums the chunks of some hubs, just before those are updated. One invocation owns one chunk of one group.

// The first chunk, and the one after the last.
@group(0) @binding(10) var<uniform> work: vec2u;
@group(0) @binding(12) var<storage, read_write> chunk_fields: array<Field>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let chunk = work.x + gpu_index(id) / GROUPS;
  if (chunk < work.y) {
    chunk_fields[work.x * GROUPS + gpu_index(id)] = field_over(gpu_index(id) % GROUPS, chunk_of(chunk));
  }
}
