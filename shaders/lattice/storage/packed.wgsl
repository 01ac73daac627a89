// @needs ../local/counts.wgsl
// @expects COLUMNS DIMENSION DISORDERED FIRST_Y_FOLDS FIRST_Z_FOLDS LAYERS ROWS X_FOLDS Y_FOLDS Z_FOLDS
// Two-state spins in two or three dimensions, 128 to a cell. src/lattice/storage/packed.ts describes the layout, and
// declares the constants. A line counts the rows of all layers of the folded lattice.

// The cells of one colour in a group.
const PLANE = COLUMNS * ROWS * LAYERS;
// The bits that one replica takes in a word.
const REPLICA_BITS = Y_FOLDS * Z_FOLDS;
const PER_WORD = 32u / REPLICA_BITS;
const USED_BITS = 0xffffffffu >> (32u - PER_WORD * REPLICA_BITS);

@group(0) @binding(0) var<storage, read_write> spins: array<vec4u>;
// With DISORDERED: for each neighbour in the order of `Around`, a group's worth of cells whose bits mark reversed bonds.
@group(0) @binding(1) var<storage, read> bonds: array<vec4u>;

// The lanes of a group that hold the replica in a slot.
fn slot_mask(slot: u32) -> vec4u {
  let bits = (0xffffffffu >> (32u - REPLICA_BITS)) << (slot % PER_WORD * REPLICA_BITS);
  return select(vec4u(), vec4u(bits), vec4u(0u, 1u, 2u, 3u) / X_FOLDS == vec4u(slot / PER_WORD));
}

// Across an edge of the folded lattice, each spin meets the next or the previous fold of its replica.

fn next_x_fold(cell: vec4u) -> vec4u {
  return select(select(cell, cell.yxwz, X_FOLDS == 2u), cell.yzwx, X_FOLDS == 4u);
}

fn previous_x_fold(cell: vec4u) -> vec4u {
  return select(select(cell, cell.yxwz, X_FOLDS == 2u), cell.wxyz, X_FOLDS == 4u);
}

// Folds along y and z are rings of bits. `first` marks the first fold of each ring; the last lies `span` bits above it.

fn next_fold(cell: vec4u, step: u32, span: u32, first: u32) -> vec4u {
  let last = vec4u(first << span);
  return ((cell >> vec4u(step)) & ~last) | ((cell << vec4u(span)) & last);
}

fn previous_fold(cell: vec4u, step: u32, span: u32, first: u32) -> vec4u {
  return ((cell << vec4u(step)) & ~vec4u(first)) | ((cell >> vec4u(span)) & vec4u(first));
}

// The neighbours of the cell `here` of a colour lie around the cell `level`, which has the same number in the other.

fn cell_above(level: u32, row: u32) -> vec4u {
  let cell = spins[level - COLUMNS + select(0u, COLUMNS * ROWS, row == 0u)];
  return select(cell, previous_fold(cell, 1u, Y_FOLDS - 1u, FIRST_Y_FOLDS), row == 0u);
}

fn cell_below(level: u32, row: u32) -> vec4u {
  let cell = spins[level + COLUMNS - select(0u, COLUMNS * ROWS, row == ROWS - 1u)];
  return select(cell, next_fold(cell, 1u, Y_FOLDS - 1u, FIRST_Y_FOLDS), row == ROWS - 1u);
}

fn cell_before(level: u32, layer: u32) -> vec4u {
  let cell = spins[level - COLUMNS * ROWS + select(0u, PLANE, layer == 0u)];
  return select(cell, previous_fold(cell, Y_FOLDS, REPLICA_BITS - Y_FOLDS, FIRST_Z_FOLDS), layer == 0u);
}

fn cell_after(level: u32, layer: u32) -> vec4u {
  let cell = spins[level + COLUMNS * ROWS - select(0u, PLANE, layer == LAYERS - 1u)];
  return select(cell, next_fold(cell, Y_FOLDS, REPLICA_BITS - Y_FOLDS, FIRST_Z_FOLDS), layer == LAYERS - 1u);
}

// A site of odd x has `level` to its left, and this to its right. For even x it is the other way round.
fn cell_beside(level: u32, column: u32, odd: bool) -> vec4u {
  let at_side = column == select(0u, COLUMNS - 1u, odd);
  let cell = spins[select(level - 1u + select(0u, COLUMNS, at_side), level + 1u - select(0u, COLUMNS, at_side), odd)];
  return select(cell, select(previous_x_fold(cell), next_x_fold(cell), odd), at_side);
}

struct Around {
  level: vec4u,
  beside: vec4u,
  above: vec4u,
  below: vec4u,
  before: vec4u,
  after: vec4u,
}

// Completes the neighbours from those along y, which a walk down a column carries with it.
fn cells_around(level: u32, column: u32, layer: u32, odd: bool, above: vec4u, middle: vec4u, below: vec4u) -> Around {
  var around = Around(middle, cell_beside(level, column, odd), above, below, vec4u(), vec4u());
  if (DIMENSION == 3u) {
    around.before = cell_before(level, layer);
    around.after = cell_after(level, layer);
  }
  return around;
}

fn broken_bonds(own: vec4u, neighbour: vec4u, which: u32, place: u32) -> vec4u {
  if (DISORDERED) {
    return own ^ neighbour ^ bonds[which * 2u * PLANE + place];
  } else {
    return own ^ neighbour;
  }
}

// The bonds of each spin whose pair counts -1. `place` is the number of the cell within its group.
fn count_broken(own: vec4u, around: Around, place: u32) -> Count {
  let a = broken_bonds(own, around.level, 0u, place);
  let b = broken_bonds(own, around.beside, 1u, place);
  let c = broken_bonds(own, around.above, 2u, place);
  let d = broken_bonds(own, around.below, 3u, place);
  var e = vec4u();
  var f = vec4u();
  if (DIMENSION == 3u) {
    e = broken_bonds(own, around.before, 4u, place);
    f = broken_bonds(own, around.after, 5u, place);
  }
  return count_of(a, b, c, d, e, f);
}
