// @needs ../gpu/grid.wgsl
// A periodic square lattice of two-state spins, 128 to a cell; src/lattice/packing.ts describes the layout.

struct Packing {
  // The folded lattice: cells of one colour in a row, and rows.
  columns: u32,
  rows: u32,
  // Cells of one colour, over all packs.
  cells: u32,
  x_folds: u32,
  y_folds: u32,
  // The lowest bit of each replica in a word.
  first_bits: u32,
  packs_per_beta: u32,
  replicas: u32,
}

@group(0) @binding(0) var<uniform> packing: Packing;
@group(0) @binding(1) var<storage, read_write> spins: array<vec4u>;

// Across an edge of the folded lattice, each spin meets the next or the previous fold of its replica.

fn next_x_fold(cell: vec4u) -> vec4u {
  return select(select(cell, cell.yxwz, packing.x_folds == 2u), cell.yzwx, packing.x_folds == 4u);
}

fn previous_x_fold(cell: vec4u) -> vec4u {
  return select(select(cell, cell.yxwz, packing.x_folds == 2u), cell.wxyz, packing.x_folds == 4u);
}

fn next_y_fold(cell: vec4u) -> vec4u {
  let span = vec4u(packing.y_folds - 1u);
  let last = vec4u(packing.first_bits) << span;
  return ((cell >> vec4u(1u)) & ~last) | ((cell << span) & last);
}

fn previous_y_fold(cell: vec4u) -> vec4u {
  let first = vec4u(packing.first_bits);
  return ((cell << vec4u(1u)) & ~first) | ((cell >> vec4u(packing.y_folds - 1u)) & first);
}

// The four neighbours of the spins in a cell of `colour`. The first is the cell of the other colour with the same number.
fn neighbours(cell: u32, colour: u32) -> array<vec4u, 4> {
  let line = cell / packing.columns;
  let column = cell - line * packing.columns;
  let row = line % packing.rows;
  let here = (1u - colour) * packing.cells + cell;
  let plane = packing.columns * packing.rows;

  let rightward = ((row + colour) & 1u) == 1u;
  let at_side = column == select(0u, packing.columns - 1u, rightward);
  let step = select(1u, 1u - packing.columns, at_side);
  let beside = spins[select(here - step, here + step, rightward)];
  let at_top = row == 0u;
  let above = spins[here - packing.columns + select(0u, plane, at_top)];
  let at_bottom = row == packing.rows - 1u;
  let below = spins[here + packing.columns - select(0u, plane, at_bottom)];
  return array(
    spins[here],
    select(beside, select(previous_x_fold(beside), next_x_fold(beside), rightward), at_side),
    select(above, previous_y_fold(above), at_top),
    select(below, next_y_fold(below), at_bottom),
  );
}
