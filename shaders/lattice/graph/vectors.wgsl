// @needs ./rows.wgsl
// @expects Stored AXIS_COUPLINGS COMPONENTS FIELD_AXIS GROUPS
// Unit vectors of two to four components, one replica to a group. They are read with four, so that one text serves all.
// `Stored` is vec2f or vec4f.

@group(0) @binding(0) var<storage, read_write> spins: array<Stored>;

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
// The index of the third component, or of one that exists.
const Z = select(0u, 2u, COMPONENTS > 2u);

alias Field = vec4f;

fn vector_at(group: u32, place: u32) -> vec4f {
  let spin = spins[place * GROUPS + group];
  return select(vec4f(), vec4f(spin.xy, spin[Z], spin[Z + 1u]), USED_AXES);
}

// Normalizing keeps rounding errors from adding up.
fn store_vector(group: u32, place: u32, vector: vec4f) {
  let unit = normalize(vector);
  var spin: Stored;
  spin[Z] = unit.z;
  spin[Z + 1u] = unit.w;
  spin.x = unit.x;
  spin.y = unit.y;
  spins[place * GROUPS + group] = spin;
}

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

fn field_over(group: u32, span: Span) -> Field {
  var sum = vec4f();
  for (var entry = span.begin; entry < span.end; entry++) {
    sum += f32(weight_of(group, entry)) * vector_at(group, place_in(neighbours[entry]));
  }
  return sum * AXIS_COUPLINGS;
}
