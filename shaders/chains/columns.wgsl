// @needs ./metropolis.wgsl
// @expects rng_bits4 rng_density_along
// A proposal along one column of a matrix that all chains share, and along the next column in the next step. A chain
// needs about as many steps as with cube.wgsl, and the cost of each is only linear in the number of axes.

const RNG_DENSITY_BEST_ACCEPTANCE = 0.33;

alias RngDensityCoordinates = array<f32, RNG_DIMENSION>;

struct RngChain {
  log_density: f32,
  scale: f32,
  tries: u32,
  accepted: u32,
  x: RngDensityCoordinates,
  column: u32,
}

// The columns of the matrix, each filled up to whole vectors.
@group(0) @binding(107) var<storage, read> rng_density_matrix: array<vec4f>;

fn rng_density_propose(chain: ptr<function, RngChain>, rng: ptr<function, Rng>) -> RngDensityProposal {
  let words = rng_bits4(rng);
  // Short moves gain little, so the density of the length rises in proportion to it. Its mean square is the number of
  // axes, so that a round of steps has the covariance of as many steps in the cube.
  let length = sqrt(f32(i32(words.x >> 8u) + 1) * (2.0 * RNG_DIMENSION * 0x1p-24));
  let column = (*chain).column;
  (*chain).column = select(column + 1u, 0u, column + 1u == RNG_DIMENSION);
  let factor = (*chain).scale * select(length, -length, words.y >= 0x80000000u);
  return RngDensityProposal(rng_density_along((*chain).x, column * ((RNG_DIMENSION + 3u) / 4u), factor), words.z);
}
