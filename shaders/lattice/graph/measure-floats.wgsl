// @needs ./vectors.wgsl ./site-weights.wgsl ../../math/long.wgsl ../../math/float.wgsl
// @expects pair_term vector_at FAILURE_SUM LARGEST_TERM PARTS
// The bonds of continuous spins. A real field and a user's energies can have any size, so terms are added in 64 bits.

// A sum, and whether a term was too large for it or not a number.
struct Wide {
  sum: vec2u,
  failed: bool,
}

fn with_term(sum: Wide, term: f32) -> Wide {
  let size = abs(round(term));
  let high = floor(size * 0x1p-32);
  let words = vec2u(u32(size - high * 0x1p32), u32(high));
  let added = select(rng_long_add(sum.sum, words), rng_long_subtract(sum.sum, words), term < 0.0);
  return Wide(added, sum.failed | !rng_is_within(term, -LARGEST_TERM, LARGEST_TERM));
}

fn add_wide(sums: u32, sum: u32, wide: Wide) {
  add_wide_sum(sums + sum, wide.sum);
  if (FAILURE_SUM < SUMS && wide.failed) {
    add_sum(sums + FAILURE_SUM, 1);
  }
}

fn measure_bonds(replica: u32, part: u32, record: u32) {
  var pairs: Wide;
  for (var index = part; index < SPANS; index += PARTS) {
    let span = span_of(index);
    let own = vector_at(replica, span.place);
    var sum = 0.0;
    for (var entry = span.begin; leads_up(span, entry); entry++) {
      let other = vector_at(replica, place_in(neighbours[entry]));
      let second = neighbours[entry] >> TAG_SHIFT == 1u;
      sum += pair_term(f32(weight_of(replica, entry)), select(own, other, second), select(other, own, second));
    }
    pairs = with_term(pairs, 16.0 * sum);
  }
  add_wide(sums_of(replica, record), 0u, pairs);
}
