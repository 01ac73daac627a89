// @needs ./karney.wgsl
// Exact normal deviates.

fn law_draw(rng: ptr<function, Rng>) -> u32 {
  return bitcast<u32>(rng_exact_normal(rng));
}
