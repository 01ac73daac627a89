// @needs ../words.wgsl ../states.wgsl ../../../math/wide.wgsl
// @expects Rng pair_terms rng_bits4 MIRRORS MIRRORS_AT
// Clusters of discrete spins, by Wolff's embedding in the form of Kent-Dobias and Sethna (2018). A mirror k takes the state
// s to k - s modulo STATES, and the model lists those that keep every pair. A bond holds, and a site is pinned, with the
// chance 1 - exp(-loss), where the loss is what the logarithm of the weight would lose if that site alone were mirrored.

fn state_at(replica: u32, place: u32) -> u32 {
  return lane_of(word_at(group_of(replica), place), slot_of(replica));
}

fn mirrored(state: u32, mirror: vec4u) -> u32 {
  return (STATES + mirror.x - state) % STATES;
}

fn draw_mirror(rng: ptr<function, Rng>) -> vec4u {
  return vec4u(graph[MIRRORS_AT + rng_multiply_high(rng_bits4(rng).x, MIRRORS)]);
}

fn has_weak_bonds(replica: u32) -> bool {
  return is_weak(state_rule(group_of(replica)));
}

fn holds(rule: StateRule, loss: i32, random: u32) -> bool {
  return (loss > 0) & (random >> 1u >= factors_for(rule, vec4i(loss)).x);
}

fn is_pinned(replica: u32, mirror: vec4u, place: u32, random: u32) -> bool {
  let group = group_of(replica);
  let rule = state_rule(group);
  let own = state_at(replica, place);
  let logs = site_logs(rule, site_field(group, place), vec2u(own, mirrored(own, mirror)).xyxx);
  return holds(rule, logs.x - logs.y, random);
}

fn bond_holds(replica: u32, mirror: vec4u, place: u32, entry: u32, random: u32) -> bool {
  let group = group_of(replica);
  let rule = state_rule(group);
  let own = state_at(replica, place);
  let other = lane_of(word_across(group, entry) ^ reversed_lanes(group, entry), slot_of(replica));
  let pairs = pair_terms(weight_of(group, entry), vec2u(own, mirrored(own, mirror)).xyxx, vec4u(other));
  return holds(rule, pair_logs(rule, vec4i(pairs.x - pairs.y)).x, random);
}

// No other invocation may write to the same word.
fn flip_spin(replica: u32, mirror: vec4u, place: u32) {
  let own = state_at(replica, place);
  spins[place * GROUPS + group_of(replica)] ^= (own ^ mirrored(own, mirror)) << (BITS * slot_of(replica));
}
