// What real posteriors need of `sampleDensity`: bounds, gradients, summaries, and a warm-up that copes with a wide start.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { sampleDensity } from '../../src/chains/index.ts';
import { device } from '../support/device.js';
import { failure } from '../support/errors.js';
import { fixture } from '../support/fixtures.js';
import { expectWithinErrors } from '../support/statistics.js';
import { bounded, BOUNDED_MEANS, observedChain, REGRESSION, twoModes } from './targets.js';

const run = (options) => sampleDensity(device, { replicas: 128, warmup: 400, sweeps: 300, seed: 1, ...options });
const walk = { ...bounded(), gradient: false, stepsPerSweep: 5 };

describe.each([
  ['a random walk', walk],
  ['Hamiltonian steps', bounded()],
])('with bounds, %s', (_, options) => {
  test('gives the exact means, quantiles and covariance', async () => {
    const { observables, covariance, warnings, inputs, divergences } = await run(options);
    for (const [name, mean] of Object.entries(BOUNDED_MEANS)) expectWithinErrors(observables[name], mean, name);
    const { quantiles, quantileErrors, ess, sd, error } = observables.y;
    expect(Object.keys(quantiles)).toEqual(['0.05', '0.25', '0.5', '0.75', '0.95']);
    for (const [p, mean] of Object.entries(quantiles)) {
      expectWithinErrors({ mean, error: quantileErrors[p] }, 2 + Math.log(p), `the quantile ${p}`);
      expect(quantileErrors[p]).toBeLessThan(0.1);
    }
    expect(ess / (sd / error) ** 2).toBeCloseTo(1, 0);
    // From seed to seed, the widths scatter by up to 2.3% and the correlations by up to 0.01.
    const sds = covariance.map((row, i) => Math.sqrt(row[i]));
    [3, 1, 20 / 49, 4].forEach((variance, i) => expect(Math.abs(sds[i] / Math.sqrt(variance) - 1)).toBeLessThan(0.1));
    const correlation = (i, j) => (i === j ? 1 : i + j === 3 && i * j === 0 ? Math.sqrt(3 / 4) : 0);
    expect(covariance.map((row, i) => row.map((entry, j) => entry / sds[i] / sds[j]))).toEqual(
      sds.map((_, i) => sds.map((_, j) => expect.closeTo(correlation(i, j), 1))),
    );
    expect([inputs.gradient, divergences !== undefined]).toEqual(options === walk ? [undefined, false] : [true, true]);
    expect(warnings).toEqual([]);
  });

  test('gives the same bits however it is cut, and from a checkpoint in any window', async () => {
    const small = { ...options, replicas: 16, warmup: 32, sweeps: 8, draws: 4, superchains: 4 };
    const whole = await run(small);
    // A clock that runs ahead gives small chunks, and a checkpoint after each.
    let time = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (time += 400));
    onTestFinished(() => clock.mockRestore());
    const snapshots = [];
    expect(await run({ ...small, onCheckpoint: async (take) => void snapshots.push(await take()) })).toEqual(whole);
    clock.mockRestore();
    expect(snapshots.length).toBeGreaterThan(15);
    for (const resume of snapshots.filter((_, i) => i % 7 === 3))
      expect(await run({ ...small, resume })).toEqual(whole);
  });
});

test('draws are evenly spaced measurements, and the quantiles are theirs', async () => {
  const options = { ...walk, replicas: 3, warmup: 20, sweeps: 7, series: true, draws: 3, quantiles: [0.1, 0.525] };
  const { draws, series, observables } = await run(options);
  expect(draws.z.map((chain) => [...chain])).toEqual(series.z.map((chain) => [chain[0], chain[2], chain[4]]));
  const rising = series.z.flatMap((chain) => [...chain]).sort((a, b) => a - b);
  expect(observables.z.quantiles).toEqual({ 0.1: rising[2], 0.525: expect.closeTo((rising[10] + rising[11]) / 2, 9) });
});

