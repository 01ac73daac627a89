// @needs ../../gpu/grid.wgsl ../tempering/weights.wgsl
// @expects CHUNK CHUNKS POPULATIONS SIZE
// Turns the losses into weights, of which a population's largest is above 2^32 / e, and leaves their running sums within
// each chunk. One invocation owns one of the CHUNKS chunks of a population, which have CHUNK members.

@group(0) @binding(0) var<storage, read_write> weights: array<vec2u>;
@group(0) @binding(1) var<storage, read> peaks: array<u32>;
@group(0) @binding(2) var<storage, read_write> chunks: array<vec2u>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let chunk = gpu_index(id);
  let population = chunk / CHUNKS;
  if (population >= POPULATIONS) {
    return;
  }
  let least = vec2u(0u, 0x7fffffffu - peaks[population]);
  let begin = population * SIZE + chunk % CHUNKS * CHUNK;
  var sum = vec2u();
  for (var index = begin; index < min(begin + CHUNK, (population + 1u) * SIZE); index++) {
    sum = rng_long_add(sum, vec2u(decay(weights[index] - least), 0u));
    weights[index] = sum;
  }
  chunks[chunk] = sum;
}
