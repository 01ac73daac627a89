// Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011) as a pure function. It needs no buffer and suits any shader stage.

// The high word of the product with 0xD2511F53. Its halves sum to less than 2^16, so the middle terms fit in one word.
fn rng_philox_high0(a: u32) -> u32 {
  let low = a & 0xffffu;
  let high = a >> 16u;
  return high * 0xD251u + ((high * 0x1F53u + low * 0xD251u + ((low * 0x1F53u) >> 16u)) >> 16u);
}

// The same for 0xCD9E8D57. With its upper half written as 2^16 - 0x3262 the middle terms fit too, once 2^30 is added
// to keep them from going below zero.
fn rng_philox_high1(a: u32) -> u32 {
  let low = a & 0xffffu;
  let high = a >> 16u;
  let middle = high * 0x8D57u + (0x40000000u - low * 0x3262u) + ((low * 0x8D57u) >> 16u);
  return high * 0xCD9Eu + (low - 0x4000u) + (middle >> 16u);
}

fn rng_philox_round(c: vec4u, key: vec2u, round: u32) -> vec4u {
  let k = key + round * vec2u(0x9E3779B9u, 0xBB67AE85u);
  return vec4u(rng_philox_high1(c.z) ^ (c.y ^ k.x), c.z * 0xCD9E8D57u, rng_philox_high0(c.x) ^ (c.w ^ k.y), c.x * 0xD2511F53u);
}

// Four uniform words for each counter and key.
fn rng_philox(counter: vec4u, key: vec2u) -> vec4u {
  var c = rng_philox_round(counter, key, 0u);
  c = rng_philox_round(c, key, 1u);
  c = rng_philox_round(c, key, 2u);
  c = rng_philox_round(c, key, 3u);
  c = rng_philox_round(c, key, 4u);
  c = rng_philox_round(c, key, 5u);
  c = rng_philox_round(c, key, 6u);
  c = rng_philox_round(c, key, 7u);
  c = rng_philox_round(c, key, 8u);
  return rng_philox_round(c, key, 9u);
}
