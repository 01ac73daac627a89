// 64-bit products, from 16-bit halves. No intermediate sum overflows.

fn rng_multiply_high(a: u32, b: u32) -> u32 {
  let low = a & 0xffffu;
  let high = a >> 16u;
  let first = high * (b & 0xffffu) + ((low * (b & 0xffffu)) >> 16u);
  let second = low * (b >> 16u) + (first & 0xffffu);
  return high * (b >> 16u) + (first >> 16u) + (second >> 16u);
}

fn rng_multiply_high4(a: vec4u, b: u32) -> vec4u {
  return vec4u(rng_multiply_high(a.x, b), rng_multiply_high(a.y, b), rng_multiply_high(a.z, b), rng_multiply_high(a.w, b));
}
