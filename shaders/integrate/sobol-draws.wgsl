// @needs ./replicates.wgsl ./tally.wgsl
// @expects Rng
// Makes `rng` give the coordinates of one scrambled Sobol' point in turn. This text follows the user's own, and so replaces
// the library's functions of these names in every law. A point is exactly uniform, so any law stays exact.

@group(0) @binding(106) var<storage, read> rng_sobol_table: array<u32>;

var<private> rng_integral_index: u32;
var<private> rng_integral_axis: u32;

fn rng_integral_start(stream: u32) {
  rng_integral_join_replicate(stream);
}

fn rng_integral_begin_point(ordinal: u32) {
  rng_integral_index = rng_integral_number(ordinal);
  rng_integral_axis = 0u;
}

fn rng_integral_end_point() {
  let drawn = rng_integral_axis;
  rng_integral_require(drawn <= RNG_DIMENSION, RNG_INTEGRAL_TOO_MANY_DRAWS, f32(drawn), RngIntegralCoordinates());
}

fn rng_bits(rng: ptr<function, Rng>) -> u32 {
  // Past the last axis the run has failed. The words still change, so that a rejection loop ends.
  let axis = min(rng_integral_axis, RNG_DIMENSION - 1u);
  let digits = rng_sobol_digits(rng_integral_index, axis) ^ (rng_integral_axis - axis);
  rng_integral_axis++;
  return reverseBits(rng_sobol_scramble(digits, rng_integral_all_keys[rng_integral_replicate][axis]));
}

fn rng_bits4(rng: ptr<function, Rng>) -> vec4u {
  return vec4u(rng_bits(rng), rng_bits(rng), rng_bits(rng), rng_bits(rng));
}

fn rng_bits16(rng: ptr<function, Rng>) -> array<vec4u, 4> {
  return array(rng_bits4(rng), rng_bits4(rng), rng_bits4(rng), rng_bits4(rng));
}

fn rng_uniform(rng: ptr<function, Rng>) -> f32 {
  return rng_to_uniform(rng_bits(rng));
}

fn rng_uniform4(rng: ptr<function, Rng>) -> vec4f {
  return rng_to_uniform4(rng_bits4(rng));
}

fn rng_uniform16(rng: ptr<function, Rng>) -> array<vec4f, 4> {
  return array(rng_uniform4(rng), rng_uniform4(rng), rng_uniform4(rng), rng_uniform4(rng));
}

// By inversion, a normal takes one coordinate and rises with it, which keeps the points evenly spread.
fn rng_normal(rng: ptr<function, Rng>) -> f32 {
  return rng_to_normal(rng_bits(rng));
}

fn rng_normal2(rng: ptr<function, Rng>) -> vec2f {
  return vec2f(rng_normal(rng), rng_normal(rng));
}

fn rng_normal4(rng: ptr<function, Rng>) -> vec4f {
  return vec4f(rng_normal2(rng), rng_normal2(rng));
}

fn rng_normal16(rng: ptr<function, Rng>) -> array<vec4f, 4> {
  return array(rng_normal4(rng), rng_normal4(rng), rng_normal4(rng), rng_normal4(rng));
}
