// @needs ../math/float.wgsl
// @expects RNG_DIMENSION
// The maps from the real line, on which chains move, to an axis with bounds: by the logarithm of the distance from one
// bound, or by the logit of the place between two. src/chains/bounds.ts has the same.

// For each axis: its bounds, and the nearest numbers within them that the user's code may get.
@group(0) @binding(108) var<uniform> rng_density_bounds: array<vec4f, RNG_DIMENSION>;

struct RngMapped {
  x: f32,
  // The derivative of `x`, the logarithm of its size up to a constant, and the derivative of that.
  slope: f32,
  log_jacobian: f32,
  log_jacobian_slope: f32,
}

fn rng_map_above(u: f32, axis: u32) -> RngMapped {
  let bounds = rng_density_bounds[axis];
  let distance = rng_exp(u);
  return RngMapped(max(bounds.x + distance, bounds.z), distance, u, 1.0);
}

fn rng_map_below(u: f32, axis: u32) -> RngMapped {
  let bounds = rng_density_bounds[axis];
  let distance = rng_exp(u);
  return RngMapped(min(bounds.y - distance, bounds.w), -distance, u, 1.0);
}

fn rng_map_between(u: f32, axis: u32) -> RngMapped {
  let bounds = rng_density_bounds[axis];
  let width = bounds.y - bounds.x;
  let odds = rng_exp(-abs(u));
  let share = odds / (1.0 + odds);
  let tanh_half = -sign(u) * rng_expm1(-abs(u)) / (1.0 + odds);
  // The point is measured from the nearest of the ends and the middle, so that it keeps its digits there.
  let outer = select(bounds.y - width * share, bounds.x + width * share, u < 0.0);
  let x = select(outer, 0.5 * (bounds.x + bounds.y) + 0.5 * width * tanh_half, abs(u) < 1.0);
  let log_jacobian = -abs(u) - 2.0 * rng_log1p(odds);
  return RngMapped(clamp(x, bounds.z, bounds.w), width * share * (1.0 - share), log_jacobian, -tanh_half);
}

// The inverses, for the start. The first takes the distance from the one bound, and the second a place from -1 to 1.
fn rng_start_beyond(distance: f32) -> f32 {
  return rng_log(max(distance, RNG_TINY));
}

fn rng_start_between(place: f32) -> f32 {
  let inside = clamp(place, -0.9999999, 0.9999999);
  return rng_log1p(inside) - rng_log1p(-inside);
}
