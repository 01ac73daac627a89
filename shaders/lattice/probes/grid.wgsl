// @needs ./sites.wgsl
// @expects DIMENSION
// The bonds of the periodic grid: ahead along each axis, and then behind.

fn is_present(replica: u32, site: u32) -> bool {
  return true;
}

fn degree_of(site: u32) -> u32 {
  return 2u * DIMENSION;
}

fn bond_of(replica: u32, site: u32, which: u32) -> Bond {
  let step = select(CELLS - 1u, vec4u(1u), which < DIMENSION) * vec4u(vec4u(0u, 1u, 2u, 3u) == vec4u(which % DIMENSION));
  let cell = (cell_of(site) + step) % CELLS;
  return Bond(cell.x + CELLS.x * (cell.y + CELLS.y * (cell.z + CELLS.z * cell.w)), 1.0);
}
