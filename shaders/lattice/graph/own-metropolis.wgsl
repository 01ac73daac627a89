// @needs ./vector-step.wgsl
// @expects own_term pair_term rng_to_open_uniform LARGEST_ROW
// Metropolis for a user's vector model. Nothing is known of its scales, so the logarithm of each step's reach is uniform
// over a range that widens with beta. One step in eight starts from the opposite spin, where a second well often lies.

fn update_item(rng: ptr<function, Rng>, group: u32, place: u32) {
  let rule = vector_rule(group);
  let row = row_of(place);
  let own = vector_at(group, place);
  let random = rng_bits4(rng);
  let stiffness = 8.0 * (1.0 + abs(rule.bond) * LARGEST_ROW + abs(rule.own) + abs(rule.field));
  let reach = 2.0 * pow(stiffness, -0.5 * rng_to_open_uniform(random.y << 3u));
  let offered = stepped(rng, random.zw, select(own, -own, random.y < 0x20000000u), reach);
  var pairs = 0.0;
  for (var entry = row.begin; entry < row.end; entry++) {
    let other = vector_at(group, place_in(neighbours[entry]));
    let second = neighbours[entry] >> TAG_SHIFT == 1u;
    let weight = f32(weight_of(group, entry));
    let after = pair_term(weight, select(offered, other, second), select(other, offered, second));
    pairs += after - pair_term(weight, select(own, other, second), select(other, own, second));
  }
  let gain = rule.bond * pairs + dot(field_pull(rule, group, place), offered - own) + rule.own * (own_term(offered) - own_term(own));
  // A gain that is not a number must not just be rejected. The move is made, and the next measurement reports it.
  store_vector(group, place, select(own, offered, !rng_is_finite(gain) | (rng_log(rng_to_open_uniform(random.x)) < gain)));
}
