// @needs ./rows.wgsl ./chance.wgsl
// @expects STATES STATES_AT
// A pair counts its entry in the model's table, which is out of 2^30. The terms are in half the unit of the weights.

fn pair_terms(weight: i32, states: vec4u, others: vec4u) -> vec4i {
  let at = STATES_AT + 4u * STATES + states * STATES + others;
  return fixed_products(bitcast<vec4i>(vec4u(graph[at.x], graph[at.y], graph[at.z], graph[at.w])), weight);
}
