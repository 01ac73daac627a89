// @needs ./evaluate.wgsl
// @expects Rng RngIntegralWords rng_integral_place
// A uniform point and a uniform height: 1 if that is under the integrand, else 0.

fn rng_integral_sample(rng: ptr<function, Rng>, words: RngIntegralWords, ordinal: u32) {
  let place = rng_integral_place(words);
  let values = rng_integral_evaluate(place);
  let range = rng_integral_chunk.range;
  let height = (range.y - range.x) * rng_integral_fraction(words[RNG_DIMENSION]);
  var hits: RngIntegralValues;
  for (var i = 0u; i < RNG_INTEGRAL_VALUES; i++) {
    let value = values[i];
    rng_integral_require((value >= range.x) & (value <= range.y), RNG_INTEGRAL_OUT_OF_RANGE, value, place.point);
    // The height can round up to the top of the range, where a value must still be a hit.
    hits[i] = f32((height < value - range.x) | (value == range.y));
  }
  rng_integral_add(hits);
}
