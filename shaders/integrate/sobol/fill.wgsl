// @needs ../../distributions/sobol.wgsl ../../gpu/grid.wgsl
// @expects sobol_store SOBOL_SCRAMBLED
// Writes Sobol' points one after another. A row is a power of two of consecutive points, and a tile is 512 rows. One
// invocation owns four words of the row, throughout a tile, so that neighbours write side by side in any dimension.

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

// What one bit of a point's number adds to the digits of four axes.
fn change_of(bit: u32, axes: vec4u) -> vec4u {
  let at = 4u + (axes << vec4u(10u)) + ((bit >> 3u) << 8u) + (1u << (bit & 7u));
  return vec4u(rng_sobol_table[at.x], rng_sobol_table[at.y], rng_sobol_table[at.z], rng_sobol_table[at.w]);
}

fn value_of(digits: u32, key: vec2u) -> f32 {
  if (SOBOL_SCRAMBLED) {
    // This equals `rng_to_open_uniform`, in one step fewer.
    return bitcast<f32>((reverseBits(rng_sobol_scramble(digits, key)) >> 9u) | 0x3f800000u) - 0x1.fffffep-1f;
  }
  return rng_to_uniform(reverseBits(digits));
}

fn values_of(digits: vec4u, keys: array<vec2u, 4>) -> vec4f {
  return vec4f(value_of(digits.x, keys[0]), value_of(digits.y, keys[1]), value_of(digits.z, keys[2]), value_of(digits.w, keys[3]));
}

fn change_if(row: u32, bit: u32, change: vec4u) -> vec4u {
  return change & vec4u(0u - ((row >> bit) & 1u));
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let job = fill;
  let point = rng_sobol_point(0u, job.replicate);
  let row_words = point.dimension << job.row_bits;
  let tile = 4u * gpu_index(id) / row_words;
  let start = 4u * gpu_index(id) + 511u * tile * row_words;
  let places = start + vec4u(0u, 1u, 2u, 3u);
  let points = places / point.dimension;
  let axes = places - points * point.dimension;
  let numbers = job.base + points;
  let origin = vec4u(
    rng_sobol_digits(numbers.x, axes.x),
    rng_sobol_digits(numbers.y, axes.y),
    rng_sobol_digits(numbers.z, axes.z),
    rng_sobol_digits(numbers.w, axes.w),
  );
  let keys = array(rng_sobol_key(point, axes.x), rng_sobol_key(point, axes.y), rng_sobol_key(point, axes.z), rng_sobol_key(point, axes.w));
  // What each bit of the number of a row adds to the digits.
  var changes: array<vec4u, 9>;
  for (var bit = 0u; bit < 9u; bit++) {
    changes[bit] = change_of(job.row_bits + bit, axes);
  }

  var at = start - job.skipped;
  var row = 0u;
  loop {
    var coarse = origin;
    for (var bit = 5u; bit < 9u; bit++) {
      coarse ^= change_if(row, bit, changes[bit]);
    }
    loop {
      let digits = coarse ^ change_if(row, 2u, changes[2]) ^ change_if(row, 3u, changes[3]) ^ change_if(row, 4u, changes[4]);
      sobol_store(at, values_of(digits, keys), job.words, job.offset);
      sobol_store(at + row_words, values_of(digits ^ changes[0], keys), job.words, job.offset);
      sobol_store(at + 2u * row_words, values_of(digits ^ changes[1], keys), job.words, job.offset);
      sobol_store(at + 3u * row_words, values_of(digits ^ changes[0] ^ changes[1], keys), job.words, job.offset);
      at += 4u * row_words;
      row += 4u;
      continuing { break if (row & 31u) == 0u; }
    }
    continuing { break if row == 512u; }
  }
}
