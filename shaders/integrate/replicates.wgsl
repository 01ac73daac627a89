// @needs ../distributions/sobol.wgsl
// @expects rng_streams RNG_DIMENSION RNG_INTEGRAL_REPLICATES
// Evenly spread points come in independent replicates, whose scatter gives the error. Stream s serves replicate s mod
// RNG_INTEGRAL_REPLICATES, and the streams of a replicate take its points round robin.

@group(0) @binding(105) var<storage, read> rng_integral_all_keys: array<array<vec2u, RNG_DIMENSION>>;

var<private> rng_integral_keys: array<vec2u, RNG_DIMENSION>;
var<private> rng_integral_replicate: u32;
// This stream's place among those of its replicate, and how many bits that takes.
var<private> rng_integral_lane: u32;
var<private> rng_integral_lane_bits: u32;

fn rng_integral_join_replicate(stream: u32) {
  rng_integral_replicate = stream % RNG_INTEGRAL_REPLICATES;
  rng_integral_lane = stream / RNG_INTEGRAL_REPLICATES;
  rng_integral_lane_bits = countTrailingZeros(rng_streams() / RNG_INTEGRAL_REPLICATES);
}

// The number, within its replicate, of this stream's sample.
fn rng_integral_number(ordinal: u32) -> u32 {
  return (ordinal << rng_integral_lane_bits) | rng_integral_lane;
}
