// @needs ./reals.wgsl ./local-field.wgsl ../fields/draws.wgsl
// @expects rng_to_open_uniform OMEGA
// The local updates of a real field, by the samplers of the grid. OMEGA is Adler's parameter, which is 1 for the heat bath
// and 0 for Metropolis.

fn update_item(rng: ptr<function, Rng>, group: u32, place: u32) {
  let rule = vector_rule(group);
  let bonds = rule.bond * local_field(group, place).xy;
  let own = vector_at(group, place).xxxx;
  // Beta times the coefficients of φ² and φ⁴ in the site's own energy, and the slope of the rest at its present value.
  let square = -rule.own * SQUARE;
  let quartic = -rule.own * LAMBDA;
  let force = bonds.x + field_pull(rule, group, place).x;
  let stiffness = square + 0.5 * bonds.y;
  var next: vec4f;
  if (OMEGA == 0.0) {
    let random = rng_bits4(rng);
    // Where a site can have two wells, one step in four starts from -φ. The reach must not depend on φ.
    let reach = 3.0 * inverseSqrt(max(2.0 * stiffness, -4.0 * stiffness) + 3.0 * sqrt(quartic));
    let change = reach * (2.0 * rng_to_open_uniform(random.x) - 1.0) - select(0.0, 2.0 * own.x, (stiffness < 0.0) & (random.y < 0x40000000u));
    let offered = own.x + change;
    let cost = change * ((offered + own.x) * (quartic * (offered * offered + own.x * own.x) + square) + 0.5 * bonds.y * change - force);
    next = select(own, vec4f(offered), cost < rng_to_exponential(random.z));
  } else if (LAMBDA == 0.0) {
    next = own + adler_step(rng, (force - 2.0 * square * own) * (0.5 / stiffness), vec4f(0.5 / stiffness), OMEGA);
  } else if (OMEGA == 1.0) {
    next = quartic_bath(rng, quartic_law(quartic, vec4f(stiffness), force + bonds.y * own), own);
  } else {
    next = own + quartic_adler_step(rng, quartic_law(quartic, vec4f(stiffness), force + bonds.y * own), own, OMEGA, false);
  }
  store_vector(group, place, next);
}
