// @needs ./rows.wgsl
// @expects COMPONENTS FIELD_AXIS
// Continuous spins of one to four components, one replica to a group. They are read with four, so that one text serves
// all. unit-vectors.wgsl or reals.wgsl stores them.

// Beta times: the unit of the weights, the uniform field, the unit of the sites' fields, and minus the strength of a
// spin's own energy.
struct VectorRule {
  bond: f32,
  field: f32,
  site_field: f32,
  own: f32,
}

@group(0) @binding(11) var<storage, read> vector_rules: array<VectorRule>;

const USED_AXES = vec4u(0u, 1u, 2u, 3u) < vec4u(COMPONENTS);
const FIELD_DIRECTION = vec4f(vec4u(0u, 1u, 2u, 3u) == vec4u(FIELD_AXIS));

alias Field = vec4f;

fn vector_rule(group: u32) -> VectorRule {
  return vector_rules[group / GROUPS_PER_BETA];
}

// Beta times the field at a place.
fn field_pull(rule: VectorRule, group: u32, place: u32) -> vec4f {
  return (rule.field + rule.site_field * f32(site_field(group, place))) * FIELD_DIRECTION;
}

fn add_fields(a: Field, b: Field) -> Field {
  return a + b;
}
