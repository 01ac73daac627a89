// @needs ./lagged.wgsl
// RANMAR (Marsaglia, Zaman and Tsang 1990): y[n] = y[n - 97] - y[n - 33], less an arithmetic sequence, mod 2^24.
// The ring keeps whole words, of which only the low 24 bits count. `extra` is the latest term of the sequence.

const RNG_RANMAR_STEP = 7654321u;
const RNG_RANMAR_MODULUS = 16777213u;

fn rng_ranmar_add(a: vec4u, b: vec4u) -> vec4u {
  return min(a + b, a + b - RNG_RANMAR_MODULUS);
}

fn rng_ring_jump_extra(extra: u32, jump: u32) -> u32 {
  return rng_ranmar_add(vec4u(extra), vec4u(jump)).x;
}

fn rng_lag_advance_extra(extra: u32) -> u32 {
  return rng_ring_jump_extra(extra, 2u * RNG_RANMAR_MODULUS - 4u * RNG_RANMAR_STEP);
}

fn rng_ring_output(words: vec4u, extra: u32) -> vec4u {
  const earlier = (vec4u(3u, 2u, 1u, 0u) * RNG_RANMAR_STEP) % RNG_RANMAR_MODULUS;
  return (words - rng_ranmar_add(vec4u(extra), earlier)) & vec4u(RNG_LAG_MASK);
}
