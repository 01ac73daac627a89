// @needs ./bits.wgsl ./states.wgsl
// @expects Rng rng_bits4 HEAT_BATH
// Heat bath or Metropolis for two-state spins with any couplings. An item is a word, and each lane has a uniform of its own.

fn update_item(rng: ptr<function, Rng>, group: u32, place: u32) {
  let rule = state_rule(group);
  let logs = site_logs(rule, site_field(group, place), vec4u(0u, 1u, 0u, 0u));
  let word = word_at(group, place);
  var pairs = local_field(group, place);
  var flips = 0u;
  var quad = 0u;
  loop {
    let rising = 2 * pair_logs(rule, pairs[0]) + (logs.y - logs.x);
    let gains = select(rising, -rising, quad_of(word, quad));
    let glauber = vec4(HEAT_BATH) | are_free(pairs[0], gains);
    let flipped = accepted(factors_for(rule, gains), gains > vec4i(), glauber, rng_bits4(rng));
    flips |= dot(vec4u(flipped), vec4u(1u, 2u, 4u, 8u)) << (4u * quad);
    // The sums move up, since an array with a variable index would leave the registers.
    for (var later = 1u; later < QUADS; later++) {
      pairs[later - 1u] = pairs[later];
    }
    quad++;
    continuing { break if quad == QUADS; }
  }
  spins[place * GROUPS + group] = word ^ (flips & USED_BITS);
}
