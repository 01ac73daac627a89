// @needs ./evaluate.wgsl
// @expects Rng RngIntegralWords rng_integral_mirror rng_integral_place
// A uniform point, and its image through the centre of the box.

fn rng_integral_sample(rng: ptr<function, Rng>, words: RngIntegralWords, ordinal: u32) {
  rng_integral_add(rng_integral_evaluate(rng_integral_place(words)));
  rng_integral_add(rng_integral_evaluate(rng_integral_place(rng_integral_mirror(words))));
}
