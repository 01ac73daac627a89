// @needs ./normal.wgsl ./probability.wgsl
// The normal by Marsaglia's polar method and by inversion, and the log-normal.

fn rng_normal_polar2(rng: ptr<function, Rng>) -> vec2f {
  var point: vec2f;
  var square: f32;
  var tries = 0u;
  loop {
    let first = rng_bits(rng);
    // Odd multiples of 2^-31, so never the centre.
    point = vec2f(bitcast<vec2i>(vec2u(first, rng_bits(rng)) | vec2u(1u))) * 0x1p-31f;
    square = dot(point, point);
    tries++;
    continuing { break if (square < 1.0) | (tries == RNG_TRIES); }
  }
  rng_require_accepted(square < 1.0);
  return point * sqrt(-2.0 * rng_log(square) / square);
}

fn rng_normal_polar4(rng: ptr<function, Rng>) -> vec4f {
  let first = rng_normal_polar2(rng);
  return vec4f(first, rng_normal_polar2(rng));
}

fn rng_shift_normal(z: f32, mean: f32, sd: f32) -> f32 {
  return mean + sd * z;
}

fn rng_shift_normal4(z: vec4f, mean: f32, sd: f32) -> vec4f {
  return mean + sd * z;
}

// In the variable w = -ln 4p(1 - p) of Giles (2011), with polynomials that interpolate at Chebyshev nodes: in w up to 5,
// and beyond in 1 / sqrt(w), down to p = 2^-126. Their relative error is below 2e-7.
fn rng_invert_normal(p: vec2f) -> f32 {
  let w = -rng_log(4.0 * p.x * p.y);
  let c = w - 2.5;
  let centre_rest = 3.08741177e-4 + c * (-6.19474573e-6 + c * (-4.88579604e-6 + c * (4.83978825e-7 + c * 3.19696803e-8)));
  let centre = 2.12331347 + c * (0.348802717 + c * (-5.9076601e-3 + c * (-1.77308282e-3 + c * centre_rest)));
  let root = sqrt(max(w, 5.0));
  let t = 1.0 / root - 0.25;
  let tail_rest = 8.71030334 + t * (51.9771053 + t * (45.2638162 + t * (-1225.23973 + t * (-1577.92963 + t * 12059.7138))));
  let tail = 1.35756862 + t * (-0.28027999 + t * (0.113975018 + t * (0.799049573 + t * (-0.79681499 + t * tail_rest))));
  return (p.x - p.y) * select(root * tail, centre, w < 5.0);
}

fn rng_normal_quantile(p: vec2f, mean: f32, sd: f32) -> f32 {
  rng_require(rng_is_location(mean) & rng_is_scale(sd));
  return rng_shift_normal(rng_invert_normal(p), mean, sd);
}

// The quantile of the standard normal. It is finite at the ends too: -12.95 at 0, and 12.95 at 1.
fn rng_standard_normal_quantile(u: f32) -> f32 {
  return rng_invert_normal(rng_open_probability(vec2f(u, 1.0 - u)));
}

// A standard normal that rises with the word, from -6.34 to 6.34. Unlike a uniform, a word keeps its digits in both tails.
fn rng_to_normal(word: u32) -> f32 {
  return rng_invert_normal(rng_to_probability(word));
}

// A log-normal value from a standard normal. Taking the median e^mu lets a narrow law far from 1 keep its digits.
fn rng_to_log_normal(z: f32, median: f32, sigma: f32) -> f32 {
  rng_require(rng_is_scale(median) & rng_is_shape(sigma));
  return rng_exp_times(sigma * z, median);
}

fn rng_log_normal(rng: ptr<function, Rng>, mu: f32, sigma: f32) -> f32 {
  rng_require(rng_is_within(mu, -69.0, 69.0));
  return rng_to_log_normal(rng_normal(rng), rng_exp(mu), sigma);
}

fn rng_log_normal_quantile(p: vec2f, mu: f32, sigma: f32) -> f32 {
  rng_require(rng_is_within(mu, -69.0, 69.0));
  return rng_to_log_normal(rng_normal_quantile(p, 0.0, 1.0), rng_exp(mu), sigma);
}
