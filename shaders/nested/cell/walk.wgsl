// @needs ./pairs.wgsl
// @expects rng_nested_advance rng_nested_begin rng_nested_end RNG_NESTED_INTERACTING RNG_NESTED_SHEARS
// @expects RNG_NESTED_STARTING RNG_NESTED_STRETCHES RNG_NESTED_SUBSTEP_ROWS RNG_NESTED_VOLUMES
// A walk of particles at constant pressure. A sweep is RNG_NESTED_STEPS steps of the particles, which the file of each
// walk declares, and then moves of the volume, the shear and the stretch. Their order is fixed, so that neighbouring
// invocations stay in step. Each is one pass over the pairs, and a substep does as many of its rows as are sure to fit.

// The last step only sums the energy of the trial side.
const RNG_NESTED_LAST_STEP = RNG_NESTED_STEPS - 1u;
const RNG_NESTED_FIRST_SHEAR = RNG_NESTED_STEPS + RNG_NESTED_VOLUMES;
const RNG_NESTED_FIRST_STRETCH = RNG_NESTED_FIRST_SHEAR + RNG_NESTED_SHEARS;
const RNG_NESTED_PASSES = RNG_NESTED_FIRST_STRETCH + RNG_NESTED_STRETCHES;
const RNG_NESTED_NO_SHAPE = 5u;
// Where the places begin in a row. The velocities follow, if the refresh is partial.
const RNG_NESTED_PLACES = 6u;
const RNG_NESTED_KEPT = RNG_NESTED_ROW - RNG_NESTED_PLACES;

struct RngChain {
  shape: mat3x3f,
  trial_shape: mat3x3f,
  rank: RngNestedRank,
  // A uniform for the choice of parents; the moves of particles that were accepted; and those that the tuning counts as good.
  tally: vec4f,
  // The moves of the volume, the shear and the stretch that were accepted.
  cell_tally: vec3f,
  volume: f32,
  trial_volume: f32,
  // The energy of the rows that have been summed so far.
  trial_energy: f32,
  // Whether the trial cell has passed the tests that need no energy.
  viable: u32,
  // Where the accepted side of the memory begins.
  side: u32,
  // The passes done in this sweep, and the rows done in this pass.
  passes: u32,
  rows: u32,
  walking: u32,
  // The energy as moves of single particles change it.
  running_energy: f32,
  // For trajectories: see flight.wgsl.
  outside: u32,
  speed: f32,
  kick: f32,
  time: f32,
  squares: f32,
}

// The step sizes: of the particles, in units of the cube root of the volume; of ln volume; of the shear; of the stretch.
@group(0) @binding(110) var<uniform> rng_nested_steps: vec4f;
var<private> rng_nested_step: vec4f;

fn rng_nested_trial_side(chain: ptr<function, RngChain>) -> u32 {
  return (*chain).side ^ RNG_NESTED_SIDE;
}

fn rng_nested_level(energy: f32, volume: f32, kinetic: f32) -> f32 {
  return energy + rng_nested_system.pressure * volume + rng_nested_round.max_kinetic * kinetic;
}

// Accepts a trial point if it lies under the ceiling, and returns whether it did.
fn rng_nested_offer(chain: ptr<function, RngChain>, viable: bool, energy: f32, volume: f32, kinetic: f32) -> bool {
  let level = rng_nested_level(energy, volume, kinetic);
  let accepted = viable & rng_nested_allowed(level, (*chain).rank.key);
  if (accepted) {
    (*chain).rank = RngNestedRank(level, (*chain).rank.key, energy, kinetic);
  }
  return accepted;
}

// Where the rows of this substep end, out of `rows`.
fn rng_nested_last_row(chain: ptr<function, RngChain>, rows: u32) -> u32 {
  return min(rows, (*chain).rows + select(RNG_NESTED_SUBSTEP_ROWS, 1u, rng_nested_cramped()));
}

