// @needs ../../gpu/grid.wgsl ../../math/long.wgsl
// @expects CHUNKS POPULATIONS SIZE
// Replaces the weight of each chunk by that of all before it. One invocation owns one population.

@group(0) @binding(1) var<storage, read_write> peaks: array<u32>;
@group(0) @binding(2) var<storage, read_write> chunks: array<vec2u>;
// The sum of the weights in two words, their mean, and the whole part of the least loss.
@group(0) @binding(4) var<storage, read_write> totals: array<vec4u>;

// Long division, a byte at a time. The quotient fits in a word, and a remainder in 20 bits.
fn mean_of(sum: vec2u) -> u32 {
  var mean = 0u;
  var rest = sum.y;
  for (var byte = 0u; byte < 4u; byte++) {
    rest = (rest << 8u) | ((sum.x >> (24u - 8u * byte)) & 0xffu);
    mean = (mean << 8u) | (rest / SIZE);
    rest %= SIZE;
  }
  return mean;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let population = gpu_index(id);
  if (population >= POPULATIONS) {
    return;
  }
  var sum = vec2u();
  for (var chunk = population * CHUNKS; chunk < (population + 1u) * CHUNKS; chunk++) {
    let own = chunks[chunk];
    chunks[chunk] = sum;
    sum = rng_long_add(sum, own);
  }
  totals[population] = vec4u(sum, mean_of(sum), 0x7fffffffu - peaks[population]);
  peaks[population] = 0u;
}
