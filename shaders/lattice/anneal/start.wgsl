// @needs ./rows.wgsl
// @expects WORKGROUP rng_bits rng_load rng_store
// Random states. One invocation owns a stream, and the same vertices of 32 replicas as in a sweep.

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let first = id.x / span.lanes * span.places + id.x % span.lanes;
  var rng = rng_load(id.x);
  for (var step = span.first; step < span.first + span.count; step++) {
    spins[first + step * span.lanes] = rng_bits(&rng);
  }
  rng_store(id.x, &rng);
}
