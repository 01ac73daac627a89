// @needs ./sites.wgsl
// @expects is_present PERIODIC
// A channel for every four distances along the first axis, in cells. Only a periodic boundary is crossed.

fn magnet_ahead(replica: u32, site: u32, distance: u32) -> vec4f {
  let x = cell_of(site).x;
  let other = site + ((x + distance) % CELLS.x - x) * BASIS_SITES;
  return select(vec4f(), magnet_at(replica, other), is_present(replica, other) & (PERIODIC | (x + distance < CELLS.x)));
}

fn site_terms(replica: u32, site: u32, channel: u32) -> vec4f {
  let first = 4u * channel;
  return magnet_at(replica, site) * mat4x4f(
    magnet_ahead(replica, site, first), magnet_ahead(replica, site, first + 1u),
    magnet_ahead(replica, site, first + 2u), magnet_ahead(replica, site, first + 3u),
  );
}
