// @needs ./sites.wgsl ../../gpu/grid.wgsl ../../rng/stream.wgsl
// @expects is_present site_terms CHANNELS INTERLEAVED PARTS REPLICAS SITES
// Adds up `site_terms` in floats. One invocation owns one of CHANNELS channels of four numbers, for one replica and the
// sites whose number is its part's modulo PARTS. The host fixes PARTS alike for every device.

@group(0) @binding(10) var<storage, read_write> partial_sums: array<vec4f>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let channel = gpu_index(id) / (PARTS * REPLICAS);
  let within = gpu_index(id) % (PARTS * REPLICAS);
  let replica = select(within / PARTS, within % REPLICAS, INTERLEAVED);
  let part = select(within % PARTS, within / REPLICAS, INTERLEAVED);
  if (channel >= CHANNELS) {
    return;
  }
  var sum = vec4f();
  var site = part;
  loop {
    if (is_present(replica, site)) {
      sum += site_terms(replica, site, channel);
    }
    site += PARTS;
    continuing { break if site >= SITES; }
  }
  partial_sums[(part * CHANNELS + channel) * REPLICAS + replica] = select(vec4f(RNG_HUGE), sum, rng_loops_run(site));
}
