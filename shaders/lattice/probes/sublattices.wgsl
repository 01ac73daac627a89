// @needs ./sites.wgsl
// A channel for each sublattice. The table has a byte for each site.

fn site_terms(replica: u32, site: u32, channel: u32) -> vec4f {
  let sublattice = (probe_table[OWN_TABLE + site / 4u] >> (8u * (site % 4u))) & 0xffu;
  return select(vec4f(), magnet_at(replica, site), sublattice == channel);
}
