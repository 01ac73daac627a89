// @needs ./hamiltonian.wgsl
// The products with a lower triangular matrix that is too large for code that is written out.

// Its blocks of 4 by 4, row by row.
@group(0) @binding(107) var<storage, read> rng_density_matrix: array<mat4x4f>;
// How many blocks to the left of the diagonal are not all 0.
@group(0) @binding(110) var<uniform> rng_density_band: u32;

// Moves the end of the trajectory by the matrix times the momentum.
fn rng_density_drift(step: f32) {
  for (var row = 0u; row < rng_density_end(RNG_DENSITY_QUADS); row++) {
    var sum = vec4f();
    for (var column = row - min(row, rng_density_band); column <= row; column++) {
      sum += rng_density_matrix[row * (row + 1u) / 2u + column] * rng_density_momentum[column];
    }
    rng_density_shift(row, step * sum);
  }
}

// Multiplies the slopes by the transpose of the matrix. Each needs only itself and later ones, so that is done in place.
fn rng_density_pull() {
  for (var column = 0u; column < rng_density_end(RNG_DENSITY_QUADS); column++) {
    var sum = vec4f();
    for (var row = column; row < min(column + rng_density_band + 1u, RNG_DENSITY_QUADS); row++) {
      sum += rng_density_slopes4(row) * rng_density_matrix[row * (row + 1u) / 2u + column];
    }
    rng_density_set_slopes4(column, sum);
  }
}
