import jstat from 'jstat';
import { expect, onTestFinished, vi } from 'vitest';
import { integrate } from '../../src/integrate/index.ts';
import { expectWithinErrors, meanAndError, SIGMAS } from '../support/statistics.js';

export const cube = (dimensions) => Array(dimensions).fill([0, 1]);

export const EXPONENTIAL = {
  code: 'fn integrand(x: vec3f) -> f32 { return exp(x.x + x.y - x.z); }',
  box: [
    [0, 1],
    [-1, 1],
    [0, 0.5],
  ],
  truth: (Math.E - 1) * (Math.E - 1 / Math.E) * (1 - Math.exp(-0.5)),
};

/** The first coordinate has the density 2(1 + x) / 3. */
const RISING = `
  fn propose(rng: ptr<function, Rng>) -> vec3f {
    let u = rng_uniform4(rng);
    return vec3f(sqrt(1.0 + 3.0 * u.x) - 1.0, 2.0 * u.y - 1.0, 0.5 * u.z);
  }
  fn density(x: vec3f) -> f32 { return (1.0 + x.x) / 1.5; }`;

/** One integral by every method. */
export const METHOD_CASES = [
  { method: 'plain' },
  { method: 'hit-or-miss', range: [-1, 8] },
  { method: 'antithetic' },
  { method: 'stratified' },
  { method: 'importance', code: EXPONENTIAL.code + RISING },
  { method: 'quasi-random' },
].map((options) => ({ ...EXPONENTIAL, ...options }));

/** The clock races, so that every iteration of `run` is a chunk with a checkpoint. */
export async function snapshotsOf(run) {
  let time = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (time += 400));
  onTestFinished(() => clock.mockRestore());
  const snapshots = [];
  const result = await run({ onCheckpoint: async (snapshot) => void snapshots.push(await snapshot()) });
  clock.mockRestore();
  return { result, snapshots };
}

/**
 * Two normal densities of equal width on the unit cube, and their integral. Each peak has a `centre` for each axis that the
 * integrand depends on, and a `weight`. All share one kernel.
 */
export function peaks(width, ...list) {
  const axes = Array.from({ length: 10 }, (_, axis) => axis);
  const code = `@group(0) @binding(0) var<uniform> p: array<vec4f, 11>;
    fn squares(x: f32, own: vec4f) -> vec2f { return own.z * (x - own.xy) * (x - own.xy); }
    fn integrand(x: RngPoint) -> f32 {
      return dot(p[10].xy, exp(-(${axes.map((i) => `squares(x[${i}], p[${i}])`).join(' + ')})));
    }`;
  const [first, second = { ...first, weight: 0 }] = list;
  const { length } = first.centre;
  const rows = axes.map((i) => (i < length ? [first.centre[i], second.centre[i], 0.5 / width ** 2, 0] : [0, 0, 0, 0]));
  const heights = [first, second].map(({ weight = 1 }) => weight * (width * Math.sqrt(2 * Math.PI)) ** -length);
  const inside = (at) => jstat.normal.cdf(1, at, width) - jstat.normal.cdf(0, at, width);
  const masses = list.map(({ centre, weight = 1 }) => centre.reduce((mass, at) => mass * inside(at), weight));
  const buffers = { p: Float32Array.from([...rows.flat(), ...heights, 0, 0]) };
  return { code, box: cube(10), buffers, method: 'vegas', truth: masses.reduce((sum, mass) => sum + mass) };
}

