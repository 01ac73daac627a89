// @needs ./positions.wgsl
// @expects bond_of degree_of
// The second and the first derivative of the energy by a twist across the first axis, in angle a cell. Each bond is met
// from both its ends.

fn site_terms(replica: u32, site: u32, channel: u32) -> vec4f {
  let own = magnet_at(replica, site).xy;
  var sums = vec2f();
  for (var which = 0u; which < degree_of(site); which++) {
    let bond = bond_of(replica, site, which);
    let other = magnet_at(replica, bond.site).xy;
    let across = offset_between(site, bond.site).x;
    sums += 0.5 * bond.coupling * across * vec2f(across * dot(own, other), own.x * other.y - own.y * other.x);
  }
  return vec4f(sums, 0.0, 0.0);
}
