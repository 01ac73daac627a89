// @needs ./jump.wgsl
// The part of a skip that is too short for a jump: `extra` outputs, drawn and dropped.

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let stream = gpu_index(id);
  if (stream >= jump.count) {
    return;
  }
  var engine = rng_engine_load(stream);
  for (var i = 0u; i < jump.extra; i++) {
    _ = rng_engine_next(&engine);
  }
  rng_engine_store(stream, engine);
}
