// @needs ./sites.wgsl
// @expects WRAPS
// Coordinates in multiples of the cell's vectors. The probe's table has four for each site of a cell.

fn basis_of(site: u32) -> vec4f {
  return bitcast<vec4f>(table_cell(OWN_TABLE + 4u * (site % BASIS_SITES)));
}

// From one site to the nearest image of another.
fn offset_between(site: u32, other: u32) -> vec4f {
  let steps = vec4f(vec4i(cell_of(other) - cell_of(site))) + basis_of(other) - basis_of(site);
  return steps - select(vec4f(), round(steps / vec4f(CELLS)) * vec4f(CELLS), WRAPS);
}
