// @needs ./unit-vectors.wgsl ../../distributions/normal.wgsl

// A spin moved by a normal vector. The law depends only on the angle between the two, so the proposal is symmetric.
// Two components take the `spare` words, and more take a draw of their own.
fn stepped(rng: ptr<function, Rng>, spare: vec2u, own: vec4f, reach: f32) -> vec4f {
  var step = vec4f(rng_to_normal2(spare), 0.0, 0.0);
  if (COMPONENTS > 2u) {
    step = select(vec4f(), rng_to_normal4(rng_bits4(rng)), USED_AXES);
  }
  let moved = own + reach * step;
  return select(own, normalize(moved), dot(moved, moved) > 1e-12);
}
