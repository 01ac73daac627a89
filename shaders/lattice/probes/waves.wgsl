// @needs ./sites.wgsl
// Two channels for each wave vector: the cosine and the sine sums of each component. Phases are in units of 2^-32 turns,
// so they wrap round exactly. The table has a step for each axis, and then the phase of each site of a cell.

fn site_terms(replica: u32, site: u32, channel: u32) -> vec4f {
  let at = OWN_TABLE + channel / 2u * (4u + BASIS_SITES);
  let phase = dot(table_cell(at), cell_of(site)) + probe_table[at + 4u + site % BASIS_SITES];
  let wave = rng_cos_sin(f32(bitcast<i32>(phase)) * 0x1p-32);
  return magnet_at(replica, site) * select(wave.x, wave.y, channel % 2u == 1u);
}
