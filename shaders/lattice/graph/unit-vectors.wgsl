// @needs ./vectors.wgsl
// @expects Stored AXIS_COUPLINGS GROUPS
// Unit vectors. `Stored` is vec2f or vec4f.

@group(0) @binding(0) var<storage, read_write> spins: array<Stored>;

// The index of the third component, or of one that exists.
const Z = select(0u, 2u, COMPONENTS > 2u);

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

fn field_over(group: u32, span: Span) -> Field {
  var sum = vec4f();
  for (var entry = span.begin; entry < span.end; entry++) {
    sum += f32(weight_of(group, entry)) * vector_at(group, place_in(neighbours[entry]));
  }
  return sum * AXIS_COUPLINGS;
}
