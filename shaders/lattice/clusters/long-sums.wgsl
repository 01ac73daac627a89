// @needs ../../math/wide.wgsl

// Of two 64-bit numbers, low word first.
fn long_sum(a: vec2u, b: vec2u) -> vec2u {
  let low = a.x + b.x;
  return vec2u(low, a.y + b.y + u32(low < a.x));
}
