// @fallback
// @needs ./tally.wgsl
// @expects rng_integral_batch rng_load rng_store RNG_INTEGRAL_POINTS
// The loop of every method. A method declares `rng_integral_sample`; src/integrate/unrolled.ts writes
// `rng_integral_batch`, which draws the words of RNG_INTEGRAL_POINTS samples and passes them on.

fn rng_integral_start(stream: u32) {}

// These two enclose the draws of a sample that takes its words one by one.
fn rng_integral_begin_point(ordinal: u32) {}

fn rng_integral_end_point() {}

fn rng_integral_run(stream: u32) {
  var rng = rng_load(stream);
  rng_integral_load(stream);
  rng_integral_start(stream);
  let end = rng_integral_chunk.each + u32(stream < rng_integral_chunk.longer);
  var ordinal = rng_integral_chunk.begin;
  loop {
    rng_integral_batch(&rng, ordinal, end);
    ordinal += RNG_INTEGRAL_POINTS;
    continuing { break if ordinal >= rng_integral_chunk.end; }
  }
  rng_integral_store(stream);
  rng_store(stream, &rng);
}
