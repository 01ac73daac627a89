// @needs ./metropolis.wgsl
// @expects rng_bits4
// A proposal along one column of a matrix that all chains share, and along the next column in the next step. A chain
// needs about as many steps as with cube.wgsl, and the cost of each is only linear in the number of axes.

const RNG_DENSITY_BEST_ACCEPTANCE = 0.33;

struct RngStoredChain {
  head: RngChain,
  x: array<f32, RNG_DIMENSION>,
  column: u32,
}

// The columns of the matrix, each filled up to whole vectors.
@group(0) @binding(107) var<storage, read> rng_density_matrix: array<vec4f>;

var<private> rng_density_column: u32;

fn rng_chain_load(chain: ptr<function, RngChain>, index: u32) {
  rng_density_load(chain, index);
  rng_density_column = rng_chain_states[index].column;
}

fn rng_chain_store(chain: ptr<function, RngChain>, index: u32) {
  rng_density_store(chain, index);
  rng_chain_states[index].column = rng_density_column;
}

fn rng_density_propose(chain: ptr<function, RngChain>, rng: ptr<function, Rng>) -> RngDensityProposal {
  let words = rng_bits4(rng);
  // Short moves gain little, so the density of the length rises in proportion to it. Its mean square is the number of
  // axes, so that a round of steps has the covariance of as many steps in the cube.
  let length = sqrt(f32(i32(words.x >> 8u) + 1) * (2.0 * RNG_DIMENSION * 0x1p-24));
  let column = rng_density_column;
  rng_density_column = select(column + 1u, 0u, column + 1u == RNG_DIMENSION);
  let factor = (*chain).scale * select(length, -length, words.y >= 0x80000000u);
  var size = 0.0;
  for (var quad = 0u; quad < rng_density_end(RNG_DENSITY_QUADS); quad++) {
    let change = factor * rng_density_matrix[column * RNG_DENSITY_QUADS + quad];
    for (var i = 0u; i < 4u; i++) {
      let axis = 4u * quad + i;
      if (axis < RNG_DIMENSION) {
        let x = rng_density_x[axis] + change[i];
        rng_density_trial[axis] = x;
        size += 0x1p-8 * x;
      }
    }
  }
  return RngDensityProposal(size, words.z);
}
