// @needs ./bits.wgsl ./site-weights.wgsl
// @expects COUNTED FIELD_SUM FIRST_SUM OVERLAP PARTS PLACES STAGGERED_SUM WHOLE
// The sums of two-state spins. With OVERLAP they are taken of the products of the replicas in slots 0 and 1, 2 and 3, and
// so on, without couplings; both get the same sums, from FIRST_SUM on.

// How many words had each lane set, up to 255: byte b of component c counts lane 8b + c.
alias Counts = array<vec4u, 2>;

fn counted(counts: Counts, word: u32) -> Counts {
  let low = vec4u(word) >> vec4u(0u, 1u, 2u, 3u);
  return array(counts[0] + (low & vec4u(0x01010101u)), counts[1] + ((low >> vec4u(4u)) & vec4u(0x01010101u)));
}

// The sums of `words` words in which a set bit counts 1 and a clear one -1.
fn signed_counts(counts: Counts, words: u32) -> Field {
  var sums: Field;
  for (var quad = 0u; quad < QUADS; quad++) {
    sums[quad] = 2 * vec4i((counts[quad % 2u] >> vec4u(quad / 2u * 8u)) & vec4u(0xffu)) - i32(words);
  }
  return sums;
}

fn add_lanes(group: u32, record: u32, sum: u32, lanes: Field) {
  var slots: array<i32, REPLICAS_PER_GROUP>;
  for (var lane = 0u; lane < WORD_LANES; lane++) {
    slots[lane % REPLICAS_PER_GROUP] += lanes[lane / 4u][lane % 4u];
  }
  for (var slot = 0u; slot < REPLICAS_PER_GROUP; slot++) {
    add_to_slot(group, slot, record, FIRST_SUM + sum, slots[slot]);
  }
}

fn measured(word: u32) -> u32 {
  return select(word, ~(3u * ((word ^ (word >> 1u)) & 0x55555555u)), OVERLAP);
}

fn measure_bonds(group: u32, part: u32, record: u32) {
  var sums: Field;
  var counts: Counts;
  var bonds = 0u;
  for (var index = part; index < SPANS; index += PARTS) {
    let span = span_of(index);
    let own = measured(word_at(group, span.place));
    for (var entry = span.begin; leads_up(span, entry); entry++) {
      let reversed = select(reversed_lanes(group, entry), 0u, OVERLAP);
      let satisfied = ~(own ^ measured(word_across(group, entry)) ^ reversed);
      if (COUNTED) {
        counts = counted(counts, satisfied);
        bonds++;
      } else {
        let weight = weight_of(group, entry);
        sums = with_signed(sums, satisfied, select(weight, i32(weight != 0), OVERLAP));
      }
    }
  }
  add_lanes(group, record, 0u, add_fields(sums, signed_counts(counts, bonds)));
}

fn measure_sites(group: u32, part: u32, record: u32) {
  var ups: Counts;
  var staggered: Counts;
  var sites = 0u;
  var cosines: Field;
  var sines: Field;
  var fields: Field;
  for (var place = part; place < PLACES; place += PARTS) {
    let word = measured(word_at(group, place));
    let mask = select(0u, 0xffffffffu, is_occupied(group, place));
    ups = counted(ups, word & mask);
    staggered = counted(staggered, select(word, ~word, stagger_at(place) < 0) & mask);
    sites += mask & 1u;
    let wave = wave_at(place) & vec2i(bitcast<i32>(mask));
    cosines = with_signed(cosines, word, wave.x);
    sines = with_signed(sines, word, wave.y);
    fields = with_signed(fields, word, site_field(group, place));
  }
  add_lanes(group, record, 1u, signed_counts(ups, sites));
  if (WHOLE) {
    add_lanes(group, record, 2u, cosines);
    add_lanes(group, record, 3u, sines);
  }
  if (WHOLE && !OVERLAP && STAGGERED_SUM < SUMS) {
    add_lanes(group, record, STAGGERED_SUM, signed_counts(staggered, sites));
  }
  if (!OVERLAP && FIELD_SUM < SUMS) {
    add_lanes(group, record, FIELD_SUM, fields);
  }
}
