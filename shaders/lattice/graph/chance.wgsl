// Boltzmann factors in integers, so that every device decides a move alike. Floats would not do: WGSL lets `exp`, and even
// the rounding of a sum, differ between devices.

// A cost is minus the base-2 logarithm of a factor, in units of 2^-COST_BITS.
const COST_BITS = 26u;

// The high word of each product, at most 2 too low.
fn high_words(a: vec4u, b: vec4u) -> vec4u {
  let half = vec4u(16u);
  let low = vec4u(0xffffu);
  return (a >> half) * (b >> half) + (((a >> half) * (b & low)) >> half) + (((a & low) * (b >> half)) >> half);
}

// Each value times `factor` / 2^31. A change of sign in either changes only the sign of the result.
fn fixed_products(values: vec4i, factor: i32) -> vec4i {
  let sizes = vec4i(high_words(2u * vec4u(abs(values)), vec4u(u32(abs(factor)))));
  return select(sizes, -sizes, (values ^ vec4i(factor)) < vec4i());
}

// The factors of four costs, out of 2^31, to within 1e-7 of themselves and one unit. The polynomial is a least-squares fit.
fn factors_of(costs: vec4u) -> vec4u {
  let fraction = costs << vec4u(32u - COST_BITS);
  let leading = fraction >> vec4u(16u);
  var sum = 0x53843bu - ((0x7230u * leading) >> vec4u(12u));
  sum = 0x273c04eu - (((sum >> vec4u(7u)) * leading) >> vec4u(9u));
  sum = 0xe34a038u - high_words(sum, fraction);
  sum = 0x3d7f5711u - high_words(sum, fraction);
  sum = 0xb17215eeu - high_words(sum, fraction);
  let whole = costs >> vec4u(COST_BITS);
  return select((0x80000000u - (high_words(sum, fraction) >> vec4u(1u))) >> whole, vec4u(), whole > vec4u(31u));
}

// Sizes in units of 2^(shift - COST_BITS) as costs. Those that would overflow become large enough for a factor of 0.
fn costs_of(sizes: vec4u, shift: u32) -> vec4u {
  return min(sizes, vec4u(0xffffffffu >> shift)) << vec4u(shift);
}

// Whether to make moves that multiply the weight by `factors` / 2^31, or divide it by that where they are `gainful`.
// The chance is Glauber's where `glauber` is set, and otherwise that of Metropolis.
fn accepted(factors: vec4u, gainful: vec4<bool>, glauber: vec4<bool>, random: vec4u) -> vec4<bool> {
  let level = random >> vec4u(1u);
  let below = level + select(vec4u(), high_words(random, factors), glauber) < factors;
  return select(below, !(glauber & below), gainful);
}
