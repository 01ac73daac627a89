// @needs ./density.wgsl ../distributions/normal.wgsl
// @expects rng_density_drift rng_density_gradient rng_density_pull
// Hamiltonian Monte Carlo. A step is one trajectory, and a substep one leapfrog. Momenta and forces are in the units of a
// matrix that all chains share, whose products are in blocks.wgsl or are written by src/chains/hamiltonian.ts.

// An error in the energy above this is a divergence, as in Stan.
const RNG_DENSITY_DIVERGENCE = 1000.0;

// The share of trajectories whose leapfrogs are 2 to 16 times shorter. The usual ones can neither enter nor leave a region
// where the density is much steeper than elsewhere, such as the far tail of a scale parameter.
const RNG_DENSITY_CAREFUL = 0.2;

struct RngTrajectory {
  // Whether the force at the chain's point is known.
  primed: u32,
  // The leapfrogs of the latest trajectory, and those that are left of it.
  leapfrogs: u32,
  left: u32,
  // The kinetic energy at its start.
  kinetic: f32,
  // Its chance of acceptance, or -1 if that says nothing of the step, and whether it was accepted.
  chance: f32,
  moved: u32,
  trajectories: u32,
  // Those since the last window of the warm-up or the last measurement.
  divergences: u32,
  // The length of the latest one's leapfrogs, and whether that was shortened.
  step: f32,
  careful: u32,
}

// src/chains/hamiltonian.ts reads this. The elements beyond the last axis are 0.
struct RngStoredChain {
  head: RngChain,
  x: array<f32, 4 * RNG_DENSITY_QUADS>,
  other: array<vec4f, RNG_DENSITY_QUADS>,
  momentum: array<vec4f, RNG_DENSITY_QUADS>,
  force: array<vec4f, RNG_DENSITY_QUADS>,
  trajectory: RngTrajectory,
}

struct RngDensityTuning {
  // The length of a leapfrog, as a factor on each chain's scale, and the most leapfrogs of a trajectory.
  step: f32,
  leapfrogs: f32,
  acceptance: f32,
  // It is 1 while each chain searches for its own scale, and then 0.
  searching: f32,
}

@group(0) @binding(109) var<uniform> rng_density_tuning: RngDensityTuning;

var<private> rng_trajectory: RngTrajectory;
// The moving end of the trajectory. Once that is accepted, this is where it began.
var<private> rng_density_other: array<f32, 4 * RNG_DENSITY_QUADS>;
var<private> rng_density_momentum: array<vec4f, RNG_DENSITY_QUADS>;
// The force at the chain's point.
var<private> rng_density_force: array<vec4f, RNG_DENSITY_QUADS>;
// The gradient at the trial point. `rng_density_pull` turns it into the force there.
var<private> rng_density_slopes: array<f32, 4 * RNG_DENSITY_QUADS>;

fn rng_density_slopes4(quad: u32) -> vec4f {
  let at = 4u * quad;
  return vec4f(rng_density_slopes[at], rng_density_slopes[at + 1u], rng_density_slopes[at + 2u], rng_density_slopes[at + 3u]);
}

fn rng_density_set_slopes4(quad: u32, slopes: vec4f) {
  for (var i = 0u; i < 4u; i++) {
    rng_density_slopes[4u * quad + i] = slopes[i];
  }
}

fn rng_density_shift(quad: u32, change: vec4f) {
  for (var i = 0u; i < 4u; i++) {
    rng_density_other[4u * quad + i] += change[i];
  }
}

fn rng_chain_load(chain: ptr<function, RngChain>, index: u32) {
  rng_density_load(chain, index);
  rng_trajectory = rng_chain_states[index].trajectory;
  for (var quad = 0u; quad < rng_density_end(RNG_DENSITY_QUADS); quad++) {
    // Private variables begin as 0.
    rng_density_shift(quad, rng_chain_states[index].other[quad]);
    rng_density_momentum[quad] = rng_chain_states[index].momentum[quad];
    rng_density_force[quad] = rng_chain_states[index].force[quad];
  }
}

fn rng_chain_store(chain: ptr<function, RngChain>, index: u32) {
  rng_density_store(chain, index);
  rng_chain_states[index].trajectory = rng_trajectory;
  for (var quad = 0u; quad < rng_density_end(RNG_DENSITY_QUADS); quad++) {
    let at = 4u * quad;
    let other = vec4f(rng_density_other[at], rng_density_other[at + 1u], rng_density_other[at + 2u], rng_density_other[at + 3u]);
    rng_chain_states[index].other[quad] = other;
    rng_chain_states[index].momentum[quad] = rng_density_momentum[quad];
    rng_chain_states[index].force[quad] = rng_density_force[quad];
  }
}

