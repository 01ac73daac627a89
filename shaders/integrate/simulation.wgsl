// @needs ./tally.wgsl
// @expects Rng RngIntegralWords rng_integral_begin_point rng_integral_end_point rng_integral_simulate
// One run of the user's simulation.

fn rng_integral_sample(rng: ptr<function, Rng>, words: RngIntegralWords, ordinal: u32) {
  rng_integral_begin_point(ordinal);
  let values = rng_integral_simulate(rng);
  rng_integral_end_point();
  rng_integral_add(rng_integral_checked(values, RNG_INTEGRAL_BAD_OBSERVABLE, RngIntegralCoordinates()));
}
