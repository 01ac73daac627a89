// @expects rng_bits rng_load rng_store RNG_INTEGRAL_REPLICATES
// The keys that scramble the replicates. One invocation owns one replicate, and draws from the stream of that number.

@group(0) @binding(0) var<storage, read_write> keys: array<vec2u>;
// This dispatch draws the keys of the axes from the first up to the second.
@group(0) @binding(1) var<uniform> axes: vec2u;

@compute @workgroup_size(RNG_INTEGRAL_REPLICATES)
fn main(@builtin(global_invocation_id) id: vec3u) {
  var rng = rng_load(id.x);
  let dimensions = arrayLength(&keys) / RNG_INTEGRAL_REPLICATES;
  for (var axis = axes.x; axis < min(axes.y, dimensions); axis++) {
    let first = rng_bits(&rng);
    keys[id.x * dimensions + axis] = vec2u(first, rng_bits(&rng));
  }
  rng_store(id.x, &rng);
}