fn rng_density_launch(rng: ptr<function, Rng>, usual: f32) {
  let place = rng_to_open_uniform(rng_bits(rng)) / RNG_DENSITY_CAREFUL;
  let step = usual * select(1.0, exp2(-1.0 - 3.0 * place), place < 1.0);
  rng_trajectory.step = step;
  rng_trajectory.careful = u32(place < 1.0);
  rng_trajectory.kinetic = 0.0;
  for (var quad = 0u; quad < rng_density_end(RNG_DENSITY_QUADS); quad++) {
    let momentum = select(vec4f(), rng_normal4(rng), 4u * quad + vec4u(0u, 1u, 2u, 3u) < vec4u(RNG_DIMENSION));
    rng_trajectory.kinetic += 0.5 * dot(momentum, momentum);
    rng_density_momentum[quad] = momentum + 0.5 * step * rng_density_force[quad];
  }
  for (var i = 0u; i < rng_density_end(RNG_DIMENSION); i++) {
    rng_density_other[i] = rng_density_x[i];
  }
  // Lengths follow the golden ratio's even sequence. The 64 chains of a workgroup share theirs, so that none waits.
  rng_trajectory.trajectories++;
  let jitter = (rng_trajectory.trajectories + rng_chain_index() / 64u) * 0x9e3779b9u;
  rng_trajectory.leapfrogs = 1u + u32(f32(i32(jitter >> 8u)) * 0x1p-24 * rng_density_tuning.leapfrogs);
  rng_trajectory.left = rng_trajectory.leapfrogs;
}

fn rng_density_keep_force() {
  for (var quad = 0u; quad < rng_density_end(RNG_DENSITY_QUADS); quad++) {
    rng_density_force[quad] = rng_density_slopes4(quad);
  }
}

// Accepts or rejects the trial point as the end of a trajectory. One that `blew_up` has left the range of f32 on its way.
fn rng_density_land(chain: ptr<function, RngChain>, rng: ptr<function, Rng>, kinetic: f32, blew_up: bool) {
  let value = rng_density_unchecked();
  // An overflow may also give minus infinity, but not at a sound speed.
  let calm = !blew_up & rng_chain_finite(kinetic) & (kinetic - rng_trajectory.kinetic < RNG_DENSITY_DIVERGENCE);
  let impossible = calm & ((rng_chain_bits(value) == 0xff800000u) | (rng_chain_finite(value) & (value <= -1e38)));
  let error = ((*chain).log_density - value) + (kinetic - rng_trajectory.kinetic);
  let sound = !blew_up & rng_chain_finite(error) & (error < RNG_DENSITY_DIVERGENCE);
  let accepted = sound & (error < rng_to_exponential(rng_bits(rng)));
  if (accepted) {
    for (var i = 0u; i < rng_density_end(RNG_DIMENSION); i++) {
      rng_density_other[i] = rng_density_x[i];
    }
    rng_density_move(chain, value);
    rng_density_keep_force();
  }
  let chance = select(0.0, exp(-max(error, 0.0)), sound);
  // A trajectory of several leapfrogs that ends where the density is 0 was too long, whatever their size.
  let telling = (rng_trajectory.careful == 0u) & (!impossible | (rng_trajectory.leapfrogs == 1u));
  rng_trajectory.chance = select(-1.0, chance, telling);
  rng_trajectory.moved = u32(accepted);
  rng_trajectory.divergences += u32(!sound & !impossible);
  rng_density_count(chain, accepted);
  if (telling & (rng_density_tuning.searching != 0.0)) {
    rng_density_adapt(chain, chance - rng_density_tuning.acceptance);
  }
}

fn rng_chain_step(chain: ptr<function, RngChain>, rng: ptr<function, Rng>) -> bool {
  let priming = rng_trajectory.primed == 0u;
  if (!priming & (rng_trajectory.left == 0u)) {
    rng_density_launch(rng, (*chain).scale * rng_density_tuning.step);
  }
  let step = rng_trajectory.step;
  rng_density_drift(step);
  var size = 0.0;
  for (var i = 0u; i < rng_density_end(RNG_DIMENSION); i++) {
    size += 0x1p-8 * rng_density_other[i];
  }
  let escaped = !rng_chain_finite(size);
  // The user's code never gets a point that is no number. Priming shares its one call of `gradient` with the leapfrog.
  for (var i = 0u; i < rng_density_end(RNG_DIMENSION); i++) {
    rng_density_trial[i] = select(rng_density_other[i], rng_density_x[i], priming | escaped);
  }
  // A divergence may have left no number beyond the last axis.
  rng_density_set_slopes4(RNG_DENSITY_QUADS - 1u, vec4f());
  rng_density_gradient();
  rng_density_pull();
  if (priming) {
    rng_density_keep_force();
    rng_trajectory.primed = 1u;
    return false;
  }
  rng_trajectory.left = select(rng_trajectory.left - 1u, 0u, escaped);
  let ends = rng_trajectory.left == 0u;
  var kinetic = 0.0;
  for (var quad = 0u; quad < rng_density_end(RNG_DENSITY_QUADS); quad++) {
    let momentum = rng_density_momentum[quad] + select(step, 0.5 * step, ends) * rng_density_slopes4(quad);
    rng_density_momentum[quad] = momentum;
    kinetic += 0.5 * dot(momentum, momentum);
  }
  if (ends) {
    rng_density_land(chain, rng, kinetic, escaped);
  }
  return ends;
}

fn rng_density_divergences(chain: ptr<function, RngChain>) -> f32 {
  let count = rng_trajectory.divergences;
  rng_trajectory.divergences = 0u;
  return f32(count);
}
