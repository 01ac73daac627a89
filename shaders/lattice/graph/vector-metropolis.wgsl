// @needs ./vector-energies.wgsl ./vector-step.wgsl
// @expects rng_to_open_uniform
// The reach follows the pull, which does not depend on the spin itself; about half the steps pass. A well of the spin's own
// energy can have a twin at the opposite z, so one step in eight starts from there.

fn update_item(rng: ptr<function, Rng>, group: u32, place: u32) {
  let rule = vector_rule(group);
  let pull = pull_on(rule, group, place);
  let own = vector_at(group, place);
  let random = rng_bits4(rng);
  let start = select(own, own * vec4f(1.0, 1.0, -1.0, 1.0), (rule.own > 0.0) & (random.y < 0x20000000u));
  let offered = stepped(rng, random.zw, start, 2.0 * inverseSqrt(0.25 + f32(COMPONENTS - 1u) * (length(pull) + 2.0 * abs(rule.own))));
  let gain = dot(pull, offered - own) + rule.own * (own_term(offered) - own_term(own));
  store_vector(group, place, select(own, offered, rng_log(rng_to_open_uniform(random.x)) < gain));
}
