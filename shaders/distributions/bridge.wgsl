// A Brownian path by bisection (Lévy 1948). The first normals fix its coarse shape, so they should come from the first
// coordinates of a quasi-random point, which are the most evenly spread (Moskowitz and Caflisch 1996).
//
// The caller keeps the path, because llvmpipe copies a whole array each time that a function is given a pointer to it.

// One normal z sets `path[date] = mix(path[before], path[after], weight) + sd * z`.
struct RngBridge {
  date: u32,
  before: u32,
  after: u32,
  weight: f32,
  sd: f32,
}

// What normal number `k` does. After those from 0 to `steps` - 1, in that order, `path[i]` is a standard Brownian motion
// from `path[0]` at the time i / `steps`. The end comes first, and then the odd multiples of each power of two, from the
// largest power down.
fn rng_bridge(k: u32, steps: u32) -> RngBridge {
  let inner = steps - 1u;
  // Of the inner dates, `inner >> level` are multiples of 2^level.
  let guess = (countLeadingZeros(k) - countLeadingZeros(inner)) & 31u;
  let level = (guess - u32((inner >> guess) < k)) & 31u;
  let stride = 1u << level;
  let date = (2u * (k - ((inner >> level) >> 1u)) - 1u) * stride;
  let ahead = min(stride, steps - date);
  let weight = f32(stride) / (f32(stride) + f32(ahead));
  if (k == 0u) {
    return RngBridge(steps, 0u, 0u, 0.0, 1.0);
  }
  return RngBridge(date, date - stride, date + ahead, weight, sqrt(weight * f32(ahead) / f32(steps)));
}
