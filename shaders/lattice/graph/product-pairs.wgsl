// @expects LOWEST STEP
// A pair counts the product of its values, which are LOWEST + STEP × state.

fn pair_terms(weight: i32, states: vec4u, others: vec4u) -> vec4i {
  return weight * (LOWEST + STEP * vec4i(states)) * (LOWEST + STEP * vec4i(others));
}
