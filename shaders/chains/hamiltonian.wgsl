// @needs ./density.wgsl ../distributions/normal.wgsl
// @expects rng_bits rng_density_gradient rng_density_times rng_density_transposed_times RNG_CHAIN_TUNING
// @expects RNG_DENSITY_QUADS rng_density_momentum
// Hamiltonian Monte Carlo. A step is one trajectory, and a substep one leapfrog. Momenta and forces are in the units of a
// matrix that all chains share, whose products src/chains/hamiltonian.ts supplies.

// An error in the energy above this is a divergence, as in Stan.
const RNG_DENSITY_DIVERGENCE = 1000.0;

// The elements beyond the last axis are 0.
alias RngDensityCoordinates = array<vec4f, RNG_DENSITY_QUADS>;

// src/chains/hamiltonian.ts reads this.
struct RngChain {
  log_density: f32,
  scale: f32,
  tries: u32,
  accepted: u32,
  x: RngDensityCoordinates,
  // The moving end of the trajectory. Once that is accepted, this is where it began.
  other: RngDensityCoordinates,
  momentum: RngDensityCoordinates,
  // The force at `x`, if `primed`.
  force: RngDensityCoordinates,
  primed: u32,
  // The leapfrogs of the latest trajectory, and those that are left of it.
  leapfrogs: u32,
  left: u32,
  // The kinetic energy at its start.
  kinetic: f32,
  // Its chance of acceptance, which is -1 if it diverged, and whether it was accepted.
  chance: f32,
  moved: u32,
  trajectories: u32,
  // Those since the last measurement.
  divergences: u32,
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

fn rng_density_plus(a: RngDensityCoordinates, b: RngDensityCoordinates, factor: f32) -> RngDensityCoordinates {
  var sum: RngDensityCoordinates;
  for (var i = 0u; i < RNG_DENSITY_QUADS; i++) {
    sum[i] = a[i] + factor * b[i];
  }
  return sum;
}

fn rng_density_kinetic(momentum: RngDensityCoordinates) -> f32 {
  var squares = vec4f();
  for (var i = 0u; i < RNG_DENSITY_QUADS; i++) {
    squares += momentum[i] * momentum[i];
  }
  return dot(squares, vec4f(0.5));
}

fn rng_density_launch(chain: ptr<function, RngChain>, rng: ptr<function, Rng>, step: f32) {
  let momentum = rng_density_momentum(rng);
  (*chain).kinetic = rng_density_kinetic(momentum);
  (*chain).momentum = rng_density_plus(momentum, (*chain).force, 0.5 * step);
  (*chain).other = (*chain).x;
  // Lengths follow the golden ratio's even sequence. The 64 chains of a workgroup share theirs, so that none waits.
  (*chain).trajectories++;
  let jitter = ((*chain).trajectories + rng_chain_index() / 64u) * 0x9e3779b9u;
  (*chain).leapfrogs = 1u + u32(f32(i32(jitter >> 8u)) * 0x1p-24 * rng_density_tuning.leapfrogs);
  (*chain).left = (*chain).leapfrogs;
}

// Accepts or rejects the end of a trajectory. One that `blew_up` has left the range of f32 on its way.
fn rng_density_land(chain: ptr<function, RngChain>, rng: ptr<function, Rng>, force: RngDensityCoordinates, blew_up: bool) {
  let end = (*chain).other;
  let value = rng_density_unchecked(end);
  let impossible = !blew_up & ((rng_chain_bits(value) == 0xff800000u) | (rng_chain_finite(value) & (value <= -1e38)));
  let error = ((*chain).log_density - value) + (rng_density_kinetic((*chain).momentum) - (*chain).kinetic);
  let sound = !blew_up & !impossible & rng_chain_finite(error) & (error < RNG_DENSITY_DIVERGENCE);
  let accepted = sound & (error < rng_to_exponential(rng_bits(rng)));
  if (accepted) {
    (*chain).other = (*chain).x;
    (*chain).x = end;
    (*chain).force = force;
    (*chain).log_density = value;
  }
  let chance = select(0.0, exp(-max(error, 0.0)), sound);
  let diverged = !sound & !impossible;
  (*chain).chance = select(chance, -1.0, diverged);
  (*chain).moved = u32(accepted);
  (*chain).divergences += u32(diverged);
  rng_density_count(chain, accepted);
  // A trajectory of several leapfrogs that ends where the density is 0 was too long, whatever their size.
  if (RNG_CHAIN_TUNING & !(impossible & ((*chain).leapfrogs > 1u))) {
    rng_density_adapt(chain, rng_density_tuning.searching * (chance - rng_density_tuning.acceptance));
  }
}

fn rng_chain_step(chain: ptr<function, RngChain>, rng: ptr<function, Rng>) -> bool {
  let step = (*chain).scale * rng_density_tuning.step;
  let priming = (*chain).primed == 0u;
  if (!priming & ((*chain).left == 0u)) {
    rng_density_launch(chain, rng, step);
  }
  var next = rng_density_plus((*chain).other, rng_density_times((*chain).momentum), step);
  let escaped = !rng_density_all_finite(next);
  // The user's code never gets a point that is no number. Priming shares its one call of `gradient` with the leapfrog.
  if (priming | escaped) {
    next = (*chain).x;
  }
  let force = rng_density_transposed_times(rng_density_gradient(next));
  if (priming) {
    (*chain).force = force;
    (*chain).primed = 1u;
    return false;
  }
  (*chain).other = next;
  (*chain).left = select((*chain).left - 1u, 0u, escaped);
  let ends = (*chain).left == 0u;
  (*chain).momentum = rng_density_plus((*chain).momentum, force, select(step, 0.5 * step, ends));
  if (ends) {
    rng_density_land(chain, rng, force, escaped);
  }
  return ends;
}

fn rng_density_divergences(chain: ptr<function, RngChain>) -> f32 {
  let count = (*chain).divergences;
  (*chain).divergences = 0u;
  return f32(count);
}
