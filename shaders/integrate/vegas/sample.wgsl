// @needs ./grid.wgsl ../replicates.wgsl
// @expects Rng rng_integral_place
// VEGAS after its warm-up. The grid is fixed, so the estimate is unbiased. A point's scrambled number chooses its cell
// and the halves within that, so every power of two of a replicate's points is stratified.

var<private> rng_integral_key: vec2u;

fn rng_integral_start(stream: u32) {
  rng_integral_join_replicate(stream);
  rng_integral_key = rng_integral_all_keys[rng_integral_replicate][0];
  rng_integral_cell_bits = rng_integral_grid.cell_bits;
}

fn rng_integral_sample(rng: ptr<function, Rng>, words: RngIntegralWords, ordinal: u32) {
  let digits = rng_sobol_scramble(rng_integral_number(ordinal), rng_integral_key);
  let cell = reverseBits(digits) >> (32u - rng_integral_cell_bits);
  let inside = rng_integral_in_cell(cell, digits >> rng_integral_cell_bits, words);
  var place = rng_integral_place(inside.words);
  place.weight.power += inside.volume;
  rng_integral_add(rng_integral_evaluate(place));
}
