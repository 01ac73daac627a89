// @needs ./evaluate.wgsl ./replicates.wgsl
// @expects RngIntegralColumn RngIntegralWords rng_integral_pack rng_integral_place rng_integral_scramble_all
// @expects rng_integral_xor rng_load rng_store
// Scrambled Sobol' points. A stream takes its share in Gray-code order (Antonov and Saleev 1979), one column a step.
//
// In 64 dimensions a GPU has no vector registers to spare, so a point's digits are kept in two parts. The part that
// comes from its ordinal is the same in every invocation, and takes scalar registers. The part that comes from the
// stream's lane has at most 15 digits, so two axes share a word.

// For each bit of a point's number, what it adds to the digits on each axis; from src/integrate/columns.ts.
@group(0) @binding(106) var<uniform> rng_integral_columns: array<RngIntegralColumn, 32>;

fn rng_integral_digits(number: u32) -> RngIntegralWords {
  var digits: RngIntegralWords;
  for (var bits = number; bits != 0u; bits &= bits - 1u) {
    digits = rng_integral_xor(digits, rng_integral_columns[countTrailingZeros(bits)]);
  }
  return digits;
}

fn rng_integral_run(stream: u32) {
  rng_integral_load(stream);
  rng_integral_join_replicate(stream);
  rng_integral_keys = rng_integral_all_keys[rng_integral_replicate];
  let own = rng_integral_pack(rng_integral_digits(rng_integral_lane));
  let end = rng_integral_chunk.each + u32(stream < rng_integral_chunk.longer);
  var ordinal = rng_integral_chunk.begin;
  var steps = rng_integral_digits((ordinal ^ (ordinal >> 1u)) << rng_integral_lane_bits);
  loop {
    let place = rng_integral_place(rng_integral_scramble_all(steps, own));
    if (ordinal < end) {
      rng_integral_add(rng_integral_evaluate(place));
    }
    // A failure ends the loop, so no registers have to carry an earlier point through it.
    rng_integral_failure.point = place.point;
    ordinal++;
    steps = rng_integral_xor(steps, rng_integral_columns[min(31u, rng_integral_lane_bits + countTrailingZeros(ordinal))]);
    continuing { break if (ordinal >= rng_integral_chunk.end) | (rng_integral_failure.cause != 0u); }
  }
  rng_integral_store(stream);
  // Nothing was drawn, but storing the stream finds a loop that was cut short.
  var rng = rng_load(stream);
  rng_store(stream, &rng);
}
