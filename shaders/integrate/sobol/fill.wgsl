// @needs ../../distributions/sobol.wgsl ../../gpu/grid.wgsl
// @expects SOBOL_SCRAMBLED
// Writes Sobol' points one after another. A row is a power of two of consecutive points, and a tile is 256 rows. One
// invocation owns one place in the row, throughout a tile, so that neighbours write neighbouring words in any dimension.

struct SobolFill {
  // The number of the first point of the first tile.
  base: u32,
  replicate: u32,
  // A row has 2^row_bits points.
  row_bits: u32,
  // The words of the first tile that precede the wanted ones, and how many are wanted.
  skipped: u32,
  words: u32,
  // Where in `output` the first wanted word goes.
  offset: u32,
}

@group(0) @binding(0) var<uniform> fill: SobolFill;
@group(0) @binding(1) var<storage> rng_sobol_table: array<u32>;
@group(0) @binding(2) var<storage, read_write> output: array<f32>;

fn write(at: u32, digits: u32, key: vec2u, words: u32, offset: u32) {
  var word = reverseBits(digits);
  if (SOBOL_SCRAMBLED) {
    word = reverseBits(rng_sobol_scramble(digits, key)) | 0x100u;
  }
  // A place before the first has wrapped around.
  if (at < words) {
    output[offset + at] = rng_to_uniform(word);
  }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let job = fill;
  let point = rng_sobol_point(0u, job.replicate);
  let row = point.dimension << job.row_bits;
  let line = gpu_index(id) / point.dimension;
  let axis = gpu_index(id) - line * point.dimension;
  let tile = line >> job.row_bits;
  let first = (tile << (job.row_bits + 8u)) + line - (tile << job.row_bits);
  let key = rng_sobol_key(point, axis);

  // What each bit of the number of a row adds to the digits.
  var bits: array<u32, 8>;
  for (var bit = 0u; bit < 8u; bit++) {
    let place = bit + job.row_bits;
    bits[bit] = rng_sobol_table[4u + (axis << 10u) + ((place >> 3u) << 8u) + (1u << (place & 7u))];
  }
  let origin = rng_sobol_digits(job.base + first, axis);
  var at = first * point.dimension + axis - job.skipped;
  var done = 0u;
  loop {
    var digits = origin;
    for (var bit = 2u; bit < 8u; bit++) {
      digits ^= select(0u, bits[bit], (done & (1u << bit)) != 0u);
    }
    write(at, digits, key, job.words, job.offset);
    write(at + row, digits ^ bits[0], key, job.words, job.offset);
    write(at + 2u * row, digits ^ bits[1], key, job.words, job.offset);
    write(at + 3u * row, digits ^ bits[0] ^ bits[1], key, job.words, job.offset);
    at += 4u * row;
    done += 4u;
    continuing { break if done == 256u; }
  }
}
