// @needs ../../math/float.wgsl
// @expects lattice_site_spin BASIS_SITES CELLS DIRECTIONS
// The sites of any lattice, by the numbers that users know them by. grid.wgsl or graph.wgsl adds their bonds.

@group(0) @binding(0) var<storage, read> lattice_words: array<u32>;
// The probe's own table, after one with the plane vector of each of DIRECTIONS states.
@group(0) @binding(8) var<storage, read> probe_table: array<u32>;

const OWN_TABLE = 2u * DIRECTIONS;

struct Bond {
  site: u32,
  coupling: f32,
}

fn table_cell(at: u32) -> vec4u {
  return vec4u(probe_table[at], probe_table[at + 1u], probe_table[at + 2u], probe_table[at + 3u]);
}

// What a site adds to the magnetization.
fn magnet_at(replica: u32, site: u32) -> vec4f {
  let spin = lattice_site_spin(replica, site);
  if (DIRECTIONS > 0u) {
    return vec4f(bitcast<vec2f>(vec2u(probe_table[2u * u32(spin.x)], probe_table[2u * u32(spin.x) + 1u])), 0.0, 0.0);
  } else {
    return spin;
  }
}

// A graph is one cell.
fn cell_of(site: u32) -> vec4u {
  return vec4u(site / BASIS_SITES) / vec4u(1u, CELLS.x, CELLS.x * CELLS.y, CELLS.x * CELLS.y * CELLS.z) % CELLS;
}
