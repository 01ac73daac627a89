// @fallback
// @expects RngIntegralCoordinates RNG_DIMENSION RNG_INTEGRAL_STRETCHED
// From a word for each axis to a point of the box, and the Jacobian of the way there.

// For each axis: the origin, the width, and the smallest and largest f32 that lie strictly inside, which are ±3.4e38 at
// an infinite end. For importance sampling, the first two are the ends. src/integrate/box.ts writes this.
@group(0) @binding(102) var<uniform> rng_integral_box: array<vec4f, RNG_DIMENSION>;

// A Jacobian, as fraction * 2^power. Over many axes it would leave the range of f32.
struct RngIntegralWeight {
  fraction: f32,
  power: i32,
}

struct RngIntegralPlace {
  point: RngIntegralCoordinates,
  weight: RngIntegralWeight,
}

fn rng_integral_times(weight: RngIntegralWeight, factor: f32) -> RngIntegralWeight {
  let bits = bitcast<u32>(weight.fraction * factor);
  return RngIntegralWeight(bitcast<f32>((bits & 0x7fffffu) | 0x3f800000u), weight.power + i32(bits >> 23u) - 127);
}

// The middle of one of 2^30 equal parts of (0, 1), rounded: finer than 24 bits towards 0, where singularities tend to be.
fn rng_integral_fraction(word: u32) -> f32 {
  return f32(i32((word >> 1u) | 1u)) * 0x1p-31f;
}

// A fraction u of the axis, 1 - u with its own digits, and the slope of u. VEGAS replaces this by its map.
fn rng_integral_spread(axis: u32, word: u32) -> vec3f {
  return vec3f(rng_integral_fraction(word), rng_integral_fraction(~word), 1.0);
}

// A coordinate, and its slope in widths. An infinite end is reached by u / (1 - u) above, and by -(1 - u) / u below. A whole
// line takes the mean of the two.
fn rng_integral_coordinate(axis: u32, word: u32) -> vec2f {
  let ends = rng_integral_box[axis];
  let spread = rng_integral_spread(axis, word);
  var offset = spread.x;
  var slope = spread.z;
  if (RNG_INTEGRAL_STRETCHED) {
    let infinite = abs(ends.zw) > vec2f(3e38);
    let inverse = select(vec2f(), 1.0 / max(spread.xy, vec2f(0x1p-40f)), infinite);
    let share = select(1.0, 0.5, all(infinite));
    offset = select(offset, share * (spread.x * inverse.y - spread.y * inverse.x), any(infinite));
    slope *= select(1.0, share * dot(inverse, inverse), any(infinite));
  }
  return vec2f(clamp(ends.x + ends.y * offset, ends.z, ends.w), slope);
}
