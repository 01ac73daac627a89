// Each law at ordinary and extreme parameters, with its distribution function: from stdlib or jStat where they have it,
// and otherwise from its definition.
import betaCdf from '@stdlib/stats-base-dists-beta-cdf';
import libraryBinomialCdf from '@stdlib/stats-base-dists-binomial-cdf';
import libraryGammaCdf from '@stdlib/stats-base-dists-gamma-cdf';
import normalCdf from '@stdlib/stats-base-dists-normal-cdf';
import libraryPoissonCdf from '@stdlib/stats-base-dists-poisson-cdf';
import tCdf from '@stdlib/stats-base-dists-t-cdf';
import jstat from 'jstat';

export { betaCdf, normalCdf };

const { exp, expm1, log, log1p, min, max } = Math;

/** For a large shape stdlib drops a term above the mean. Wilson and Hilferty's cube root is then good to 0.01 / shape. */
export const gammaCdf = (x, shape, rate) =>
  shape < 1000
    ? libraryGammaCdf(x, shape, rate)
    : normalCdf(Math.cbrt((x * rate) / shape), 1 - 1 / (9 * shape), 1 / Math.sqrt(9 * shape));
export const weibullCdf = (x, shape, scale) => (x > 0 ? -expm1(-((x / scale) ** shape)) : 0);
export const lindleyCdf = (x, rate) => (rate * gammaCdf(x, 1, rate) + gammaCdf(x, 2, rate)) / (1 + rate);
export const geometricCdf = (k, p) => (k < 0 ? 0 : -expm1((k + 1) * log1p(-p)));

/**
 * Edgeworth's series for a count, which is off by less than 0.1 / variance. It stands in for stdlib above a variance of
 * 1e4, where that loses its digits near the mean: its median of 2^32 - 1 fair coins is off by 0.17.
 */
function wideCountCdf(k, mean, variance, thirdCumulant) {
  const z = (k + 0.5 - mean) / Math.sqrt(variance);
  return normalCdf(z, 0, 1) - (jstat.normal.pdf(z, 0, 1) * (z * z - 1) * thirdCumulant) / (6 * variance ** 1.5);
}

export const poissonCdf = (k, mean) => (mean > 1e4 ? wideCountCdf(k, mean, mean, mean) : libraryPoissonCdf(k, mean));

function binomialCdf(k, n, p) {
  const variance = n * p * (1 - p);
  return variance > 1e4 ? wideCountCdf(k, n * p, variance, variance * (1 - 2 * p)) : libraryBinomialCdf(k, n, p);
}

/** Far down, only the first term of the series is left; no double holds e^y there. */
const logGammaCdf = (y, shape) => (y < -600 ? exp(shape * y - jstat.gammaln(shape + 1)) : gammaCdf(exp(y), shape, 1));

