// An observable of a lattice: the share of sites that agree with all their neighbours.
fn aligned(site: LatticeSite) -> f32 {
  var agrees = true;
  for (var i = 0u; i < site.neighbours; i++) { agrees &= lattice_neighbour(site, i).spin == site.spin; }
  return f32(agrees);
}
