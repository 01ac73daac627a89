// @needs ./bytes.wgsl ./states.wgsl
// @expects Rng rng_bits4
// The heat bath of any discrete model. An item is a word.

fn update_item(rng: ptr<function, Rng>, group: u32, place: u32) {
  let rule = state_rule(group);
  let field = site_field(group, place);
  var sums = local_field(group, place);
  var highest = vec4i(-0x7fffffff);
  for (var state = 0u; state < STATES; state++) {
    sums[state] = pair_logs(rule, sums[state]) + site_logs(rule, field, vec4u(state)).x;
    highest = max(highest, sums[state]);
  }
  // Each sum becomes the total weight of the states up to its own, which must stay below 2^32.
  var total = vec4u();
  for (var state = 0u; state < STATES; state++) {
    total += factors_for(rule, highest - sums[state]) >> vec4u(firstLeadingBit(STATES));
    sums[state] = bitcast<vec4i>(total);
  }
  let level = high_words(rng_bits4(rng), total);
  var chosen = vec4u();
  for (var state = 0u; state < STATES; state++) {
    chosen += vec4u(bitcast<vec4u>(sums[state]) <= level);
  }
  store_states(group, place, chosen);
}
