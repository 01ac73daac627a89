// @needs ./vectors.wgsl
// @expects GROUPS LAMBDA SQUARE
// A real field. A bond of weight w has the energy |w| (φ - φ')² / 2, or |w| (φ + φ')² / 2 if w is negative.

@group(0) @binding(0) var<storage, read_write> spins: array<f32>;

fn vector_at(group: u32, place: u32) -> vec4f {
  return vec4f(spins[place * GROUPS + group], 0.0, 0.0, 0.0);
}

fn store_vector(group: u32, place: u32, vector: vec4f) {
  spins[place * GROUPS + group] = vector.x;
}

// In x the pull of the bonds, from differences so that a large mean loses nothing, and in y the sum of their sizes.
fn field_over(group: u32, span: Span) -> Field {
  let own = vector_at(group, span.place).x;
  var sums = vec2f();
  for (var entry = span.begin; entry < span.end; entry++) {
    let weight = f32(weight_of(group, entry));
    sums += abs(weight) * vec2f(sign(weight) * vector_at(group, place_in(neighbours[entry])).x - own, 1.0);
  }
  return vec4f(sums, 0.0, 0.0);
}

fn pair_term(weight: f32, first: vec4f, second: vec4f) -> f32 {
  let difference = first.x - sign(weight) * second.x;
  return -0.5 * abs(weight) * difference * difference;
}

fn own_term(spin: vec4f) -> f32 {
  return spin.x * spin.x * (SQUARE + LAMBDA * spin.x * spin.x);
}
