// @needs ./turns.wgsl
// @expects Rng
// Reflects each spin in its local field, which keeps the energy (Creutz 1987; Brown and Woch 1987).

fn next_spin(rng: ptr<function, Rng>, own: vec3f, pull: vec3f, reach: f32) -> vec3f {
  let square = dot(pull, pull);
  return select(2.0 * dot(own, pull) / max(square, NO_PULL) * pull - own, own, square <= NO_PULL);
}
