// @needs ./evaluate.wgsl ./replicates.wgsl
// @expects Rng RngIntegralWords rng_integral_deal rng_integral_place
// Halve the box along each axis in turn, m times in all: the first 2^m points of a replicate lie one in each cell, for
// every m at once, so a run can go on without starting again. A point's scrambled number says which half it takes at
// each of the first 32 cuts, and random words place it within what is left.

fn rng_integral_start(stream: u32) {
  rng_integral_join_replicate(stream);
  rng_integral_keys = rng_integral_all_keys[rng_integral_replicate];
}

fn rng_integral_sample(rng: ptr<function, Rng>, words: RngIntegralWords, ordinal: u32) {
  let halves = rng_sobol_scramble(rng_integral_number(ordinal), rng_integral_keys[0]);
  rng_integral_add(rng_integral_evaluate(rng_integral_place(rng_integral_deal(halves, words))));
}
