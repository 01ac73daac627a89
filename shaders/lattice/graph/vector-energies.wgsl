// @needs ./unit-vectors.wgsl ./local-field.wgsl
// The built-in vector models, in which a pair is linear in each spin. A spin's own energy is the square of its z.

// What a pair counts, from the spins at the `from` and the `to` of its edge.
fn pair_term(weight: f32, first: vec4f, second: vec4f) -> f32 {
  return weight * dot(first * AXIS_COUPLINGS, second);
}

fn own_term(spin: vec4f) -> f32 {
  return spin.z * spin.z;
}

// The weight of a spin is exp(pull · spin), times that of its own energy.
fn pull_on(rule: VectorRule, group: u32, place: u32) -> vec4f {
  return rule.bond * local_field(group, place) + field_pull(rule, group, place);
}
