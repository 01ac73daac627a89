// A pair counts 1 if its states are equal.

fn pair_terms(weight: i32, states: vec4u, others: vec4u) -> vec4i {
  return select(vec4i(), vec4i(weight), states == others);
}
