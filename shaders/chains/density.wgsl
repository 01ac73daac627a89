// @needs ./axes.wgsl ./bounds.wgsl ../distributions/words.wgsl
// @expects Rng log_density rng_bits rng_density_map rng_density_point rng_density_unmap
// @expects rng_chain_states rng_to_open_uniform
// What all updates of a density share. Each declares `RngStoredChain`, which begins with `head` and `x`.
// src/chains/axis-code.ts writes the functions that depend on the bounds and on the user's type of point.

const RNG_DENSITY_NOT_FINITE = 3u;
const RNG_DENSITY_RAN_AWAY = 4u;
const RNG_DENSITY_NO_START = 5u;
const RNG_DENSITY_START_TRIES = 10000u;

// src/chains/states.ts reads and writes this.
struct RngChain {
  log_density: f32,
  // This chain's step size, as a factor on the shared matrix.
  scale: f32,
  // The proposals since the last window of the warm-up or the last measurement, and how many were accepted.
  tries: u32,
  accepted: u32,
}

// The chain's point.
var<private> rng_density_x: array<f32, RNG_DIMENSION>;

// For each axis: the lower end and the width of the start.
@group(0) @binding(106) var<uniform> rng_density_start: array<vec4f, RNG_DIMENSION>;

fn rng_density_load(chain: ptr<function, RngChain>, index: u32) {
  *chain = rng_chain_states[index].head;
  for (var i = 0u; i < rng_density_end(RNG_DIMENSION); i++) {
    rng_density_x[i] = rng_chain_states[index].x[i];
  }
}

fn rng_density_store(chain: ptr<function, RngChain>, index: u32) {
  rng_chain_states[index].head = *chain;
  for (var i = 0u; i < rng_density_end(RNG_DIMENSION); i++) {
    rng_chain_states[index].x[i] = rng_density_x[i];
  }
}

// The log density at the trial point, in the chains' coordinates. It may be no number.
fn rng_density_unchecked() -> f32 {
  let log_jacobian = rng_density_map();
  return f32(log_density(rng_density_point())) + log_jacobian;
}

// The same, checked; `size` is a sum of the point's coordinates. A chain that fails moves there, so that the error can name it.
fn rng_density_checked(size: f32) -> f32 {
  rng_chain_require(rng_chain_finite(size), RNG_DENSITY_RAN_AWAY, 0u, 0.0);
  let value = rng_density_unchecked();
  let minus_infinity = rng_chain_bits(value) == 0xff800000u;
  rng_chain_require(rng_chain_finite(value) | minus_infinity, RNG_DENSITY_NOT_FINITE, 0u, value);
  return select(value, RNG_IMPOSSIBLE, minus_infinity);
}

fn rng_density_move(chain: ptr<function, RngChain>, value: f32) {
  (*chain).log_density = value;
  if (RNG_DENSITY_ROLLED) {
    for (var i = 0u; i < rng_density_end(RNG_DIMENSION); i++) {
      rng_density_x[i] = rng_density_trial[i];
    }
  } else {
    rng_density_x = rng_density_trial;
  }
}

fn rng_chain_start(chain: ptr<function, RngChain>, rng: ptr<function, Rng>) -> bool {
  // The unknown zero keeps the generator from being compiled once for each axis.
  for (var i = 0u; i < RNG_DIMENSION + rng_chain_work.zero; i++) {
    rng_density_trial[i] = rng_density_start[i].x + rng_density_start[i].y * rng_to_open_uniform(rng_bits(rng));
  }
  rng_density_unmap();
  let value = rng_density_checked(0.0);
  let possible = value > -1e38;
  let tries = (*chain).tries + 1u;
  rng_chain_require(possible | (tries < RNG_DENSITY_START_TRIES), RNG_DENSITY_NO_START, tries, 0.0);
  rng_density_move(chain, value);
  (*chain).scale = 1.0;
  (*chain).tries = select(tries, 0u, possible);
  return possible;
}

fn rng_density_count(chain: ptr<function, RngChain>, accepted: bool) {
  // Both counts are halved long before they could wrap.
  let halving = (*chain).tries >> 30u;
  (*chain).tries = ((*chain).tries >> halving) + 1u;
  (*chain).accepted = ((*chain).accepted >> halving) + u32(accepted);
}

// One step of a Robbins-Monro search for the scale at which `excess` is 0 on average. Its gain falls until the host next
// resets the counts.
fn rng_density_adapt(chain: ptr<function, RngChain>, excess: f32) {
  let gain = inverseSqrt(1.0 + 0.125 * f32(i32((*chain).tries)));
  (*chain).scale = max((*chain).scale * exp(gain * excess), 1e-30);
}

fn rng_density_acceptance(chain: ptr<function, RngChain>) -> f32 {
  let share = f32((*chain).accepted) / f32((*chain).tries);
  (*chain).tries = 0u;
  (*chain).accepted = 0u;
  return share;
}
