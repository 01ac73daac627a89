// @needs ./sums.wgsl
// @expects Count cell_above cell_below cells_around count_broken slot_mask spins COLUMNS DIMENSION GROUPS_PER_BETA PLANE
// @expects REPLICAS_PER_BETA REPLICAS_PER_GROUP REPLICA_BITS ROWS STAGGERED_SUM X_FOLDS
// Every bond joins the two colours, so the neighbours of one colour cover each bond once. An item is a cell of each colour.

// The folds along x lie a quarter, a half or a whole wave apart, so their counts make one complex number.
fn over_x_folds(ups: vec4i) -> vec2i {
  let half = select(total(ups), ups.x - ups.y + ups.z - ups.w, X_FOLDS == 2u);
  return select(vec2i(half, 0), ups.xy - ups.zw, X_FOLDS == 4u);
}

fn times(a: vec2i, b: vec2i) -> vec2i {
  return a.x * b + a.y * vec2i(-b.y, b.x);
}

// The spins that are up in cells of one column: at even x, at odd x, and in the colour that is measured from.
struct Ups {
  even: vec4u,
  odd: vec4u,
  own: vec4u,
}

struct Share {
  broken: vec4u,
  ups: vec4u,
  wave: vec2i,
  cells: u32,
  own_ups: vec4u,
}

fn all_broken(count: Count, mask: vec4u) -> vec4u {
  return countOneBits(count.ones & mask) + 2u * countOneBits(count.twos & mask) + 4u * countOneBits(count.fours & mask);
}

// `level` is the cell of the other colour, and `odd` tells whether `own` lies at odd x.
fn with_ups(ups: Ups, own: vec4u, level: vec4u, odd: bool, mask: vec4u) -> Ups {
  let counts = array(countOneBits(own & mask), countOneBits(level & mask));
  return Ups(ups.even + select(counts[0], counts[1], odd), ups.odd + select(counts[1], counts[0], odd), ups.own + counts[0]);
}

fn with_column(share: Share, column: u32, cells: u32, broken: vec4u, ups: Ups) -> Share {
  let phases = scaled(waves[column]);
  let wave = times(over_x_folds(vec4i(ups.even)), phases.xy) + times(over_x_folds(vec4i(ups.odd)), phases.zw);
  return Share(share.broken + broken, share.ups + ups.even + ups.odd, share.wave + wave, share.cells + cells, share.own_ups + ups.own);
}

fn add_share(sums: u32, share: Share) {
  let sites = i32(2u * X_FOLDS * REPLICA_BITS * share.cells);
  add_sum(sums, i32(DIMENSION) * sites - 2 * total(vec4i(share.broken)));
  add_sum(sums + 1u, 2 * total(vec4i(share.ups)) - sites);
  // A spin is twice its bit, less one; and the wave of a constant is zero.
  add_component(sums, 0u, vec3i(2 * share.wave, 0));
  if (STAGGERED_SUM < SUMS) {
    add_sum(sums + STAGGERED_SUM, 2 * total(vec4i(2u * share.own_ups - share.ups)));
  }
}

fn measure_part(replica: u32, part: u32, parts: u32, record: u32) {
  let copy = replica % REPLICAS_PER_BETA;
  let start = 2u * PLANE * (replica / REPLICAS_PER_BETA * GROUPS_PER_BETA + copy / REPLICAS_PER_GROUP);
  let mask = slot_mask(copy % REPLICAS_PER_GROUP);
  var share: Share;
  var cell = part;
  loop {
    let column = cell % COLUMNS;
    let row = cell / COLUMNS % ROWS;
    let layer = cell / (COLUMNS * ROWS);
    let odd = ((row + layer) & 1u) == 1u;
    let level = start + PLANE + cell;
    let own = spins[start + cell];
    let around = cells_around(level, column, layer, odd, cell_above(level, row), spins[level], cell_below(level, row));
    let broken = all_broken(count_broken(own, around, cell), mask);
    share = with_column(share, column, 1u, broken, with_ups(Ups(), own, around.level, odd, mask));
    cell += parts;
    continuing { break if cell >= PLANE; }
  }
  add_share(sums_of(replica, record), share);
}
