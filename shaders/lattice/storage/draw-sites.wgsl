// @expects lattice_spin LATTICE_SIDES
// The spin of a grid's site by its number.

fn lattice_site_spin(replica: u32, site: u32) -> vec4f {
  let sides = LATTICE_SIDES;
  return vec4f(lattice_spin(replica, vec4u(site) / vec4u(1u, sides.x, sides.x * sides.y, sides.x * sides.y * sides.z)), 0.0);
}
