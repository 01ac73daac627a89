// @needs ./evaluate.wgsl
// @expects Rng RngIntegralWords RngPoint rng_bits4 rng_integral_begin_point RNG_INTEGRAL_SHOWN
// A point of more coordinates than registers hold. It is drawn in a loop and kept in one place, and what the other kernels
// pass round as the point is only its first few coordinates, for the message of a failure.

var<private> rng_integral_wide: RngPoint;

fn rng_integral_sample(rng: ptr<function, Rng>, words: RngIntegralWords, ordinal: u32) {
  rng_integral_begin_point(ordinal);
  var weight = RngIntegralWeight(1.0, 0);
  for (var first = 0u; first < RNG_DIMENSION; first += 4u) {
    let drawn = rng_bits4(rng);
    for (var i = 0u; i < 4u; i++) {
      let axis = min(first + i, RNG_DIMENSION - 1u);
      let coordinate = rng_integral_coordinate(axis, drawn[i]);
      if (axis == first + i) {
        rng_integral_wide[axis] = coordinate.x;
        if (RNG_INTEGRAL_WEIGHTED) {
          weight = rng_integral_times(weight, coordinate.y);
        }
      }
    }
  }
  var shown: RngIntegralCoordinates;
  for (var axis = 0u; axis < RNG_INTEGRAL_SHOWN; axis++) {
    shown[axis] = rng_integral_wide[axis];
  }
  rng_integral_add(rng_integral_evaluate(RngIntegralPlace(shown, weight)));
}