// Adds rows to the trial energy, and says whether that is complete.
fn rng_nested_sum_rows(chain: ptr<function, RngChain>, side: u32, forces: bool) -> bool {
  if (!RNG_NESTED_INTERACTING) {
    return true;
  }
  let cell = rng_nested_cell((*chain).trial_shape, (*chain).trial_volume);
  let last = rng_nested_last_row(chain, RNG_NESTED_TILES);
  loop {
    (*chain).trial_energy += rng_nested_tile_energy(cell, side, (*chain).rows, forces);
    (*chain).rows++;
    continuing { break if (*chain).rows >= last; }
  }
  return last == RNG_NESTED_TILES;
}

// Marks with a 1 which move a pass makes: the volume, the shear or the stretch.
fn rng_nested_cell_move(passes: u32) -> vec3f {
  let from_here = vec3f(vec3u(passes) >= vec3u(RNG_NESTED_STEPS, RNG_NESTED_FIRST_SHEAR, RNG_NESTED_FIRST_STRETCH));
  return from_here - vec3f(from_here.yz, 0.0);
}

// The logarithm of the volume takes a symmetric step, so its weight is V^(N + 1).
fn rng_nested_propose_cell(chain: ptr<function, RngChain>, words: vec4u) {
  let steps = rng_nested_cell_move((*chain).passes) * rng_nested_step.yzw;
  let u = rng_nested_signed(words);
  let edge = vec3f(vec3u(u32(1.5 * (u.w + 1.0) * 0.999999)) == vec3u(0u, 1u, 2u));
  let growth = steps.x * u.x;
  let volume = (*chain).volume + (*chain).volume * rng_expm1(growth);
  var shape = (*chain).shape;
  var viable = (volume < rng_nested_system.max_volume) & (-f32(RNG_NESTED_COUNT + 1u) * growth < rng_to_exponential(words.y));
  if ((*chain).passes >= RNG_NESTED_FIRST_SHEAR) {
    shape = rng_nested_upright(shape * rng_nested_shear(edge, steps.y * u.xyz) * rng_nested_stretch(edge, steps.z * u.x));
    viable = rng_nested_thick(rng_nested_inverse(shape), rng_nested_system.min_height);
  }
  (*chain).viable = u32(viable);
  if (viable) {
    (*chain).trial_shape = shape;
    (*chain).trial_volume = volume;
  }
}

fn rng_nested_settle_cell(chain: ptr<function, RngChain>, energy: f32) {
  if (rng_nested_offer(chain, (*chain).viable != 0u, energy, (*chain).trial_volume, (*chain).rank.kinetic)) {
    (*chain).shape = (*chain).trial_shape;
    (*chain).volume = (*chain).trial_volume;
    (*chain).cell_tally += rng_nested_cell_move((*chain).passes);
  }
}

fn rng_chain_prepare(chain: ptr<function, RngChain>) {
  rng_nested_round = rng_nested_given;
  rng_nested_system = rng_nested_particles;
  rng_nested_step = rng_nested_steps;
  if (!RNG_NESTED_STARTING && (*chain).walking == 0u) {
    *chain = RngChain();
    (*chain).walking = 1u;
    (*chain).rank = rng_nested_read_rank();
    (*chain).volume = rng_nested_read(2u).x;
    (*chain).shape = mat3x3f(rng_nested_read(3u).xyz, rng_nested_read(4u).xyz, rng_nested_read(5u).xyz);
    for (var i = 0u; i < RNG_NESTED_KEPT + rng_chain_work.zero; i++) {
      rng_nested_set(i, rng_nested_read(RNG_NESTED_PLACES + i).xyz);
    }
  }
}

