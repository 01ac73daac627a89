// @needs ./density.wgsl
// @expects rng_density_propose RNG_CHAIN_TUNING RNG_DENSITY_BEST_ACCEPTANCE
// Random-walk Metropolis on the user's `log_density`, with the proposal of cube.wgsl or of columns.wgsl.

// What `rng_density_propose` returns once it has set the trial point.
struct RngDensityProposal {
  // A sum that is finite only if the point is.
  size: f32,
  // A uniform word for the acceptance test.
  word: u32,
}

fn rng_chain_step(chain: ptr<function, RngChain>, rng: ptr<function, Rng>) -> bool {
  let proposal = rng_density_propose(chain, rng);
  let value = rng_density_checked(proposal.size);
  let accepted = (value > -1e38) & ((*chain).log_density - value < rng_to_exponential(proposal.word));
  if (accepted | (rng_chain_failure.x != 0u)) {
    rng_density_move(chain, value);
  }
  rng_density_count(chain, accepted);
  if (RNG_CHAIN_TUNING) {
    rng_density_adapt(chain, f32(accepted) - RNG_DENSITY_BEST_ACCEPTANCE);
  }
  return true;
}
