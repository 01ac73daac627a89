// @expects RngDensityCoordinates RNG_DENSITY_QUADS
// The products with a lower triangular matrix that is too large for a uniform buffer, or for code that is written out.

// Its blocks of 4 by 4, row by row.
@group(0) @binding(107) var<storage, read> rng_density_matrix: array<mat4x4f>;
// How many blocks to the left of the diagonal are not all 0.
@group(0) @binding(110) var<uniform> rng_density_band: u32;

fn rng_density_times(vector: RngDensityCoordinates) -> RngDensityCoordinates {
  var product: RngDensityCoordinates;
  for (var row = 0u; row < RNG_DENSITY_QUADS; row++) {
    var sum = vec4f();
    for (var column = row - min(row, rng_density_band); column <= row; column++) {
      sum += rng_density_matrix[row * (row + 1u) / 2u + column] * vector[column];
    }
    product[row] = sum;
  }
  return product;
}

fn rng_density_transposed_times(vector: RngDensityCoordinates) -> RngDensityCoordinates {
  var product: RngDensityCoordinates;
  for (var column = 0u; column < RNG_DENSITY_QUADS; column++) {
    var sum = vec4f();
    for (var row = column; row < min(column + rng_density_band + 1u, RNG_DENSITY_QUADS); row++) {
      sum += vector[row] * rng_density_matrix[row * (row + 1u) / 2u + column];
    }
    product[column] = sum;
  }
  return product;
}
