// @needs ../../math/long.wgsl
// @expects SUMS SUM_WORDS TERMS TERM_SUMS
// How the weights of states change in a step of beta. All is in integers, so that every device finds the same.

// One record, as in measure/sums.wgsl.
@group(0) @binding(3) var<storage, read_write> records: array<u32>;
// For each step and each of the TERMS sums in the weight, which TERM_SUMS lists: 2^j times its coupling before less that
// after, for j below 64, in units of 2^-32, modulo 2^64.
@group(0) @binding(12) var<storage, read> multiples: array<vec2u>;
// exp(-2^(j - 32)), out of 2^32.
@group(0) @binding(13) var<storage, read> decays: array<u32>;

fn sum_at(replica: u32, sum: u32) -> u32 {
  return (replica * SUMS + TERM_SUMS[sum]) * SUM_WORDS;
}

fn read_sum(replica: u32, sum: u32) -> vec2u {
  let low = records[sum_at(replica, sum)];
  return vec2u(low, select(0u - (low >> 31u), records[sum_at(replica, sum) + SUM_WORDS - 1u], SUM_WORDS == 2u));
}

fn is_negative(value: vec2u) -> bool {
  return value.y >= 0x80000000u;
}

// The lowest set bit, and the number without it.
fn lowest_bit(value: vec2u) -> u32 {
  return select(firstTrailingBit(value.x), 32u + firstTrailingBit(value.y), value.x == 0u);
}

fn without_lowest_bit(value: vec2u) -> vec2u {
  return value & rng_long_add(value, vec2u(0xffffffffu));
}

// What the logarithm of one replica's weight loses in a step, less what that of the other does. It has a sign.
fn loss(replica: u32, other: u32, step: u32) -> vec2u {
  var lost = vec2u();
  for (var sum = 0u; sum < TERMS; sum++) {
    let difference = rng_long_subtract(read_sum(replica, sum), read_sum(other, sum));
    var product = vec2u();
    var bits = select(difference, rng_long_subtract(vec2u(), difference), is_negative(difference));
    for (; any(bits != vec2u()); bits = without_lowest_bit(bits)) {
      product = rng_long_add(product, multiples[(step * TERMS + sum) * 64u + lowest_bit(bits)]);
    }
    lost = rng_long_add(lost, select(product, rng_long_subtract(vec2u(), product), is_negative(difference)));
  }
  return lost;
}

// exp(-lost) out of 2^32, for a loss that is not negative.
fn decay(lost: vec2u) -> u32 {
  var chance = 0xffffffffu;
  for (var bits = lost; any(bits != vec2u()); bits = without_lowest_bit(bits)) {
    chance = rng_multiply_high(chance, decays[lowest_bit(bits)]);
  }
  return chance;
}
