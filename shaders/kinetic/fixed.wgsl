// Fractions in fixed point, as (x + y / 2^30) / 2^30. A sum of f32 waits loses 1% after 10^7 of them; this loses 2^-61 on each.

const RNG_FIXED_ONE = 0x40000000;

// `sum` and a fraction from 0 to 1. Every step is exact but the last rounding. The result must stay below 2.
fn rng_fixed_add(sum: vec2i, fraction: f32) -> vec2i {
  let scaled = fraction * 0x1p30f;
  let high = floor(scaled);
  let low = sum.y + i32((scaled - high) * 0x1p30f + 0.5);
  return vec2i(sum.x + i32(high) + (low >> 30u), low & (RNG_FIXED_ONE - 1));
}

fn rng_fixed_value(sum: vec2i) -> f32 {
  return (f32(sum.x) + f32(sum.y) * 0x1p-30f) * 0x1p-30f;
}
