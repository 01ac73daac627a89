// @needs ./place.wgsl ./tally.wgsl
// @expects rng_integral_exponent rng_integral_factors RNG_INTEGRAL_LOG_INTEGRAND
// @expects RNG_INTEGRAL_WEIGHTED
// The user's integrands at a point. They are factors times one exponential, either of which may have been left at 1.

// The smallest f32 that no device flushes to zero.
const RNG_INTEGRAL_TINY = 0x1p-126f;
// It stands for minus infinity, which WGSL need not compute with.
const RNG_INTEGRAL_LOG_OF_ZERO = -1e38f;

fn rng_integral_factors_at(point: RngIntegralCoordinates) -> RngIntegralValues {
  return rng_integral_checked(rng_integral_factors(point), RNG_INTEGRAL_NOT_FINITE, point);
}

fn rng_integral_exponent_at(point: RngIntegralCoordinates) -> f32 {
  if (!RNG_INTEGRAL_LOG_INTEGRAND) {
    return 0.0;
  }
  let bits = rng_integral_bits(rng_integral_exponent(point));
  let vanishes = (bits >= bitcast<u32>(RNG_INTEGRAL_LOG_OF_ZERO)) & (bits <= 0xff800000u);
  let value = bitcast<f32>(select(bits, bitcast<u32>(RNG_INTEGRAL_LOG_OF_ZERO), vanishes));
  rng_integral_require(rng_integral_finite(value), RNG_INTEGRAL_BAD_LOG_INTEGRAND, value, point);
  return value;
}

// The power goes on in two halves, since it may be beyond f32 where the product is not.
fn rng_integral_weigh(value: f32, weight: RngIntegralWeight) -> f32 {
  let power = clamp(weight.power, -252, 252);
  let halves = bitcast<vec2f>((vec2i(power >> 1u, power - (power >> 1u)) + 127) << vec2u(23u));
  return rng_integral_rounded(value * (weight.fraction * halves.x)) * halves.y;
}

// The integrands times the Jacobian.
fn rng_integral_evaluate(place: RngIntegralPlace) -> RngIntegralValues {
  var values = rng_integral_factors_at(place.point);
  if (RNG_INTEGRAL_LOG_INTEGRAND) {
    let exponent = rng_integral_exponent_at(place.point) + log(2.0) * f32(place.weight.power);
    let scale = place.weight.fraction * exp(max(exponent, -200.0));
    for (var i = 0u; i < RNG_INTEGRAL_VALUES; i++) {
      values[i] *= scale;
    }
  } else if (RNG_INTEGRAL_WEIGHTED) {
    for (var i = 0u; i < RNG_INTEGRAL_VALUES; i++) {
      let nearly_lost = abs(values[i]) < 1024.0 * RNG_INTEGRAL_TINY;
      values[i] = rng_integral_weigh(values[i], place.weight);
      // If values just above the end of f32 matter, so do those just below it.
      rng_integral_losses.hidden += select(0.0, abs(values[i]), nearly_lost);
    }
  } else {
    return values;
  }
  let cause = select(RNG_INTEGRAL_NOT_FINITE, RNG_INTEGRAL_BAD_WEIGHTED, RNG_INTEGRAL_WEIGHTED);
  return rng_integral_checked(values, cause, place.point);
}