describe('a gradient', () => {
  const short = { replicas: 16, warmup: 100, sweeps: 20 };
  const wrong = /^gradient gives \S+ along axis 3, where differences of log_density give \S+, at x = \(/;

  test('that is wrong is left unused, or refused if it was asked for', async () => {
    const { warnings, inputs } = await run({ ...bounded(1.1), ...short });
    expect(warnings).toContainEqual(expect.stringMatching(RegExp(`${wrong.source}.*random walk was used`)));
    expect(inputs.gradient).toBeUndefined();
    await expect(run({ ...bounded(-1), gradient: true })).rejects.toThrow(failure('bad-input', wrong));
  });

  test('whose fault is too small to see in the start is found at the end', async () => {
    const start = bounded().start.with(3, [100, 200]);
    const { warnings } = await run({ ...bounded(1, 0.3), ...short, start });
    expect(warnings).toContainEqual(expect.stringMatching(RegExp(`${wrong.source}.*without a bias`)));
  });

  test('with a step that is far too long diverges, and the result counts it', async () => {
    const { divergences, warnings } = await run({ ...bounded(), ...short, warmup: 0, step: 2000 });
    expect(divergences).toBe(16 * 20);
    expect(warnings).toContainEqual(expect.stringMatching(/^320 trajectories .* diverged.*targetAcceptance to 0.95/));
  });
});

describe('the rescue', () => {
  const modes = (weight, widths) => run({ ...twoModes(weight, widths), stepsPerSweep: 3 });

  test('empties a mode that has no weight, in silence', async () => {
    const { observables, rescued, warnings } = await modes(1e-15, [0.1, 0.1, 0.1, 0.1]);
    expect(rescued).toBeGreaterThan(20);
    expectWithinErrors(observables.x0, 0);
    expect(warnings).toEqual([]);
  });

  test('leaves a mode that has weight to R-hat', async () => {
    const { observables, rescued, warnings } = await modes(0.01, [0.1, 0.1, 0.1, 0.1]);
    expect([rescued, observables.x0.rHat > 10]).toEqual([0, true]);
    expect(warnings[0]).toMatch(/several modes/);
  });

  test.each([
    ['is low only because it is wide', [0.1, 1000, 1000, 1000]],
    ['is so narrow that its chains had not arrived', [0.1, 1e-4, 0.1, 0.1]],
  ])('names a mode that it has emptied, which %s', async (_, widths) => {
    const { warnings } = await modes(1, widths);
    const named = /^the warm-up moved \d+ of 128 chains away from another mode, near x = \((29|30)\..* roughly [2-9]0%/;
    expect(warnings).toEqual([expect.stringMatching(named)]);
  });
});

describe('nested R-hat', () => {
  const many = { ...walk, replicas: 1024, superchains: 16, stepsPerSweep: 1, sweeps: 6 };

  test('accepts short chains that were warmed up, where split R-hat cannot', async () => {
    const { observables, warnings } = await run(many);
    for (const [name, mean] of Object.entries(BOUNDED_MEANS)) expectWithinErrors(observables[name], mean, name);
    expect(observables.x.rHat).toBeGreaterThan(1.5);
    expect(observables.x.nestedRHat).toBeLessThan(1.03);
    expect(warnings).toEqual([]);
  });

  test('is that of its definition, and warns of chains that remember their start', async () => {
    const { observables, series, warnings } = await run({ ...many, warmup: 8, series: true });
    const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
    const variance = (values, lost) =>
      (mean(values.map((value) => (value - mean(values)) ** 2)) * values.length) / (values.length - lost);
    const groups = Array.from({ length: 16 }, (_, i) => series.w.slice(64 * i, 64 * (i + 1)));
    const between = variance(
      groups.map((chains) => mean(chains.map(mean))),
      1,
    );
    const within = mean(
      groups.map((chains) => variance(chains.map(mean), 1) + mean(chains.map((chain) => variance(chain, 0)))),
    );
    expect(observables.w.nestedRHat).toBeCloseTo(Math.sqrt(1 + between / within), 3);
    expect(warnings[0]).toMatch(/nested R-hat reaches .* not forgotten their start/);
  });

  test('does not vouch for chains in two modes', async () => {
    const options = { ...twoModes(1, [0.1, 0.1, 0.1, 0.1]), replicas: 256, superchains: 4, step: 100, sweeps: 6 };
    expect((await run(options)).warnings.join()).toMatch(/several modes/);
  });
});

describe('48 correlated axes', () => {
  test.each(['warming', 'measuring'])(
    'go on from a checkpoint with a diagonal matrix, made while %s',
    async (phase) => {
      const resume = await fixture(`run-density-48-${phase}.bin`);
      const done = [];
      const small = { ...observedChain(48), stepsPerSweep: 50, replicas: 8, warmup: 400, sweeps: 200, resume };
      const { observables } = await run({
        ...small,
        gradient: false,
        onProgress: (progress) => done.push(progress.done),
      });
      expect(done[0]).toBeGreaterThan(phase === 'warming' ? 32 : 400);
      expectWithinErrors(observables.squares, 48);
      const { quantiles, quantileErrors } = observables.squares;
      expectWithinErrors({ mean: quantiles[0.5], error: quantileErrors[0.5] }, 47.335, 'the median');
    },
  );
});

test.each([
  [{ bounds: [[0, 1]] }, /bounds must be a list .* each of the 4 axes/],
  [{ bounds: [[2, 1], null, null, null] }, /axis 0 of bounds must be \[low, high\] in that order/],
  [{ bounds: [[NaN, 1], null, null, null] }, /the low end of axis 0 of bounds/],
  [{ bounds: [null, [6, 7], null, null] }, /axis 1 of start must be at least partly inside its bounds \[6, 7\]/],
  [{ quantiles: [0.5, 95] }, /item 1 of quantiles/],
  [{ draws: 301 }, /draws.* from 0 to 300/],
  [{ superchains: 5 }, /superchains must be a divisor of the 128 replicas/],
  [{ ...REGRESSION, bounds: undefined, buffers: {}, gradient: true }, /must declare fn gradient/],
])('refusal %#', async (options, message) => {
  await expect(run({ ...bounded(), ...options })).rejects.toThrow(failure('bad-input', message));
});
