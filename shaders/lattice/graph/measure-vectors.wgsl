// @needs ./vectors.wgsl ./site-weights.wgsl ../../math/long.wgsl ../../math/float.wgsl
// @expects own_term pair_term FAILURE_SUM FIELD_SUM LARGEST_TERM OWN_SUM PARTS PLACES STAGGERED_SUM WHOLE
// The sums of unit vectors. The components are recorded from the axis of the field on. A user's energies can have any size,
// so the terms of the energy are added in 64 bits.

// A sum, and whether a term was too large for it or not a number.
struct Wide {
  sum: vec2u,
  failed: bool,
}

fn with_term(sum: Wide, term: f32) -> Wide {
  let size = abs(round(term));
  let high = floor(size * 0x1p-32);
  let words = vec2u(u32(size - high * 0x1p32), u32(high));
  let added = select(rng_long_add(sum.sum, words), rng_long_subtract(sum.sum, words), term < 0.0);
  return Wide(added, sum.failed | !rng_is_within(term, -LARGEST_TERM, LARGEST_TERM));
}

fn add_wide(sums: u32, sum: u32, wide: Wide) {
  add_wide_sum(sums + sum, wide.sum);
  if (FAILURE_SUM < SUMS && wide.failed) {
    add_sum(sums + FAILURE_SUM, 1);
  }
}

fn measure_bonds(replica: u32, part: u32, record: u32) {
  var pairs: Wide;
  for (var index = part; index < SPANS; index += PARTS) {
    let span = span_of(index);
    let own = vector_at(replica, span.place);
    var sum = 0.0;
    for (var entry = span.begin; leads_up(span, entry); entry++) {
      let other = vector_at(replica, place_in(neighbours[entry]));
      let second = neighbours[entry] >> TAG_SHIFT == 1u;
      sum += f32(weight_of(replica, entry)) * pair_term(select(own, other, second), select(other, own, second));
    }
    pairs = with_term(pairs, 16.0 * sum);
  }
  add_wide(sums_of(replica, record), 0u, pairs);
}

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
