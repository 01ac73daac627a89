// @needs ../runner/chain.wgsl
// @expects RNG_DENSITY_ROLLED RNG_DIMENSION
// The points at which a user's density is evaluated, and the loops over their axes.

// What `log_density` returns where the density is 0. Anything at or below -1e38 means the same.
const RNG_IMPOSSIBLE = -3e38f;

const RNG_DENSITY_QUADS = (u32(RNG_DIMENSION) + 3u) / 4u;

// The point to evaluate, in the chains' coordinates; and in the user's, if any axis has bounds.
var<private> rng_density_trial: array<f32, RNG_DIMENSION>;
var<private> rng_density_mapped: array<f32, RNG_DIMENSION>;

// The end of a loop over axes. Compilers unroll short ones, which keeps points in registers. They would also unroll long
// ones, and copies of whole arrays, and take minutes over it. So where points are ROLLED, loops get an unknown end, and no array is copied whole.
fn rng_density_end(count: u32) -> u32 {
  return select(count, count + rng_chain_work.zero, RNG_DENSITY_ROLLED);
}
