// @needs ./site-types.wgsl ../../math/float.wgsl
// Stands in for the lattice while a user's code is compiled alone, so that errors show the user's own names and lines.

fn lattice_neighbour(site: LatticeSite, which: u32) -> LatticeNeighbour {
  return LatticeNeighbour();
}

fn lattice_site_spin(replica: u32, site: u32) -> vec4f {
  return vec4f();
}
