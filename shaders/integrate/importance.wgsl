// @needs ./evaluate.wgsl
// @expects Rng RngIntegralWords propose rng_integral_all_finite rng_integral_closed rng_integral_density
// @expects rng_integral_from_point rng_integral_inside rng_integral_log_density RNG_INTEGRAL_LOG_DENSITY
// A point from the user's law, weighted by its density. A point outside the box, or on a face of it, counts as 0.

// The integrand over the density. Each is a factor times an exponential, and the exponents meet before either is taken.
fn rng_integral_ratios(point: RngIntegralCoordinates) -> RngIntegralValues {
  let values = rng_integral_factors_at(point);
  let exponent = rng_integral_exponent_at(point);
  var largest = 0.0;
  var smallest = abs(values[0]);
  for (var i = 0u; i < RNG_INTEGRAL_VALUES; i++) {
    largest = max(largest, abs(values[i]));
    smallest = min(smallest, abs(values[i]));
  }
  let vanishes = (largest == 0.0) | (exponent == RNG_INTEGRAL_LOG_OF_ZERO);
  let weight = rng_integral_rounded(rng_integral_density(point));
  // Far in a tail, both may have underflowed.
  let usable = rng_integral_finite(weight) & ((weight > 0.0) | ((weight == 0.0) & vanishes));
  rng_integral_require(usable, RNG_INTEGRAL_BAD_DENSITY, weight, point);
  var ratios: RngIntegralValues;
  for (var i = 0u; i < RNG_INTEGRAL_VALUES; i++) {
    ratios[i] = values[i] / select(weight, 1.0, vanishes);
  }
  // The largest ratio that an integrand which has underflowed could stand for.
  var hidden = RNG_INTEGRAL_TINY / max(weight, RNG_INTEGRAL_TINY);
  if (RNG_INTEGRAL_LOG_INTEGRAND || RNG_INTEGRAL_LOG_DENSITY) {
    let log_weight = rng_integral_rounded(rng_integral_log_density(point));
    rng_integral_require(vanishes | rng_integral_finite(log_weight), RNG_INTEGRAL_BAD_LOG_DENSITY, log_weight, point);
    let scale = exponent - log_weight - log(max(weight, RNG_INTEGRAL_TINY));
    for (var i = 0u; i < RNG_INTEGRAL_VALUES; i++) {
      let size = exp(log(max(abs(values[i]), RNG_INTEGRAL_TINY)) + scale);
      ratios[i] = select(sign(values[i]) * size, 0.0, vanishes | (values[i] == 0.0));
    }
    hidden = select(exp(min(log(RNG_INTEGRAL_TINY) + scale, 40.0)), 0.0, RNG_INTEGRAL_LOG_INTEGRAND);
  }
  rng_integral_losses.no_density += u32(weight < RNG_INTEGRAL_TINY);
  rng_integral_losses.hidden += select(0.0, hidden, (smallest < RNG_INTEGRAL_TINY) & (weight >= RNG_INTEGRAL_TINY));
  return rng_integral_checked(ratios, RNG_INTEGRAL_BAD_RATIO, point);
}

fn rng_integral_sample(rng: ptr<function, Rng>, words: RngIntegralWords, ordinal: u32) {
  let point = rng_integral_from_point(propose(rng));
  rng_integral_require(rng_integral_all_finite(point), RNG_INTEGRAL_BAD_PROPOSAL, 0.0, point);
  let inside = rng_integral_inside(point);
  rng_integral_losses.on_face += u32(!inside & rng_integral_closed(point));
  var ratios: RngIntegralValues;
  if (inside) {
    ratios = rng_integral_ratios(point);
  }
  rng_integral_add(ratios);
}
