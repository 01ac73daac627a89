// @needs ./jump.wgsl

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let i = gpu_index(id);
  if (i >= jump.count) {
    return;
  }
  var engine = rng_engine_load(jump.source + i);
  rng_engine_jump(&engine);
  rng_engine_store(jump.destination + i, engine);
}
