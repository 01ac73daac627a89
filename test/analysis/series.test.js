import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { analyzeSeries, jackknife } from '../../src/analysis/index.ts';
import { laggedProducts } from '../../src/analysis/lagged-products.ts';
import { failure } from '../support/errors.js';
import { expectWithinErrors, meanAndError } from '../support/statistics.js';
import { autoregressive, autoregressiveTau, coverage, normals, replicasOf } from './processes.js';

const anyRuns = (value) => fc.array(fc.array(value, { minLength: 1, maxLength: 40 }), { minLength: 1, maxLength: 5 });

describe('analyzeSeries', () => {
  test('the transform gives the lagged products of a direct sum', () => {
    const property = fc.property(
      anyRuns(fc.integer({ min: -99, max: 99 })),
      fc.constantFrom(1, 2, 20),
      (runs, lags) => {
        const found = laggedProducts(
          runs.map((run) => Float64Array.from(run)),
          lags,
        );
        found.forEach((sum, lag) => {
          const direct = runs.flatMap((run) => run.slice(lag).map((value, i) => value * run[i]));
          expect(sum).toBeCloseTo(
            direct.reduce((a, b) => a + b, 0),
            6,
          );
        });
      },
    );
    fc.assert(property, { seed: 1 });
  });

  test.each([0, 0.5, 0.9, -0.5, -0.9])('finds tau and the error of AR(1) with coefficient %d', (coefficient) => {
    const count = 200_000;
    const { tau, error, warnings } = analyzeSeries(autoregressive(1, count, coefficient));
    const exact = autoregressiveTau(coefficient);
    // Sokal's error of tau, for the widest window that is used.
    const window = (coefficient < 0 ? 24 : 6) * autoregressiveTau(Math.abs(coefficient)) + 1;
    const relative = Math.sqrt((2 * (2 * window + 1)) / count);
    expectWithinErrors({ mean: tau / exact, error: relative }, 1);
    expectWithinErrors({ mean: error ** 2 / ((2 * exact) / count), error: relative }, 1);
    expect(warnings).toEqual([]);
  });

  test.each([
    [1, 3000, 0.6],
    [1, 3000, -0.8],
    [4, 800, 0.6],
    [64, 40, 0.9],
  ])('one-sigma bars of %d replicas of %d with coefficient %d cover 68%', (replicas, length, coefficient) => {
    const estimates = replicasOf(600, (seed) =>
      analyzeSeries(replicasOf(replicas, (replica) => autoregressive([seed, replica], length, coefficient))),
    );
    expectWithinErrors(coverage(estimates, 0), 0.6827);
    expect(estimates.filter(({ warnings }) => /equilibrated/.test(warnings.join())).length).toBeLessThan(3);
  });

  test('an alternating signal does not hide a slow one', () => {
    const [fast, slow] = [autoregressive(2, 100_000, -0.9), autoregressive(3, 100_000, 0.9)];
    const { error } = analyzeSeries(fast.map((value, i) => value + 0.5 * slow[i]));
    const exact = Math.sqrt((2 * (autoregressiveTau(-0.9) + 0.25 * autoregressiveTau(0.9))) / 100_000);
    expectWithinErrors({ mean: error / exact, error: 0.03 }, 1);
  });

  test.each([0.2, 5])('replicas that lie %d apart get the error of their scatter', (offset) => {
    const runs = replicasOf(6, (replica) => normals(replica, 5000).map((value) => value + offset * (replica % 2)));
    const { error, warnings } = analyzeSeries(runs);
    expect(error).toBeCloseTo(meanAndError(runs.map((run) => meanAndError(run).mean)).error, 10);
    expect(warnings.join()).toMatch(/replicas disagree/);
  });

  test.each([
    ['a constant', Array(100).fill(0.1), /frozen/],
    ['stuck replicas', [Array(50).fill(1), Array(50).fill(-1)], /frozen at a different value/],
    ['a ramp', replicasOf(1000, (i) => i), /not equilibrated.*ramp/],
    ['a transient', normals(1, 5000).map((value, i) => value + 20 * Math.exp(-i / 30)), /not equilibrated/],
    [
      'a small transient in many replicas',
      replicasOf(500, (seed) => normals(seed, 100).map((value, i) => value + 0.5 * Math.exp(-i / 5))),
      /not equilibrated/,
    ],
    ['ten samples', normals(1, 10), /too short/],
    ['one sample', [3], /too short/],
    ['300 autocorrelation times', autoregressive(1, 3000, 0.9), /too short/],
  ])('names the cause for %s', (_, series, cause) => {
    expect(analyzeSeries(series).warnings[0]).toMatch(cause);
  });

  test('replicas of one measurement are independent values', () => {
    const values = normals(4, 50);
    const { mean, error } = meanAndError(values);
    expect(analyzeSeries(Array.from(values, (value) => [value]))).toEqual({
      mean: expect.closeTo(mean, 12),
      error: expect.closeTo(error, 12),
      tau: 0.5,
      count: 50,
      warnings: [],
    });
  });

  test('keeps its digits under any offset or scale', () => {
    const values = autoregressive(5, 4000, 0.5);
    const { error } = analyzeSeries(values);
    expect(analyzeSeries(values.map((value) => value + 1e9)).error / error).toBeCloseTo(1, 5);
    for (const scale of [1e-200, 1e200]) {
      expect(analyzeSeries(values.map((value) => value * scale)).error / scale / error).toBeCloseTo(1, 9);
    }
  });

  test('never gives NaN', () => {
    const value = fc.oneof(fc.constantFrom(0, 1, -1), fc.double({ min: -1e100, max: 1e100, noNaN: true }));
    const property = fc.property(anyRuns(value), (runs) => {
      for (const { mean, error, tau } of [analyzeSeries(runs), jackknife([runs], ([x]) => Math.atan(x))]) {
        expect([mean, error, tau].every(Number.isFinite) && error >= 0 && tau >= 0).toBe(true);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 500 });
  });

  test.each([
    [[], /non-empty/],
    ['123', /non-empty array/],
    [[1, NaN], /series\[1\] must be a finite number/],
    [[1, '2'], /got "2"/],
    [[[1], []], /series\[1\] must be a non-empty/],
    [[[1], 2], /series\[1\]/],
  ])('refuses %j', (series, message) => {
    expect(() => analyzeSeries(series)).toThrow(failure('bad-input', message));
  });
});

describe('jackknife', () => {
  test('of a plain mean, one value a block, is the textbook error', () => {
    const values = normals(1, 40);
    expect(jackknife([values], ([x]) => x, { blocks: 40 }).error).toBeCloseTo(meanAndError(values).error, 12);
  });

  test.each([
    [1, 6000],
    [3, 2000],
    [100, 40],
  ])('bars of a ratio of moments from %d replicas of %d cover 68%', (replicas, length) => {
    const estimates = replicasOf(400, (seed) => {
      const runs = replicasOf(replicas, (replica) => autoregressive([seed, replica], length, 0.6));
      const powers = [2, 4].map((power) => runs.map((run) => run.map((value) => (value * value) ** (power / 2))));
      return jackknife(powers, ([m2, m4]) => m4 / m2 ** 2);
    });
    expectWithinErrors(coverage(estimates, 3), 0.6827);
  });

  test('a variance has the autocorrelation time of the squared deviations', () => {
    const values = autoregressive(2, 200_000, 0.9).map((value) => value + 1000);
    const found = jackknife([values, values.map((value) => value ** 2)], ([x, xx]) => xx - x ** 2);
    expectWithinErrors(found, 1);
    expectWithinErrors({ mean: found.tau / autoregressiveTau(0.81), error: 0.025 }, 1);
  });

  test('warns of short blocks, and of a function that needs every block', () => {
    expect(jackknife([autoregressive(1, 50_000, 0.9)], ([x]) => x, { blocks: 5000 }).warnings).toEqual([
      expect.stringMatching(/blocks are too short/),
    ]);
    const found = jackknife([[0, 0, 0, 0, 0, 0, 0, 8]], ([x]) => 1 / x);
    expect(found.error).toBeGreaterThan(0.5);
    expect(found.warnings.join()).toMatch(/no value without one of the blocks/);
  });

  test('refuses bad input', () => {
    const first = ([x]) => x;
    expect(() => jackknife([[1, 2], [1]], first)).toThrow(failure('bad-input', /lengths of series\[1\]/));
    expect(() => jackknife([[1, 2]], first, { blocks: 3 })).toThrow(failure('bad-input', /blocks must be/));
    expect(() => jackknife([[1, 2]], first, { block: 2 })).toThrow(failure('bad-input', /no option/));
    expect(() => jackknife([[0, 0]], ([x]) => 1 / x)).toThrow(failure('bad-input', /finite at \[0\]/));
    expect(() => jackknife([[1, 2]])).toThrow(failure('bad-input', /f must be a function/));
  });
});
