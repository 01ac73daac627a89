// @needs ./grid.wgsl
// @expects Rng rng_integral_leading rng_integral_place rng_streams
// An iteration of the warm-up. Its points take the cells round robin, and leave records for ./sums.wgsl.

// A word for each point with its value, and then as many for each two axes, with 16 bits for its place before the map.
@group(0) @binding(108) var<storage, read_write> rng_integral_records: array<u32>;

var<private> rng_integral_stream: u32;
var<private> rng_integral_streams: u32;
var<private> rng_integral_points: u32;

fn rng_integral_start(stream: u32) {
  rng_integral_stream = stream;
  rng_integral_streams = rng_streams();
  rng_integral_points = rng_integral_grid.points;
  rng_integral_cell_bits = rng_integral_grid.cell_bits;
}

fn rng_integral_sample(rng: ptr<function, Rng>, words: RngIntegralWords, ordinal: u32) {
  let number = ordinal * rng_integral_streams + rng_integral_stream;
  let inside = rng_integral_in_cell(number & ((1u << rng_integral_cell_bits) - 1u), words[RNG_DIMENSION], words);
  // The places go out first, so that no registers hold them while the integrand runs.
  let places = rng_integral_leading(inside.words);
  for (var i = 0u; i < (RNG_DIMENSION + 1u) / 2u; i++) {
    rng_integral_records[(i + 1u) * rng_integral_points + number] = places[i];
  }
  // With the root of the cell's volume, the squares of the records add up to the integral of the square.
  let value = rng_integral_evaluate(rng_integral_place(inside.words))[0] * exp2(0.5 * f32(inside.volume));
  rng_integral_records[number] = bitcast<u32>(value);
}
