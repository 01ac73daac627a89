// @needs ../math/float.wgsl
// How a law reports trouble. The host turns either fault into an error before any result is read.

// A rejection loop that accepts at least every other try gives up after this many: once in 2^96 values.
const RNG_TRIES = 96u;

// Returns `valid`, and raises a fault if it is false.
fn rng_require(valid: bool) -> bool {
  if (!valid) {
    rng_fault(RNG_FAULT_PARAMETER);
  }
  return valid;
}

fn rng_require_accepted(accepted: bool) {
  if (!accepted) {
    rng_fault(RNG_FAULT_EXHAUSTED);
  }
}
