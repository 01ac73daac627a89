// @needs ./measure-floats.wgsl ./unit-vectors.wgsl
// @expects own_term FIELD_SUM OWN_SUM PLACES STAGGERED_SUM WHOLE
// The sums of unit vectors. The components are recorded from the axis of the field on. 

fn measure_sites(replica: u32, part: u32, record: u32) {
  var totals = vec4i();
  var staggered = vec4i();
  var cosines = vec4i();
  var sines = vec4i();
  var fields = 0;
  var own: Wide;
  for (var place = part; place < PLACES; place += PARTS) {
    let present = f32(is_occupied(replica, place));
    let spin = vector_at(replica, place);
    let turned = present * select(spin, spin.zxyw, FIELD_AXIS == 2u);
    let wave = vec2f(wave_at(place)) / 32767.0;
    totals += scaled(turned);
    staggered += stagger_at(place) * scaled(turned);
    cosines += scaled(wave.x * turned);
    sines += scaled(wave.y * turned);
    fields += i32(round(f32(site_field(replica, place)) * turned.x));
    own = with_term(own, present * own_term(spin) * 0x1p24);
  }
  let sums = sums_of(replica, record);
  add_sum(sums + 1u, totals.x);
  if (FIELD_SUM < SUMS) {
    add_sum(sums + FIELD_SUM, fields);
  }
  if (OWN_SUM < SUMS) {
    add_wide(sums, OWN_SUM, own);
  }
  for (var component = 0u; WHOLE && component < COMPONENTS; component++) {
    add_component(sums, component, vec3i(cosines[component], sines[component], totals[component]));
    if (STAGGERED_SUM < SUMS) {
      add_sum(sums + STAGGERED_SUM + component, staggered[component]);
    }
  }
}
