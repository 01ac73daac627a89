// @fallback
// @needs ./rule.wgsl ../storage/vector-neighbours.wgsl
// @expects Rng next_spin
// Unit vectors. A phase is a colour, and an item is two sites of a row, of which at most one has that colour.
// The rule declares `next_spin`, which gets the pull of turns.wgsl.

// Beta times the coupling, beta times the field, and the reach of a Metropolis step. Multigrid brings its own.
alias Rule = vec4f;

const ROW_PAIRS = (SIDES.x + 1u) / 2u;

fn update_item(rng: ptr<function, Rng>, replica: u32, colour: u32, item: u32) {
  var position = position_in_row(item % ROW_PAIRS * 2u, item / ROW_PAIRS);
  position.x += u32(colour_of(position) != colour);
  if ((position.x < SIDES.x) & (colour_of(position) == colour)) {
    let address = address_of(replica, position);
    let rule = rule_of(replica);
    let around = sum_of_spins(addresses_ahead(address, position)) + sum_of_spins(addresses_behind(address, position));
    // Normalizing keeps rounding errors from adding up.
    set_spin(address, normalize(next_spin(rng, spin_at(address), rule.x * around + vec3f(rule.y, 0.0, 0.0), rule.z)));
  }
}
