// @needs ./positions.wgsl ./site-types.wgsl
// @expects bond_of degree_of is_present own_spin own_terms VECTORS
// A channel for every four of a user's observables, which `own_terms` calls.

fn lattice_neighbour(site: LatticeSite, which: u32) -> LatticeNeighbour {
  let bond = bond_of(site.replica, site.index, min(which, site.neighbours - 1u));
  let spin = select(vec4f(), lattice_site_spin(site.replica, bond.site), is_present(site.replica, bond.site));
  return LatticeNeighbour(own_spin(spin), bond.site, bond.coupling, VECTORS * offset_between(site.index, bond.site));
}

fn site_terms(replica: u32, site: u32, channel: u32) -> vec4f {
  let position = VECTORS * (vec4f(cell_of(site)) + basis_of(site));
  return own_terms(LatticeSite(own_spin(lattice_site_spin(replica, site)), site, degree_of(site), position, replica), channel);
}
