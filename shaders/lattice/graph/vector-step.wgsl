// @needs ./unit-vectors.wgsl ../../distributions/normal.wgsl

// A spin moved by a normal vector. The law depends only on the angle between the two, so the proposal is symmetric.
fn stepped(rng: ptr<function, Rng>, own: vec4f, reach: f32) -> vec4f {
  let moved = own + reach * select(vec4f(), rng_to_normal4(rng_bits4(rng)), USED_AXES);
  return select(own, normalize(moved), dot(moved, moved) > 1e-12);
}
