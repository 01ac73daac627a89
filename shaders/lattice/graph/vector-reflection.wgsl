// @needs ./vector-energies.wgsl ../local/turns.wgsl
// @expects Rng rng_bits4 OWN_ENERGY
// Over-relaxation reflects a spin in its pull. That keeps all of the energy but the spin's own, for which Metropolis decides.

fn update_item(rng: ptr<function, Rng>, group: u32, place: u32) {
  let rule = vector_rule(group);
  let pull = pull_on(rule, group, place);
  let own = vector_at(group, place);
  let square = dot(pull, pull);
  let offered = 2.0 * dot(own, pull) / max(square, NO_PULL) * pull - own;
  var passes = square > NO_PULL;
  if (OWN_ENERGY) {
    passes &= rng_log(rng_to_open_uniform(rng_bits4(rng).x)) < rule.own * (own_term(offered) - own_term(own));
  }
  store_vector(group, place, select(own, offered, passes));
}
