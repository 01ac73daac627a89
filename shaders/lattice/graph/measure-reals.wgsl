// @needs ./measure-floats.wgsl ./reals.wgsl
// @expects FIELD_SUM OWN_SUM PLACES STAGGERED_SUM
// The sums of a real field. In place of the total of its one component stands Σ φ².

fn measure_sites(replica: u32, part: u32, record: u32) {
  var sums: array<Wide, 7>;
  for (var place = part; place < PLACES; place += PARTS) {
    let spin = f32(is_occupied(replica, place)) * vector_at(replica, place);
    let value = spin.x * f32(SCALE);
    let wave = vec2f(wave_at(place)) / 32767.0;
    let fields = f32(site_field(replica, place)) * spin.x;
    let terms = array(value, wave.x * value, wave.y * value, spin.x * value, fields, own_term(spin) * 0x1p24, f32(stagger_at(place)) * value);
    for (var i = 0u; i < 7u; i++) {
      sums[i] = with_term(sums[i], terms[i]);
    }
  }
  let indices = array(1u, 2u, 3u, 4u, FIELD_SUM, OWN_SUM, STAGGERED_SUM);
  for (var i = 0u; i < 7u; i++) {
    if (indices[i] < SUMS) {
      add_wide(sums_of(replica, record), indices[i], sums[i]);
    }
  }
}
