// @needs ./evaluate.wgsl
// @expects Rng RngIntegralWords rng_integral_place
// Independent uniform points.

fn rng_integral_sample(rng: ptr<function, Rng>, words: RngIntegralWords, ordinal: u32) {
  rng_integral_add(rng_integral_evaluate(rng_integral_place(words)));
}
