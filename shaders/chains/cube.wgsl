// @needs ./metropolis.wgsl
// @expects RNG_DENSITY_MATRIX_VECTORS
// A proposal that is uniform in a cube, mapped by a matrix that all chains share. src/chains/random-walk.ts writes
// `rng_density_propose`.

const RNG_DENSITY_BEST_ACCEPTANCE = 0.234 + 0.2 / RNG_DIMENSION;

struct RngStoredChain {
  head: RngChain,
  x: array<f32, RNG_DIMENSION>,
}

// The lower triangle of the matrix, by rows.
@group(0) @binding(107) var<uniform> rng_density_matrix: array<vec4f, RNG_DENSITY_MATRIX_VECTORS>;

fn rng_chain_load(chain: ptr<function, RngChain>, index: u32) {
  rng_density_load(chain, index);
}

fn rng_chain_store(chain: ptr<function, RngChain>, index: u32) {
  rng_density_store(chain, index);
}

// A uniform step that is symmetric about 0 and has variance 1.
fn rng_density_jitter(word: u32) -> f32 {
  return f32((bitcast<i32>(word) >> 7u) | 1) * (sqrt(3.0) * 0x1p-24);
}
