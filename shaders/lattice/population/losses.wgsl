// @needs ./members.wgsl ../tempering/weights.wgsl
// @expects POPULATIONS
// Finds what each member loses in a step, beside the first of its population. One invocation owns one member.

@group(0) @binding(0) var<storage, read_write> weights: array<vec2u>;
// For each population: 2^31 - 1 less the whole part of its least loss. It is 0 between steps.
@group(0) @binding(1) var<storage, read_write> peaks: array<atomic<u32>>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = gpu_index(id);
  let population = index / SIZE;
  if (population < POPULATIONS) {
    let lost = loss(replica_of(population, index % SIZE), replica_of(population, 0u), 0u);
    weights[index] = lost;
    atomicMax(&peaks[population], 0x7fffffffu - lost.y);
  }
}
