// Densities with exact answers, which several files of tests share.

export const cube = (dimension, ends = [-2, 2]) => Array(dimension).fill(ends);

/** Normals of variance 1, of which neighbours have a correlation of 0.9. */
export const CHAIN_OF_NORMALS = `fn log_density(x: RngPoint) -> f32 {
    var squares = x[0] * x[0];
    for (var i = 1; i < RNG_DIMENSION; i++) { squares += (x[i] - 0.9 * x[i - 1]) * (x[i] - 0.9 * x[i - 1]) / 0.19; }
    return -squares / 2;
  }
  fn gradient(x: RngPoint) -> RngPoint {
    var slopes: RngPoint;
    slopes[0] = -x[0];
    for (var i = 1; i < RNG_DIMENSION; i++) {
      slopes[i] = (0.9 * x[i - 1] - x[i]) / 0.19;
      slopes[i - 1] -= 0.9 * slopes[i];
    }
    return slopes;
  }`;

/** The same, observed by their mean, which mixes most slowly, and by the log-density. */
export const observedChain = (dimension) => ({
  code: `${CHAIN_OF_NORMALS}
    fn observe(x: RngPoint) -> vec2f {
      var sum = 0.0;
      for (var i = 0; i < RNG_DIMENSION; i++) { sum += x[i]; }
      return vec2f(sum / RNG_DIMENSION, -2 * log_density(x));
    }`,
  start: cube(dimension),
  observables: ['mean', 'squares'],
});

/**
 * Four axes with each kind of bounds: x − 1 has a gamma law of shape 3, 2 − y an exponential one, (z + 1)/4 a beta law
 * of shapes 2 and 5, and w is normal about x. The gradient along w is multiplied by `fault.x`, and `fault.y` is added.
 */
export const bounded = (factor = 1, term = 0) => ({
  code: `@group(0) @binding(0) var<uniform> fault: vec2f;
    struct Point { x: f32, y: f32, z: f32, w: f32 }
    fn log_density(p: Point) -> f32 {
      return 2 * log(p.x - 1) - p.x + p.y + log(p.z + 1) + 4 * log(3 - p.z) - (p.w - p.x) * (p.w - p.x) / 2;
    }
    fn gradient(p: Point) -> Point {
      return Point(2 / (p.x - 1) - 1 + p.w - p.x, 1, 1 / (p.z + 1) - 4 / (3 - p.z), fault.x * (p.x - p.w) + fault.y);
    }`,
  buffers: { fault: Float32Array.of(factor, term) },
  start: cube(4, [-5, 5]),
  bounds: [[1, Infinity], [null, 2], [-1, 3], null],
  observables: ['x', 'y', 'z', 'w'],
});

export const BOUNDED_MEANS = { x: 4, y: 1, z: 1 / 7, w: 4 };

/** A normal of width 0.1 at the origin, and at (30, 0, 0, 0) another with `weight` times its mass and these `widths`. */
export const twoModes = (weight, widths) => ({
  code: `@group(0) @binding(0) var<uniform> other: array<vec4f, 2>;
    fn log_density(x: vec4f) -> f32 {
      let z = (x - vec4f(30, 0, 0, 0)) / other[1];
      return select(-50 * dot(x, x), other[0].x - dot(z, z) / 2 - dot(log(10 * other[1]), vec4f(1)), x.x > 15);
    }`,
  buffers: { other: Float32Array.of(Math.log(weight), 0, 0, 0, ...widths) },
  start: [[-10, 30], ...cube(3, [-3, 3])],
  step: 0.1,
});

/**
 * A regression of 100 points on five predictors of size 1000, through its sufficient statistics: the best coefficients are
 * 1, with residuals of 1, and the predictors have a correlation of 0.8. The coefficients have a flat prior, and sigma a
 * normal one of width 10.
 */
export const REGRESSION = {
  code: `fn log_density(x: RngPoint) -> f32 {
      if (x[5] <= 0) { return RNG_IMPOSSIBLE; }
      var sum = 0.0;
      var squares = 0.0;
      for (var i = 0; i < 5; i++) { sum += x[i] - 1; squares += (x[i] - 1) * (x[i] - 1); }
      return -(100 + 1e8 * (0.8 * sum * sum + 0.2 * squares)) / (2 * x[5] * x[5]) - 100 * log(x[5]) - x[5] * x[5] / 200;
    }`,
  start: cube(6),
};

/** The mean of its sigma, by quadrature once the coefficients are integrated out. */
export function regressionSigma() {
  let [moment, mass] = [0, 0];
  for (let sigma = 0.5; sigma < 2; sigma += 1e-3) {
    const density = Math.exp(50 - 50 / sigma ** 2 - 95 * Math.log(sigma) - sigma ** 2 / 200);
    [moment, mass] = [moment + sigma * density, mass + density];
  }
  return moment / mass;
}
