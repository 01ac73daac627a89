// @needs ./conversions.wgsl
// Uniforms from 0 to 1, 1 excluded. An f32 takes the leading 24 bits of one native output where the range allows that
// (src/generators/conversion.ts), and otherwise of a whole word.

fn rng_native_to_uniform4(outputs: vec4u) -> vec4f {
  return vec4f(vec4i((outputs - RNG_MIN) >> vec4u(RNG_UNIFORM_SHIFT))) * 0x1p-24f;
}

fn rng_uniform(rng: ptr<function, Rng>) -> f32 {
  if (RNG_UNIFORM_IS_NATIVE) {
    return rng_native_to_uniform4(vec4u(rng_native(rng))).x;
  } else {
    return rng_to_uniform(rng_bits(rng));
  }
}

fn rng_uniform4(rng: ptr<function, Rng>) -> vec4f {
  if (RNG_UNIFORM_IS_NATIVE) {
    return rng_native_to_uniform4(rng_native4(rng));
  } else {
    return rng_to_uniform4(rng_bits4(rng));
  }
}

fn rng_uniform16(rng: ptr<function, Rng>) -> array<vec4f, 4> {
  if (RNG_UNIFORM_IS_NATIVE) {
    let x = rng_native16(rng);
    return array(rng_native_to_uniform4(x[0]), rng_native_to_uniform4(x[1]), rng_native_to_uniform4(x[2]), rng_native_to_uniform4(x[3]));
  } else {
    return array(rng_uniform4(rng), rng_uniform4(rng), rng_uniform4(rng), rng_uniform4(rng));
  }
}

// A 53-bit uniform, as the two words of an IEEE 754 double, low word first.
fn rng_uniform64(rng: ptr<function, Rng>) -> vec2u {
  let first = rng_bits(rng);
  return rng_to_uniform64(first, rng_bits(rng));
}
