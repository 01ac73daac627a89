// @needs ./bytes.wgsl ./states.wgsl ./site-weights.wgsl
// @expects FIELD_SUM OWN_SUM PARTS PLACES STAGGERED_SUM WHOLE
// The sums of discrete spins of any model, for the four lanes of a word at once.

fn add_lanes(group: u32, record: u32, sum: u32, lanes: vec4i) {
  if (sum < SUMS) {
    for (var slot = 0u; slot < REPLICAS_PER_GROUP; slot++) {
      let lane = vec4u(0u, 1u, 2u, 3u);
      let its = (lane % REPLICAS_PER_GROUP == vec4u(slot)) & (lane < vec4u(WORD_LANES));
      add_to_slot(group, slot, record, sum, total(select(vec4i(), lanes, its)));
    }
  }
}

fn measure_bonds(group: u32, part: u32, record: u32) {
  var pairs = vec4i();
  for (var index = part; index < SPANS; index += PARTS) {
    let span = span_of(index);
    let own = states_in(word_at(group, span.place));
    for (var entry = span.begin; leads_up(span, entry); entry++) {
      pairs += pair_terms(weight_of(group, entry), own, states_in(word_across(group, entry)));
    }
  }
  add_lanes(group, record, 0u, pairs);
}

// The sums of one component of the spins' vectors.
struct Component {
  cosines: vec4i,
  sines: vec4i,
  totals: vec4i,
  staggered: vec4i,
}

fn with_place(sums: Component, place: u32, values: vec4i) -> Component {
  let wave = 65536 * wave_at(place);
  let staggered = sums.staggered + stagger_at(place) * values;
  return Component(sums.cosines + fixed_products(values, wave.x), sums.sines + fixed_products(values, wave.y), sums.totals + values, staggered);
}

fn add_sums_of(group: u32, record: u32, component: u32, sums: Component) {
  add_lanes(group, record, 2u + 2u * component, sums.cosines);
  add_lanes(group, record, 3u + 2u * component, sums.sines);
  add_lanes(group, record, 2u + 2u * COMPONENTS + component, sums.totals);
  add_lanes(group, record, STAGGERED_SUM + component, sums.staggered);
}

fn measure_sites(group: u32, part: u32, record: u32) {
  var aligned = vec4i();
  var fields = vec4i();
  var own = vec4i();
  var first: Component;
  var second: Component;
  for (var place = part; place < PLACES; place += PARTS) {
    let states = states_in(word_at(group, place));
    let present = i32(is_occupied(group, place));
    aligned += present * (state_table(0u, states) / 1024);
    fields += field_terms(site_field(group, place), states);
    own += present * (state_table(1u, states) / 64);
    first = with_place(first, place, present * state_table(2u, states));
    second = with_place(second, place, present * state_table(3u, states));
  }
  add_lanes(group, record, 1u, aligned);
  add_lanes(group, record, FIELD_SUM, fields);
  add_lanes(group, record, OWN_SUM, own);
  if (WHOLE) {
    add_sums_of(group, record, 0u, first);
  }
  if (WHOLE && COMPONENTS == 2u) {
    add_sums_of(group, record, 1u, second);
  }
}
