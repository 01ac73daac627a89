// @needs ../../gpu/grid.wgsl
// One invocation owns one of the PARTS shares of a replica.

@group(0) @binding(4) var<uniform> record_number: u32;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let share = gpu_index(id);
  if (share < REPLICAS * PARTS) {
    measure_part(share / PARTS, share % PARTS, PARTS, record_number);
  }
}
