// Posteriors of many axes, and how often sound ones warn and are covered by their errors.
import { expect, test } from 'vitest';
import { sampleDensity } from '../../src/chains/index.ts';
import {
  bounded,
  CHAIN_OF_NORMALS,
  cube,
  observedChain,
  REGRESSION,
  regressionSigma,
  twoModes,
} from '../chains/targets.js';
import { device } from '../support/device.js';
import { expectWithinErrors } from '../support/statistics.js';
import { calibrate } from './calibrate.js';

const run = (options) => sampleDensity(device, { seed: 1, ...options });

test.each([32, 33, 256])('a random walk learns the correlations of %i axes', async (dimension) => {
  const lengths = { stepsPerSweep: dimension, warmup: 240, sweeps: 160 };
  const { observables, warnings } = await run({ ...observedChain(dimension), gradient: false, ...lengths });
  expectWithinErrors(observables.mean, 0);
  expectWithinErrors(observables.squares, dimension);
  // With widths alone it would take over 200 steps an axis.
  expect((256 * 160) / observables.mean.ess).toBeLessThan(6);
  expect(warnings.filter((warning) => !/R-hat|too short/.test(warning))).toEqual([]);
});

test('at 48 correlated axes, an independent sample costs under 500 steps', async () => {
  const lengths = { replicas: 128, stepsPerSweep: 50, warmup: 200, sweeps: 100 };
  const { observables } = await run({ ...observedChain(48), gradient: false, ...lengths });
  expectWithinErrors(observables.mean, 0);
  expectWithinErrors(observables.squares, 48);
  for (const { ess } of Object.values(observables)) expect((128 * 100 * 50) / ess).toBeLessThan(500);
});

test.each([31, 33, 256])('Hamiltonian steps learn the correlations of %i axes', async (dimension) => {
  // The bounds are too far out to change the law, and put both kinds of axis into one run.
  const bounds = cube(dimension).map((_, axis) => (axis % 16 === 5 ? [-30, 40] : null));
  const options = { code: CHAIN_OF_NORMALS, start: cube(dimension), bounds, replicas: 64, warmup: 600, sweeps: 200 };
  const { observables, covariance, leapfrogs, warnings } = await run(options);
  for (const axis of [0, 5, dimension - 2]) {
    const { ess, ...estimate } = observables[`x${axis}`];
    expectWithinErrors(estimate, 0);
    expect(Math.abs(covariance[axis][axis + 1] - 0.9)).toBeLessThan(0.1);
    expect((leapfrogs * 64 * 200) / ess).toBeLessThan(25);
  }
  expect(warnings).toEqual([]);
});

test("the neck of Neal's funnel shows as divergences", async () => {
  const code = `fn log_density(x: vec4f) -> f32 { return -x.x * x.x / 18 - 1.5 * x.x - dot(x.yzw, x.yzw) * exp(-x.x) / 2; }
    fn gradient(x: vec4f) -> vec4f { return vec4f(-x.x / 9 - 1.5 + dot(x.yzw, x.yzw) * exp(-x.x) / 2, -x.yzw * exp(-x.x)); }`;
  expect((await run({ code, start: cube(4), warmup: 500, sweeps: 500 })).warnings.join()).toMatch(/diverged/);
});

test('weight that f32 cannot tell from a bound is reported', async () => {
  const code = 'fn log_density(x: f32) -> f32 { return -0.9 * log(1 - x); }';
  const { warnings } = await run({ code, start: [[0, 1]], bounds: [[0, 1]], warmup: 500, sweeps: 500 });
  expect(warnings.join()).toMatch(/closer to a bound of axis 0 than f32 can tell/);
});

test.each([{ bounds: [[0, null]], gradient: false }, {}])('a flat density runs away: %j', async (more) => {
  const code = 'fn log_density(x: f32) -> f32 { return 0; } fn gradient(x: f32) -> f32 { return 0; }';
  const { warnings } = await run({ code, start: [[0, 1]], replicas: 64, warmup: 2000, sweeps: 100, ...more });
  expect(warnings.join()).toMatch(/ran away .* finite integral/);
});

const ofBounded = ({ observables: { x, y } }) => ({
  mean: [x, 4],
  quantile: [{ mean: y.quantiles[0.05], error: y.quantileErrors[0.05] }, 2 + Math.log(0.05)],
});

test.each([
  ['Hamiltonian steps', { ...bounded(), replicas: 64, warmup: 300, sweeps: 300 }, ofBounded],
  [
    'superchains',
    { ...bounded(), gradient: false, replicas: 1024, superchains: 16, warmup: 600, sweeps: 6 },
    ofBounded,
  ],
  [
    'a regression from a wide start',
    { ...REGRESSION, replicas: 64, stepsPerSweep: 5, warmup: 500, sweeps: 300 },
    ({ observables: { x5 } }) => ({ sigma: [x5, regressionSigma()] }),
  ],
  [
    'a rescue from a mode without weight',
    { ...twoModes(1e-15, [1, 1, 1, 1]), replicas: 64, stepsPerSweep: 3, warmup: 400, sweeps: 300 },
    ({ observables: { x0 } }) => ({ mean: [x0, 0] }),
  ],
])('%s', (name, options, compare) => calibrate(name, (seed) => run({ ...options, seed }), compare));
