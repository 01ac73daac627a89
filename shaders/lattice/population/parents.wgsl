// @needs ./members.wgsl ../../math/long.wgsl
// @expects CHUNK CHUNKS POPULATIONS
// Systematic resampling: the new members stand evenly spaced along the running sum of the weights, and each takes the old
// one that it stands on. So the size stays fixed, and a family stays in a row. One invocation owns one new member.

@group(0) @binding(0) var<storage, read> weights: array<vec2u>;
// A uniform word for each population, which places its first member.
@group(0) @binding(1) var<storage, read> offsets: array<u32>;
@group(0) @binding(2) var<storage, read> chunks: array<vec2u>;
// By replica: the replica to copy, and the member of the first population from which it descends.
@group(0) @binding(3) var<storage, read_write> parents: array<u32>;
@group(0) @binding(4) var<storage, read> totals: array<vec4u>;
@group(0) @binding(5) var<storage, read> old_founders: array<u32>;
@group(0) @binding(6) var<storage, read_write> founders: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let population = gpu_index(id) / SIZE;
  let member = gpu_index(id) % SIZE;
  if (population >= POPULATIONS) {
    return;
  }
  let position = rng_long_scale(vec2u(offsets[population], member), totals[population].z);
  var low = 0u;
  var high = SIZE - 1u;
  while (low < high) {
    let middle = (low + high) / 2u;
    let end = rng_long_add(chunks[population * CHUNKS + middle / CHUNK], weights[population * SIZE + middle]);
    let within = rng_long_less(position, end);
    low = select(middle + 1u, low, within);
    high = select(high, middle, within);
  }
  let replica = replica_of(population, member);
  parents[replica] = replica_of(population, low);
  founders[replica] = old_founders[replica_of(population, low)];
}
