// @needs ./pairs.wgsl ../../math/long.wgsl ./whole-slot.wgsl
// @expects rng_bits4 rng_load rng_store REPLICAS REPLICAS_PER_BETA REPLICAS_PER_GROUP SUMS SUM_WORDS TERMS TERM_SUMS
// Decides the exchanges of a round (Hukushima and Nemoto 1996), in integers, so that every device decides alike.
// One invocation owns one stream and one group, and the group that it is paired with.

// One record, as in measure/sums.wgsl.
@group(0) @binding(3) var<storage, read_write> records: array<u32>;
// For each beta and each of the TERMS sums in the weight, which TERM_SUMS lists: 2^j times its coupling less the next
// beta's, for j below 64, in units of 2^-32, modulo 2^64.
@group(0) @binding(12) var<storage, read> multiples: array<vec2u>;
// exp(-2^(j - 32)), out of 2^32.
@group(0) @binding(13) var<storage, read> decays: array<u32>;
@group(0) @binding(14) var<storage, read_write> accepted: array<u32>;

fn sum_at(replica: u32, sum: u32) -> u32 {
  return (replica * SUMS + TERM_SUMS[sum]) * SUM_WORDS;
}

fn read_sum(replica: u32, sum: u32) -> vec2u {
  let low = records[sum_at(replica, sum)];
  return vec2u(low, select(0u - (low >> 31u), records[sum_at(replica, sum) + SUM_WORDS - 1u], SUM_WORDS == 2u));
}

fn write_sum(replica: u32, sum: u32, value: vec2u) {
  records[sum_at(replica, sum) + SUM_WORDS - 1u] = value.y;
  records[sum_at(replica, sum)] = value.x;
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

// What an exchange loses in the logarithm of the weight, through one of the sums.
fn loss(replica: u32, sum: u32) -> vec2u {
  let difference = rng_long_subtract(read_sum(replica, sum), read_sum(replica + REPLICAS_PER_BETA, sum));
  var product = vec2u();
  var bits = select(difference, rng_long_subtract(vec2u(), difference), is_negative(difference));
  for (; any(bits != vec2u()); bits = without_lowest_bit(bits)) {
    product = rng_long_add(product, multiples[(replica / REPLICAS_PER_BETA * TERMS + sum) * 64u + lowest_bit(bits)]);
  }
  return select(product, rng_long_subtract(vec2u(), product), is_negative(difference));
}

fn accepts(replica: u32, random: u32) -> bool {
  var lost = vec2u();
  for (var sum = 0u; sum < TERMS; sum++) {
    lost = rng_long_add(lost, loss(replica, sum));
  }
  var chance = 0xffffffffu;
  var bits = select(lost, vec2u(), is_negative(lost));
  let certain = all(bits == vec2u());
  for (; any(bits != vec2u()); bits = without_lowest_bit(bits)) {
    chance = rng_multiply_high(chance, decays[lowest_bit(bits)]);
  }
  return certain | (random < chance);
}

// After the first round the sums follow their states; after the second they are cleared for the next measurement.
fn move_sums(replica: u32, partner: u32, exchange: bool) {
  for (var sum = 0u; sum < TERMS; sum++) {
    let both = select(vec4u(read_sum(replica, sum), read_sum(partner, sum)), vec4u(), parity == 1u);
    write_sum(replica, sum, select(both.xy, both.zw, exchange));
    write_sum(partner, sum, select(both.zw, both.xy, exchange));
  }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let group = gpu_index(id);
  if (group >= GROUPS || (group >= GROUPS_PER_BETA && begins_pair(group - GROUPS_PER_BETA))) {
    return;
  }
  let paired = begins_pair(group);
  let first_copy = group % GROUPS_PER_BETA * REPLICAS_PER_GROUP;
  var rng = rng_load(group);
  var lanes = vec4u();
  for (var slot = 0u; slot < min(REPLICAS_PER_GROUP, REPLICAS_PER_BETA - first_copy); slot++) {
    let replica = group / GROUPS_PER_BETA * REPLICAS_PER_BETA + first_copy + slot;
    let partner = replica + select(0u, REPLICAS_PER_BETA, paired);
    var exchange = false;
    if (paired) {
      exchange = accepts(replica, rng_bits4(&rng).x);
    }
    move_sums(replica, partner, exchange);
    if (exchange) {
      lanes |= slot_mask(slot);
      accepted[replica]++;
      accepted[partner] += u32(partner + REPLICAS_PER_BETA >= REPLICAS);
    }
  }
  exchanged[group] = lanes;
  rng_store(group, &rng);
}
