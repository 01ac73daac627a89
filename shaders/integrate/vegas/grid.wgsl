// @needs ../evaluate.wgsl
// @expects RngIntegralWords rng_integral_deal
// Where VEGAS (Lepage 2021) puts its points: evenly in cells of the unit cube, which are small where the integrand varies
// most, and from there through a map of each axis, whose bins are narrow where the integrand is large.

// src/integrate/vegas/warmup.ts writes this.
struct RngIntegralGrid {
  // There are 2^cell_bits cells.
  cell_bits: u32,
  // The points of one iteration of the warm-up.
  points: u32,
  // The two edges of each of the 256 bins of each axis.
  bins: array<vec2f, 256 * RNG_DIMENSION>,
  // The cube is halved along each axis in turn. A cell is the half that it takes at each cut, from bit 0, and then a 1.
  cells: array<u32>,
}

@group(0) @binding(107) var<storage, read> rng_integral_grid: RngIntegralGrid;

var<private> rng_integral_cell_bits: u32;

fn rng_integral_spread(axis: u32, word: u32) -> vec3f {
  let edges = rng_integral_grid.bins[256u * axis + (word >> 24u)];
  // The width is rounded before it is used, or the compiler could undo the subtraction that keeps a narrow bin exact.
  let width = rng_integral_rounded(edges.y - edges.x);
  let below = width * rng_integral_fraction((word << 8u) | 0x80u);
  let above = width * rng_integral_fraction((~word << 8u) | 0x80u);
  return vec3f(edges.x + below, rng_integral_rounded(1.0 - edges.y) + above, 256.0 * width);
}

// A point of a cell. `volume` is the cell's own over that of the average cell, as a power of two.
struct RngIntegralCellPoint {
  words: RngIntegralWords,
  volume: i32,
}

// `halves` go on from the cuts that make the cell, and `words` place the point within what is left.
fn rng_integral_in_cell(cell: u32, halves: u32, words: RngIntegralWords) -> RngIntegralCellPoint {
  let code = rng_integral_grid.cells[cell];
  let cuts = firstLeadingBit(code);
  let dealt = rng_integral_deal((code ^ (1u << cuts)) | (halves << cuts), words);
  return RngIntegralCellPoint(dealt, i32(rng_integral_cell_bits) - i32(cuts));
}
