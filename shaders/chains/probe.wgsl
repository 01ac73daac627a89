// @needs ./axes.wgsl
// @expects gradient log_density Rng rng_density_point rng_probe_element RNG_PROBE_OFFSETS
// Evaluates the user's density and gradient for src/chains/gradient-check.ts. One invocation owns one offset along one
// axis from one point, and its start is all that it does.

struct RngChain {
  x: f32,
  log_density: f32,
  slope: f32,
}

// By point and axis: the coordinate, and then that coordinate with each other offset.
@group(0) @binding(106) var<storage, read> rng_probe_places: array<f32>;

fn rng_chain_start(chain: ptr<function, RngChain>, rng: ptr<function, Rng>) -> bool {
  let line = rng_chain_index() / RNG_PROBE_OFFSETS;
  let axis = line % RNG_DIMENSION;
  for (var i = 0u; i < rng_density_end(RNG_DIMENSION); i++) {
    rng_density_trial[i] = rng_probe_places[select((line - axis + i) * RNG_PROBE_OFFSETS, rng_chain_index(), i == axis)];
  }
  let slope = rng_probe_element(gradient(rng_density_point()), axis);
  *chain = RngChain(rng_probe_places[rng_chain_index()], f32(log_density(rng_density_point())), slope);
  return true;
}