/** The arithmetic Asian call: spot and strike 100, rate 0.05, volatility 0.2, one year and 64 dates. */
export const ASIAN = {
  truth: 5.8369,
  stepwise: `fn simulate(rng: ptr<function, Rng>) -> f32 {
    var price = 100.0;
    var sum = 0.0;
    for (var date = 0; date < 64; date++) {
      price *= exp(0.03 / 64 + 0.2 / 8 * rng_normal(rng));
      sum += price;
    }
    return exp(-0.05) * max(sum / 64 - 100, 0);
  }`,
  bridged: `fn simulate(rng: ptr<function, Rng>) -> f32 {
    var path: array<f32, 65>;
    var sum = 0.0;
    for (var k = 0u; k < 64; k++) {
      let b = rng_bridge(k, 64);
      path[b.date] = mix(path[b.before], path[b.after], b.weight) + b.sd * rng_normal(rng);
      sum += 100 * exp(0.03 * f32(b.date) / 64 + 0.2 * path[b.date]);
    }
    return exp(-0.05) * max(sum / 64 - 100, 0);
  }`,
};

/** Over `seeds` runs, the estimates are unbiased, and one error bar reaches the truth 68% of the time. */
export async function expectCoverage(device, { truth, ...options }, seeds) {
  const runs = [];
  for (let seed = 0; seed < seeds; seed++) runs.push(await integrate(device, { ...options, seed }));
  const covered = runs.filter(({ mean, error }) => Math.abs(mean - truth) < error).length / seeds;
  expect(Math.abs(covered - 0.68), `coverage ${covered}`).toBeLessThan(SIGMAS * Math.sqrt((0.68 * 0.32) / seeds));
  expectWithinErrors(meanAndError(runs.map(({ mean }) => mean)), truth);
  return covered;
}

/** A normal about 0.5, an exponential from 2 up, one from −1 down, and a finite axis; alone, and times the first coordinate. */
const BY_LOGARITHM = `
  fn log_integrand(x: vec4f) -> f32 { return -(x.x - 0.5) * (x.x - 0.5) - (x.y - 2.0) + (x.z + 1.0); }
  fn integrand_factor(x: vec4f) -> vec2f { return vec2f(1.0, x.x) * x.w; }`;
const PLAINLY = `${BY_LOGARITHM} fn integrand(x: vec4f) -> vec2f { return integrand_factor(x) * exp(log_integrand(x)); }`;
const PROPOSED = `${BY_LOGARITHM}
  fn propose(rng: ptr<function, Rng>) -> vec4f {
    let u = rng_uniform4(rng);
    return vec4f(rng_normal(rng), 2.0 - log(1.0 - u.x), log(1.0 - u.y) - 1.0, 2.0 * u.z);
  }
  fn log_density(x: vec4f) -> f32 { return -0.5 * x.x * x.x - (x.y - 2.0) + (x.z + 1.0) - log(2.0 * sqrt(2.0 * RNG_PI)); }`;

export const INFINITE_CASES = [
  { method: 'plain', code: BY_LOGARITHM },
  // The Jacobian of the whole line is about 4, and that of a half-line lifts e^-x to at most 1.5.
  { method: 'hit-or-miss', code: PLAINLY, range: [-10, 30] },
  { method: 'antithetic', code: PLAINLY },
  { method: 'stratified', code: PLAINLY },
  { method: 'quasi-random', code: BY_LOGARITHM },
  { method: 'importance', code: PROPOSED },
  { method: 'vegas', code: BY_LOGARITHM },
  { method: 'vegas', code: PLAINLY },
].map((options) => ({
  box: [
    [-Infinity, Infinity],
    [2, Infinity],
    [-Infinity, -1],
    [0, 2],
  ],
  integrands: ['mass', 'moment'],
  ratios: ['moment/mass'],
  count: 2 ** 17,
  ...options,
}));

export async function expectInfiniteBox(device, problem) {
  const { integrals, ratios, warnings } = await integrate(device, { ...problem, seed: 1 });
  expectWithinErrors(integrals.mass, 2 * Math.sqrt(Math.PI));
  expectWithinErrors(integrals.moment, Math.sqrt(Math.PI));
  expectWithinErrors(ratios['moment/mass'], 0.5);
  expect(ratios['moment/mass'].error).toBeLessThan(0.02);
  expect(warnings).toEqual([]);
}
