// @needs ./bytes.wgsl ./states.wgsl ../../math/wide.wgsl
// @expects Rng rng_bits4
// Metropolis for any discrete model: each lane is offered one of its other states. An item is a word.

// What the pairs gain by the move.
fn pair_gains(group: u32, place: u32, own: vec4u, offered: vec4u) -> vec4i {
  var gains = vec4i();
  if (AT_HUBS) {
    var sums = local_field(group, place);
    for (var state = 0u; state < STATES; state++) {
      gains += sums[state] * (vec4i(offered == vec4u(state)) - vec4i(own == vec4u(state)));
    }
  } else {
    let row = row_of(place);
    for (var entry = row.begin; entry < row.end; entry++) {
      let others = states_in(word_across(group, entry));
      let weight = weight_of(group, entry);
      gains += pair_terms(weight, offered, others) - pair_terms(weight, own, others);
    }
  }
  return gains;
}

fn update_item(rng: ptr<function, Rng>, group: u32, place: u32) {
  let rule = state_rule(group);
  let field = site_field(group, place);
  let own = states_in(word_at(group, place));
  let offered = (own + 1u + rng_multiply_high4(rng_bits4(rng), STATES - 1u)) % STATES;
  let pairs = pair_gains(group, place, own, offered);
  let gains = pair_logs(rule, pairs) + site_logs(rule, field, offered) - site_logs(rule, field, own);
  let glauber = vec4(STATES == 2u) & are_free(pairs, gains);
  store_states(group, place, select(own, offered, accepted(factors_for(rule, gains), gains > vec4i(), glauber, rng_bits4(rng))));
}
