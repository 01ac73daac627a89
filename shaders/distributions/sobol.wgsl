// @needs ./normal-forms.wgsl ../rng/conversions.wgsl
// @expects rng_sobol_table
// Sobol' points, any coordinate of any point without a loop. The includer declares `rng_sobol_table: array<u32>`, which
// src/integrate/sobol/table.ts fills with:
// - four words, of which the first two count the axes and the scrambled replicates (0 for plain points);
// - for each axis, each byte of a point's number and each value of that byte, what it adds to the digits;
// - for each replicate and each axis, two words that key the scrambling.

// The plain coordinate of a point, with its leading binary digit in bit 0. It is linear in the bits of `index`.
fn rng_sobol_digits(index: u32, axis: u32) -> u32 {
  let at = vec4u(4u, 260u, 516u, 772u) + (axis << 10u) + ((vec4u(index) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(0xffu));
  return rng_sobol_table[at.x] ^ rng_sobol_table[at.y] ^ rng_sobol_table[at.z] ^ rng_sobol_table[at.w];
}

// Nested scrambling (Owen 1995) by a hash (Laine and Karras 2011) of binary digits, the leading one in bit 0. Each step
// is one-to-one and lets a bit change only higher ones, which keeps the strata. Adding a uniform key makes the result
// exactly uniform, so an estimate is unbiased whatever the quality of the hash.
fn rng_sobol_scramble(digits: u32, key: vec2u) -> u32 {
  var x = digits ^ (digits * 0x9e3779bau);
  x = (x + key.x) * (key.y | 1u);
  x ^= x * 0x6a09e666u;
  x += key.y >> 8u;
  x ^= x * 0xbb67ae84u;
  return x;
}

// One point, whose coordinates are drawn in turn.
struct RngSobol {
  index: u32,
  // The next coordinate. It may be set, to draw them in another order.
  axis: u32,
  // How many coordinates may be drawn: none, if the table lacks the replicate.
  dimension: u32,
  // Where the keys of the replicate begin, or 0 for plain points.
  keys: u32,
}

fn rng_sobol_point(index: u32, replicate: u32) -> RngSobol {
  let dimension = rng_sobol_table[0];
  let replicates = rng_sobol_table[1];
  let keys = select(0u, 4u + dimension * (1024u + 2u * replicate), replicates > 0u);
  return RngSobol(index, 0u, select(0u, dimension, replicate < max(replicates, 1u)), keys);
}

fn rng_sobol_key(point: RngSobol, axis: u32) -> vec2u {
  let at = point.keys + 2u * axis;
  return vec2u(rng_sobol_table[at], rng_sobol_table[at + 1u]);
}

// A coordinate times 2^32. It needs no streams, and so has no way to report an axis that the table lacks.
fn rng_sobol_unchecked(point: RngSobol, axis: u32) -> u32 {
  let digits = rng_sobol_digits(point.index, axis);
  return reverseBits(select(digits, rng_sobol_scramble(digits, rng_sobol_key(point, axis)), point.keys != 0u));
}

fn rng_sobol_bits(point: ptr<function, RngSobol>) -> u32 {
  let axis = (*point).axis;
  rng_require_value(axis < (*point).dimension);
  (*point).axis = axis + 1u;
  return rng_sobol_unchecked(*point, axis);
}

// Among 2^24 scrambled points, one would have a 0 on each axis. So they take the middle of an interval of 2^-23.
fn rng_sobol_uniform(point: ptr<function, RngSobol>) -> f32 {
  return rng_to_uniform(rng_sobol_bits(point) | select(0u, 0x100u, (*point).keys != 0u));
}

fn rng_sobol_normal(point: ptr<function, RngSobol>) -> f32 {
  return rng_to_normal(rng_sobol_bits(point));
}
