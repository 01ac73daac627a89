// From uniform words to floats. Every step is exact, so every device gives the same.

// Least 0, greatest 1 - 2^-24.
fn rng_to_uniform(word: u32) -> f32 {
  return f32(i32(word >> 8u)) * 0x1p-24f;
}

fn rng_to_uniform4(words: vec4u) -> vec4f {
  return vec4f(vec4i(words >> vec4u(8u))) * 0x1p-24f;
}

// Least 2^-24, greatest 1 - 2^-24; symmetric about one half.
fn rng_to_open_uniform(word: u32) -> f32 {
  return rng_to_uniform(word | 0x100u);
}

fn rng_to_open_uniform4(words: vec4u) -> vec4f {
  return rng_to_uniform4(words | vec4u(0x100u));
}

// The IEEE 754 double (27 bits of `first`, then 26 of `second`) / 2^53, low word first. Least 0, greatest 1 - 2^-53.
fn rng_to_uniform64(first: u32, second: u32) -> vec2u {
  // The fraction's leading bits, from the top of a 64-bit number.
  var high = (first & ~31u) | (second >> 27u);
  var low = (second >> 6u) << 11u;
  let small = high == 0u;
  high = select(high, low, small);
  low = select(low, 0u, small);
  let zeros = countLeadingZeros(high) & 31u;
  high = (high << zeros) | ((low >> 1u) >> (31u - zeros));
  low <<= zeros;
  let exponent = 1022u - zeros - select(0u, 32u, small);
  return select(vec2u((high << 21u) | (low >> 11u), (exponent << 20u) | ((high >> 11u) & 0xfffffu)), vec2u(), high == 0u);
}
