// @needs ../measure/sums.wgsl ../../gpu/grid.wgsl
// @expects BIN_ENDS FIRST_SUM SITES
// Marks the bin of each replica's overlap, among the sums after those of the overlap itself. One invocation owns one replica.

@group(0) @binding(4) var<uniform> measurement: u32;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (gpu_index(id) >= REPLICAS) {
    return;
  }
  let sums = sums_of(gpu_index(id), measurement) + FIRST_SUM;
  let agreeing = (atomicLoad(&records[(sums + 1u) * SUM_WORDS]) + SITES) / 2u;
  var bin = 0u;
  // Each bin ends below its number of agreeing sites.
  while (agreeing >= BIN_ENDS[bin]) {
    bin++;
  }
  add_sum(sums + 4u + bin, 1);
}
