// @needs ../round.wgsl
// @expects energy rng_nested_advance rng_nested_along rng_nested_bounced rng_nested_folded rng_nested_land
// @expects rng_nested_launch rng_nested_load_momentum rng_nested_loaded rng_nested_point rng_nested_scattered
// @expects rng_nested_start_momentum rng_nested_store_momentum rng_nested_stored RNG_NESTED_MOMENTUM_QUADS
// @expects RNG_NESTED_QUADS RNG_NESTED_STARTING
// A walk in a box whose walls are mirrors. A sweep is a launch, RNG_NESTED_STEPS steps and a landing, which the file of each
// walk declares. src/nested/axes.ts applies the functions of four axes to all of them, without the 4 in their names.

alias RngNestedVector = array<vec4f, RNG_NESTED_QUADS>;

// The state of one walker. src/nested/box.ts knows its size, and reads `trial` after a failure.
struct RngChain {
  trial: RngNestedVector,
  x: RngNestedVector,
  velocity: RngNestedVector,
  // What a pilot reports of each axis.
  report: RngNestedVector,
  // It has one element unless the refresh is partial.
  momentum: array<vec4f, RNG_NESTED_MOMENTUM_QUADS>,
  rank: RngNestedRank,
  // A uniform for the choice of parents; the sweeps that were accepted; and those that the tuning counts as good.
  tally: vec4f,
  trial_energy: f32,
  jitter: f32,
  // Steps of this sweep: all, and those that ended above the ceiling.
  steps: u32,
  outside: u32,
  walking: u32,
}

// The walls stand at the nearest floats within the ends.
struct RngNestedBox {
  low: RngNestedVector,
  high: RngNestedVector,
}

@group(0) @binding(109) var<uniform> rng_nested_walls: RngNestedBox;
@group(0) @binding(110) var<uniform> rng_nested_steps: RngNestedVector;
var<private> rng_nested_box: RngNestedBox;
var<private> rng_nested_step: RngNestedVector;

fn rng_nested_along4(quad: u32, a: vec4f, b: vec4f, factor: f32) -> vec4f {
  return a + factor * b;
}

fn rng_nested_scaled4(quad: u32, a: vec4f, factor: f32) -> vec4f {
  return factor * a;
}

fn rng_nested_product4(quad: u32, a: vec4f, b: vec4f) -> vec4f {
  return a * b;
}

fn rng_nested_uniforms4(quad: u32, rng: ptr<function, Rng>) -> vec4f {
  return rng_nested_signed(rng_bits4(rng));
}

fn rng_nested_normals4(quad: u32, rng: ptr<function, Rng>) -> vec4f {
  return rng_normal4(rng);
}

fn rng_nested_inside4(quad: u32, x: vec4f) -> vec4f {
  return min(max(x, rng_nested_box.low[quad]), rng_nested_box.high[quad]);
}

fn rng_nested_scattered4(quad: u32, rng: ptr<function, Rng>) -> vec4f {
  let low = rng_nested_box.low[quad];
  return rng_nested_inside4(quad, low + (rng_nested_box.high[quad] - low) * rng_to_open_uniform4(rng_bits4(rng)));
}

// A place that is beyond a wall by less than a width, mirrored in it.
fn rng_nested_folded4(quad: u32, x: vec4f) -> vec4f {
  let wall = rng_nested_inside4(quad, x);
  return wall + (wall - x);
}

// The velocity after that reflection.
fn rng_nested_bounced4(quad: u32, velocity: vec4f, x: vec4f) -> vec4f {
  return select(velocity, -velocity, x != rng_nested_inside4(quad, x));
}

fn rng_nested_loaded4(quad: u32, at: u32) -> vec4f {
  return rng_nested_read(at + quad);
}

fn rng_nested_stored4(quad: u32, value: vec4f, at: u32) -> vec4f {
  rng_nested_write(at + quad, value);
  return value;
}

fn rng_nested_energy(x: RngNestedVector) -> f32 {
  return rng_nested_checked(f32(energy(rng_nested_point(x))));
}

// Moves the trial point, and mirrors it and the velocity in the walls.
fn rng_nested_fly(chain: ptr<function, RngChain>, displacement: RngNestedVector) {
  let beyond = rng_nested_along((*chain).trial, displacement, 1.0);
  (*chain).velocity = rng_nested_bounced((*chain).velocity, beyond);
  (*chain).trial = rng_nested_folded(beyond);
}

fn rng_chain_prepare(chain: ptr<function, RngChain>) {
  rng_nested_round = rng_nested_given;
  rng_nested_box = rng_nested_walls;
  rng_nested_step = rng_nested_steps;
  if (!RNG_NESTED_STARTING && (*chain).walking == 0u) {
    (*chain).walking = 1u;
    (*chain).rank = rng_nested_read_rank();
    (*chain).tally = vec4f();
    (*chain).report = RngNestedVector();
    (*chain).x = rng_nested_loaded(2u);
    rng_nested_load_momentum(chain);
  }
}

// Writes the walker's row. A pilot's position is not needed, so its report goes there.
fn rng_chain_observe(chain: ptr<function, RngChain>) -> u32 {
  var x = (*chain).x;
  if (!RNG_NESTED_STARTING && f32(rng_chain_index()) >= rng_nested_round.clones) {
    x = (*chain).report;
  }
  rng_nested_write_rank((*chain).rank);
  rng_nested_write(1u, (*chain).tally);
  _ = rng_nested_stored(x, 2u);
  rng_nested_store_momentum(chain);
  (*chain).walking = 0u;
  return 0u;
}

// A point of the prior. The host adds its kinetic energy to its level, once it has chosen the limit of that.
fn rng_chain_start(chain: ptr<function, RngChain>, rng: ptr<function, Rng>) -> bool {
  let words = rng_bits4(rng);
  (*chain).trial = rng_nested_scattered(rng);
  (*chain).x = (*chain).trial;
  let value = rng_nested_energy((*chain).trial);
  (*chain).rank = RngNestedRank(value, rng_to_exponential(words.x), value, rng_nested_in_ball(words.y));
  (*chain).tally = vec4f(rng_to_uniform(words.z), 0.0, 0.0, 0.0);
  rng_nested_start_momentum(chain, rng);
  _ = rng_chain_observe(chain);
  return true;
}

fn rng_chain_step(chain: ptr<function, RngChain>, rng: ptr<function, Rng>) -> bool {
  if ((*chain).steps == 0u) {
    let words = rng_bits4(rng);
    (*chain).rank.key = rng_nested_new_key((*chain).rank.level, words.x);
    (*chain).jitter = rng_nested_jitter(words.y);
    (*chain).tally.x = rng_to_uniform(words.z);
    (*chain).trial = (*chain).x;
    rng_nested_launch(chain, rng, words.w);
  }
  let last = select(RNG_NESTED_STEPS, (*chain).steps + 1u, rng_nested_cramped());
  loop {
    rng_nested_advance(chain);
    (*chain).steps++;
    continuing { break if ((*chain).steps == last) | (rng_chain_failure.x != 0u); }
  }
  let complete = ((*chain).steps == RNG_NESTED_STEPS) & (rng_chain_failure.x == 0u);
  if (complete) {
    rng_nested_land(chain);
    (*chain).steps = 0u;
  }
  return complete;
}
