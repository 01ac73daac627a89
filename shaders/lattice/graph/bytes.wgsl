// @needs ./words.wgsl
// @expects pair_terms STATES
// Sums over spins of up to 256 states, for the four lanes of a word at once.

// For each state: the sum of the pairs, if the place took it.
alias Field = array<vec4i, STATES>;

fn states_in(word: u32) -> vec4u {
  return (vec4u(word) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(0xffu);
}

fn store_states(group: u32, place: u32, states: vec4u) {
  spins[place * GROUPS + group] = dot(states, vec4u(1u, 0x100u, 0x10000u, 0x1000000u)) & USED_BITS;
}

fn add_fields(a: Field, b: Field) -> Field {
  var sums = a;
  for (var state = 0u; state < STATES; state++) {
    sums[state] += b[state];
  }
  return sums;
}

fn field_over(group: u32, span: Span) -> Field {
  var sums: Field;
  for (var entry = span.begin; entry < span.end; entry++) {
    let others = states_in(word_across(group, entry));
    let weight = weight_of(group, entry);
    for (var state = 0u; state < STATES; state++) {
      sums[state] += pair_terms(weight, vec4u(state), others);
    }
  }
  return sums;
}
