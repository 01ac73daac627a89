// @needs ../../math/wide.wgsl
// 64-bit integers, low word first.

fn long_add(a: vec2u, b: vec2u) -> vec2u {
  return vec2u(a.x + b.x, a.y + b.y + u32(a.x + b.x < a.x));
}

fn long_negate(a: vec2u) -> vec2u {
  return long_add(~a, vec2u(1u, 0u));
}

fn long_below(a: vec2u, b: vec2u) -> bool {
  return (a.y < b.y) | ((a.y == b.y) & (a.x < b.x));
}

fn long_product(a: u32, b: u32) -> vec2u {
  return vec2u(a * b, rng_multiply_high(a, b));
}

// a b / 2^32, rounded down.
fn long_scale(a: vec2u, b: u32) -> vec2u {
  return long_add(long_product(a.y, b), vec2u(rng_multiply_high(a.x, b), 0u));
}
