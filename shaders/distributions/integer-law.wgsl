// @needs ./integer.wgsl
// Unbiased integers on a range. Negative ones wrap, which is their form as i32.

struct IntegerRange {
  low: u32,
  count: u32,
  unfair: u32,
}

@group(0) @binding(2) var<uniform> law_parameters: IntegerRange;

fn law_draw(rng: ptr<function, Rng>) -> u32 {
  return law_parameters.low + rng_integer_given(rng, law_parameters.count, law_parameters.unfair);
}

fn law_draw4(rng: ptr<function, Rng>) -> vec4u {
  return law_parameters.low + rng_integer4_given(rng, law_parameters.count, law_parameters.unfair);
}
