// @needs ./bounds.wgsl ../distributions/words.wgsl ../runner/chain.wgsl
// @expects Rng RngChain RngDensityCoordinates log_density rng_density_all_finite rng_density_log_jacobian
// @expects rng_density_point rng_density_scatter
// What all updates of a density share. Each declares `RngChain`, which begins as src/chains/states.ts says, and
// `RngDensityCoordinates`. src/chains/axis-code.ts writes the functions that go through the axes.

// What `log_density` returns where the density is 0. Anything at or below -1e38 means the same.
const RNG_IMPOSSIBLE = -3e38f;

const RNG_DENSITY_NOT_FINITE = 3u;
const RNG_DENSITY_RAN_AWAY = 4u;
const RNG_DENSITY_NO_START = 5u;
const RNG_DENSITY_START_TRIES = 10000u;

// For each axis: the lower end and the width of the start.
@group(0) @binding(106) var<uniform> rng_density_start: array<vec4f, RNG_DIMENSION>;

// The log density in the chains' coordinates, which may be no number.
fn rng_density_unchecked(x: RngDensityCoordinates) -> f32 {
  return f32(log_density(rng_density_point(x))) + rng_density_log_jacobian(x);
}

// The same, checked. A chain that fails stays at the point, so that the error can name it.
fn rng_density_at(x: RngDensityCoordinates) -> f32 {
  rng_chain_require(rng_density_all_finite(x), RNG_DENSITY_RAN_AWAY, 0u, 0.0);
  let value = rng_density_unchecked(x);
  let minus_infinity = rng_chain_bits(value) == 0xff800000u;
  rng_chain_require(rng_chain_finite(value) | minus_infinity, RNG_DENSITY_NOT_FINITE, 0u, value);
  return select(value, RNG_IMPOSSIBLE, minus_infinity);
}

fn rng_chain_start(chain: ptr<function, RngChain>, rng: ptr<function, Rng>) -> bool {
  let x = rng_density_scatter(rng);
  let value = rng_density_at(x);
  let possible = value > -1e38;
  let tries = (*chain).tries + 1u;
  rng_chain_require(possible | (tries < RNG_DENSITY_START_TRIES), RNG_DENSITY_NO_START, tries, 0.0);
  (*chain).log_density = value;
  (*chain).scale = 1.0;
  (*chain).tries = select(tries, 0u, possible);
  (*chain).x = x;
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
