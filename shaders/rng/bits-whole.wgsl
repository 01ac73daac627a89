// 32 uniform bits from a generator whose outputs are just that.

fn rng_bits(rng: ptr<function, Rng>) -> u32 {
  return rng_native(rng);
}

fn rng_bits4(rng: ptr<function, Rng>) -> vec4u {
  return rng_native4(rng);
}

fn rng_bits16(rng: ptr<function, Rng>) -> array<vec4u, 4> {
  return rng_native16(rng);
}