/** By name in a spec: the keys, the distribution function, and the parameters to try. */
export const continuous = {
  normal: ['mean sd', normalCdf, [0, 1], [-3, 1e-4], [1e30, 1e30], [0, 1e-30]],
  'log-normal': ['mu sigma', (x, mu, sigma) => normalCdf(log(x), mu, sigma), [0, 1], [-60, 50], [2, 1e-3]],
  exponential: ['rate', jstat.exponential.cdf, [1], [1e-30], [1e25]],
  gamma: [
    'shape scale',
    (x, k, scale) => gammaCdf(x / scale, k, 1),
    [2, 3],
    [1, 1],
    [0.5, 1],
    [0.999, 1],
    [1e-3, 1],
    [0.01, 1e30],
    [40, 1e-30],
    [1e6, 1],
    [1e9, 1],
    [3e8, 1e20],
  ],
  'log-gamma': [
    'shape scale',
    (y, k, scale) => logGammaCdf(y - log(scale), k),
    [2, 5],
    [1e-3, 1],
    [1e-20, 1],
    [1e5, 1],
  ],
  beta: ['a b', betaCdf, [1, 1], [2, 5], [0.5, 0.5], [1e-4, 1e-4], [0.01, 30], [1e4, 0.3], [1e6, 2e6]],
  'chi-square': ['freedom', (x, k) => gammaCdf(x, k / 2, 0.5), [1], [7], [0.02], [1e7]],
  'student-t': [
    'freedom',
    (x, k) => (Math.abs(x) < 1e3 ? tCdf(x, k) : (x > 0) - (Math.sign(x) * betaCdf(k / (k + x * x), k / 2, 0.5)) / 2),
    [1],
    [3.5],
    [0.02],
    [1e7],
  ],
  cauchy: ['location scale', jstat.cauchy.cdf, [0, 1], [91.2, 1.25], [0, 1e30], [0, 1e-30]],
  laplace: ['location scale', jstat.laplace.cdf, [0, 1], [1e6, 300], [0, 1e-30]],
  triangular: [
    'low mode high',
    (x, low, mode, high) => jstat.triangular.cdf(x, low, high, mode),
    [-1, 0.5, 4],
    [0, 0, 1],
    [0, 1, 1],
    [-1e30, 0, 1e30],
  ],
  weibull: [
    'shape scale',
    (x, shape, scale) => jstat.weibull.cdf(x, scale, shape),
    [1.5, 2],
    [0.02, 1e-20],
    [0.02, 1e20],
    [1000, 1e20],
  ],
  pareto: ['shape scale', (x, shape, scale) => jstat.pareto.cdf(x, scale, shape), [3, 2], [0.01, 1e-20], [1000, 1]],
  lomax: [
    'shape scale power',
    (x, a, scale, power) => -expm1(-a * log1p((x / scale) ** power)),
    [2, 1, 1],
    [1e9, 1, 1],
    [0.01, 1, 6],
    [3, 1e10, 0.05],
  ],
  'power-function': ['shape scale', (x, a, scale) => betaCdf(x / scale, a, 1), [2.5, 3], [0.01, 1e20], [1000, 1]],
  lindley: ['rate', lindleyCdf, [1], [0.01], [300]],
};

export const truncatedWeibull = [
  'shape scale high',
  (x, shape, scale, high) => min(1, weibullCdf(x, shape, scale) / weibullCdf(high, shape, scale)),
  [2, 1, 1.5],
  [0.5, 3, 1],
  [3, 1e10, 1e-10],
  [2, 1, 1e20],
];

/** Every p and mean is an f32, so that shaders can be given the same. */
export const counts = {
  poisson: [
    'mean',
    poissonCdf,
    ...[0.001, 0.5, 4, 15.9, 16, 30.5, 87, 104, 750, 1e5, 1e7, 1e9, 4e9].map((mean) => [Math.fround(mean)]),
  ],
  binomial: [
    'n p',
    binomialCdf,
    ...[
      [1, 0.3],
      [10, 0.5],
      [31, 0.5],
      [32, 0.5],
      [40, 0.97],
      [100, 0.8],
      [1e4, 0.3],
      [1e9, 1e-9],
      [1e9, 0.7],
      [4e9, 1e-8],
      [2 ** 32 - 1, 0.5],
      [2 ** 32 - 1, 0.999999],
    ].map(([n, p]) => [n, Math.fround(p)]),
  ],
  geometric: ['p', geometricCdf, ...[0.999, 0.5, 0.01, 1e-5, 1.01e-8].map((p) => [Math.fround(p)])],
};

/** The cases of one entry, each with its spec. */
export const casesOf = (name, [keys, cdf, ...settings]) =>
  settings.map((values) => ({
    values,
    spec: `${name}:${keys.split(' ').map((key, i) => `${key}=${values[i]}`)}`,
    cdf: (x) => max(0, cdf(x, ...values)),
  }));

export const weightsCdf = (weights) => {
  let sum = 0;
  const sums = Array.from(weights, (weight) => (sum += weight));
  return (k) => (k < 0 ? 0 : sums[min(k, sums.length - 1)] / sum);
};
