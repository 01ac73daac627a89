// @needs ./turns.wgsl
// @expects Rng rng_bits4 COMPONENTS
// The proposal is uniform on an arc or a cap about the spin, so it is symmetric. `reach` is the share of the circle or the
// sphere that this covers.

fn next_spin(rng: ptr<function, Rng>, own: vec3f, pull: vec3f, reach: f32) -> vec3f {
  let random = rng_bits4(rng);
  let uniforms = rng_to_open_uniform4(random);
  var proposed: vec3f;
  if (COMPONENTS == 2u) {
    proposed = rotated(own, rng_cos_sin((uniforms.x - 0.5) * reach));
  } else {
    proposed = tilted(own, 2.0 * reach * uniforms.x, random.y);
  }
  return select(own, proposed, rng_log(uniforms.z) < dot(pull, proposed - own));
}