// Writes the walker's row. Loop bounds hold a zero that the compiler cannot know, because unrolled loops compile slowly.
fn rng_chain_observe(chain: ptr<function, RngChain>) -> u32 {
  rng_nested_write_rank((*chain).rank);
  rng_nested_write(1u, (*chain).tally);
  rng_nested_write(2u, vec4f((*chain).volume, (*chain).cell_tally));
  rng_nested_write(3u, vec4f((*chain).shape[0], 0.0));
  rng_nested_write(4u, vec4f((*chain).shape[1], 0.0));
  rng_nested_write(5u, vec4f((*chain).shape[2], 0.0));
  for (var i = 0u; i < RNG_NESTED_KEPT + rng_chain_work.zero; i++) {
    rng_nested_write(RNG_NESTED_PLACES + i, vec4f(rng_nested_get((*chain).side + i), 0.0));
  }
  (*chain).walking = 0u;
  return 0u;
}

// A point of the prior. The host adds its kinetic energy to its level.
fn rng_chain_start(chain: ptr<function, RngChain>, rng: ptr<function, Rng>) -> bool {
  let system = rng_nested_system;
  if ((*chain).rows == 0u) {
    var inverse: mat3x3f;
    var tries = 0u;
    loop {
      inverse = rng_nested_try_inverse(rng, system.min_height);
      tries++;
      continuing { break if rng_nested_thick(inverse, system.min_height) | (tries == 1000u); }
    }
    rng_chain_require(tries < 1000u, RNG_NESTED_NO_SHAPE, 0u, 0.0);
    let words = rng_bits4(rng);
    (*chain).shape = rng_nested_inverse(inverse);
    (*chain).volume = system.max_volume * exp(-rng_to_exponential(words.x) / f32(RNG_NESTED_COUNT + 1u));
    (*chain).trial_shape = (*chain).shape;
    (*chain).trial_volume = (*chain).volume;
    (*chain).trial_energy = 0.0;
    (*chain).rank = RngNestedRank(0.0, rng_to_exponential(words.y), 0.0, rng_nested_in_ball(words.z));
    (*chain).tally.x = rng_to_uniform(words.w);
    for (var i = 0u; i < RNG_NESTED_KEPT + rng_chain_work.zero; i++) {
      let drawn = rng_bits4(rng);
      rng_nested_set(i, select(rng_to_normal4(drawn), rng_to_uniform4(drawn), i < RNG_NESTED_COUNT).xyz);
    }
  }
  let complete = rng_nested_sum_rows(chain, 0u, false);
  if (complete) {
    (*chain).rank.energy = rng_nested_checked((*chain).trial_energy);
    (*chain).rank.level = rng_nested_level((*chain).rank.energy, (*chain).volume, 0.0);
    (*chain).rows = 0u;
    _ = rng_chain_observe(chain);
  }
  return complete;
}

fn rng_chain_step(chain: ptr<function, RngChain>, rng: ptr<function, Rng>) -> bool {
  let of_particles = (*chain).passes < RNG_NESTED_STEPS;
  if ((*chain).rows == 0u) {
    let words = rng_bits4(rng);
    (*chain).trial_shape = (*chain).shape;
    (*chain).trial_volume = (*chain).volume;
    (*chain).trial_energy = 0.0;
    if (of_particles) {
      if ((*chain).passes == 0u) {
        (*chain).rank.key = rng_nested_new_key((*chain).rank.level, words.x);
        (*chain).tally.x = rng_to_uniform(words.y);
      }
      rng_nested_begin(chain, rng, words.zw);
    } else {
      rng_nested_propose_cell(chain, words);
    }
  }
  var complete: bool;
  if ((*chain).passes < RNG_NESTED_LAST_STEP) {
    complete = rng_nested_advance(chain, rng);
  } else {
    complete = rng_nested_sum_rows(chain, (*chain).side ^ select(0u, RNG_NESTED_SIDE, of_particles), false);
  }
  if (complete) {
    let energy = rng_nested_checked((*chain).trial_energy);
    if (of_particles) {
      rng_nested_end(chain, energy);
    } else {
      rng_nested_settle_cell(chain, energy);
    }
    (*chain).rows = 0u;
    (*chain).passes = select((*chain).passes + 1u, 0u, (*chain).passes + 1u == RNG_NESTED_PASSES);
  }
  return complete;
}
