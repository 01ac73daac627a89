// @needs ../../gpu/grid.wgsl ../../math/float.wgsl
// @expects CHANNELS PARTS REPLICAS TOTALS
// Adds up the parts of sum.wgsl in a fixed order. One invocation owns one channel of one replica, and those of its first
// PARTS parts whose number is its own modulo TOTALS. Several totals go back to the first parts, and a lone one is the result.

@group(0) @binding(10) var<storage, read_write> partial_sums: array<vec4f>;
// For each replica: its channels, and then a word that is not 0 if one of them was too large or not a number.
@group(0) @binding(11) var<storage, read_write> totals: array<atomic<u32>>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let replica = gpu_index(id) % REPLICAS;
  let channel = gpu_index(id) / REPLICAS % CHANNELS;
  let total = gpu_index(id) / (REPLICAS * CHANNELS);
  if (total >= TOTALS) {
    return;
  }
  var sum = vec4f();
  for (var part = total; part < PARTS; part += TOTALS) {
    sum += partial_sums[(part * CHANNELS + channel) * REPLICAS + replica];
  }
  if (TOTALS > 1u) {
    partial_sums[gpu_index(id)] = sum;
    return;
  }
  let first = replica * (4u * CHANNELS + 1u);
  for (var i = 0u; i < 4u; i++) {
    let sound = rng_is_within(sum[i], -1e37, 1e37);
    atomicStore(&totals[first + 4u * channel + i], select(0u, bitcast<u32>(sum[i]), sound));
    atomicOr(&totals[first + 4u * CHANNELS], u32(!sound));
  }
}
