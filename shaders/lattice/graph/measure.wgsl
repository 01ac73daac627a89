// @needs ./rows.wgsl ../../gpu/grid.wgsl
// @expects measure_bonds measure_sites GROUPS PARTS
// Adds the sums of a measurement to a record. One invocation owns one group and one of PARTS parts: the spans, and the
// places, whose number is its own modulo PARTS. Without WHOLE it takes only what the energy needs.

@group(0) @binding(4) var<uniform> measurement: u32;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let group = gpu_index(id) % GROUPS;
  let part = gpu_index(id) / GROUPS;
  if (part < PARTS) {
    measure_bonds(group, part, measurement);
    measure_sites(group, part, measurement);
  }
}
