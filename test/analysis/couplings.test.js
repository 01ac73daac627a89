import { describe, expect, test } from 'vitest';
import {
  binning,
  extrapolateCoupling,
  integrateEnergy,
  reweight,
  searchCriticalCoupling,
} from '../../src/analysis/index.ts';
import { failure } from '../support/errors.js';
import { expectWithinErrors, meanAndError } from '../support/statistics.js';
import { draw, exactBinder, exactMean, logPartition } from './ising-4x4.js';
import { autoregressive, autoregressiveTau, coverage, normals, replicasOf } from './processes.js';

const exactEnergy = (beta) => exactMean(beta, ({ energy }) => energy);

describe('binning', () => {
  test.each([0.8, -0.5])('levels off at tau of AR(1) with coefficient %d', (coefficient) => {
    const levels = binning(replicasOf(2, (seed) => autoregressive(seed, 2 ** 17 + 3, coefficient)));
    expect(levels[0].tau).toBe(0.5);
    expect(levels.at(-1).bins).toBe(8);
    const { tau, error, errorOfError } = levels.find(({ length }) => length === 256);
    expectWithinErrors({ mean: tau, error: (2 * tau * errorOfError) / error }, autoregressiveTau(coefficient));
  });

  test('starts from the textbook error, and gives no NaN for a constant', () => {
    const values = normals(1, 100);
    expect(binning(values)[0].error).toBeCloseTo(meanAndError(values).error, 12);
    expect(binning(Array(8).fill(2))).toEqual([{ length: 1, bins: 8, error: 0, errorOfError: 0, tau: 0.5 }]);
    expect(binning([1, 2, 3])).toEqual([]);
  });
});

describe('reweight', () => {
  const sample = (seed, beta, count, stickiness) => {
    const { energy, squares } = draw(seed, beta, count, stickiness);
    return { beta, energy, observables: [energy, squares, squares.map((value) => value ** 2)] };
  };
  const binder = ([, m2, m4]) => 1 - m4 / (3 * m2 ** 2);

  test('one histogram reaches its neighbourhood, and is the plain mean at home', () => {
    const only = sample(1, 0.4, 100_000, 0.5);
    const curve = reweight([only]);
    expect(curve.at(0.4).mean).toBeCloseTo(meanAndError(only.energy).mean, 9);
    for (const beta of [0.33, 0.5]) {
      expectWithinErrors(curve.at(beta), exactEnergy(beta));
      expectWithinErrors(curve.at(beta, binder), exactBinder(beta));
      expect(curve.at(beta).warnings).toEqual([]);
    }
    expect(curve.at(-0.3).warnings).toEqual([expect.stringMatching(/too far/)]);
    expect(Number.isFinite(curve.at(1e4).error)).toBe(true);
  });

  test('several histograms, in any order and of any length, cover the range between them', () => {
    const curve = reweight([sample(1, 0.6, 30_000, 0.8), sample(1, 0, 10_000), sample(1, 0.25, 50_000, 0.3)]);
    for (const beta of [0.05, 0.15, 0.4, 0.55]) expectWithinErrors(curve.at(beta, binder), exactBinder(beta));
  });

  test('one-sigma bars cover 68%', () => {
    const estimates = replicasOf(400, (seed) =>
      reweight([0.2, 0.5].map((beta) => sample(seed, beta, 1000, 0.3))).at(0.35),
    );
    expectWithinErrors(coverage(estimates, exactEnergy(0.35)), 0.6827);
  });

  test('takes continuous energies far from zero', () => {
    // A Gaussian density of states of variance 100² shifts its mean by −100² beta.
    const gaussian = (beta) => {
      const energy = normals(beta, 20_000).map((value) => 1e9 - 1e4 * beta + 100 * value);
      return { beta, energy, observables: [energy] };
    };
    const found = reweight([1, 1.02, 1.04].map(gaussian)).at(1.03);
    expectWithinErrors(found, 1e9 - 1e4 * 1.03);
    expect(found.error).toBeLessThan(1.5);
    expect(() => reweight([1, 1.2].map(gaussian))).toThrow(failure('bad-input', /do not overlap/));
  });

  test('refuses bad input', () => {
    const good = sample(1, 0.3, 100);
    expect(() => reweight([])).toThrow(failure('bad-input', /samples must be/));
    expect(() => reweight([good, { ...good, observables: [good.energy] }])).toThrow(
      failure('bad-input', /of 3 series/),
    );
    expect(() => reweight([{ ...good, observables: [[1, 2]] }])).toThrow(failure('bad-input', /lengths/));
    expect(() => reweight([{ ...good, beta: NaN }])).toThrow(failure('bad-input', /beta/));
    expect(() => reweight([good]).at('1')).toThrow(failure('bad-input', /beta/));
  });
});

describe('integrateEnergy', () => {
  const infiniteTemperature = { beta: 0, logPartition: 16 * Math.LN2 };
  const pointsAt = (betas, error, noise = []) =>
    betas.map((beta, i) => ({ beta, energy: { mean: exactEnergy(beta) + error * (noise[i] ?? 0), error } }));
  const grid = (count) => replicasOf(count + 1, (i) => 0.8 * (i / count) ** 1.2);

  test('gives ln Z and the entropy on an uneven grid, from either end', () => {
    for (const known of [infiniteTemperature, { beta: 0.8, logPartition: logPartition(0.8) }]) {
      const { points } = integrateEnergy(pointsAt(grid(40), 0).reverse(), known);
      for (const { beta, logPartition: found, entropy } of points) {
        expect(found.mean).toBeCloseTo(logPartition(beta), 3);
        expect(entropy.mean).toBeCloseTo(logPartition(beta) + beta * exactEnergy(beta), 3);
      }
    }
  });

  test('one-sigma bars cover 68%', () => {
    const exact = pointsAt(grid(40), 0.1);
    const last = replicasOf(1000, (seed) => {
      const noise = normals(seed, exact.length);
      const noisy = exact.map(({ beta, energy }, i) => ({
        beta,
        energy: { ...energy, mean: energy.mean + 0.1 * noise[i] },
      }));
      return integrateEnergy(noisy, infiniteTemperature).points.at(-1);
    });
    expectWithinErrors(
      coverage(
        last.map((point) => point.logPartition),
        logPartition(0.8),
      ),
      0.6827,
    );
    expectWithinErrors(
      coverage(
        last.map((point) => point.entropy),
        logPartition(0.8) + 0.8 * exactEnergy(0.8),
      ),
      0.6827,
    );
  });

  test('a coarse grid widens the error, and is warned of', () => {
    const { points, warnings } = integrateEnergy(pointsAt(grid(5), 1e-4), infiniteTemperature);
    expect(warnings).toEqual([expect.stringMatching(/too far apart/)]);
    for (const point of points.slice(1)) expectWithinErrors(point.logPartition, logPartition(point.beta));
  });

  test('refuses bad input', () => {
    const refused = (betas, message) =>
      expect(() => integrateEnergy(pointsAt(betas, 0), infiniteTemperature)).toThrow(failure('bad-input', message));
    refused([0, 1], /at least 3/);
    refused([0, 1, 1], /all different/);
    refused([1, 2, 3], /one of the points/);
  });
});

describe('searchCriticalCoupling', () => {
  const target = 0.38;
  const search = (seed, beta, count, more) =>
    searchCriticalCoupling(
      (at) => {
        const { energy, squares } = draw(seed, at, count, 0.3);
        return { energy, susceptibility: squares };
      },
      { beta, binder: exactBinder(target), ...more },
    );
  const exactSlope = (exactBinder(target + 1e-5) - exactBinder(target - 1e-5)) / 2e-5;

  test.each([0.02, 0.37, 3])('arrives from %d', async (start) => {
    const found = await search(1, start, 10_000);
    expectWithinErrors(found.beta, target);
    expect(found.beta.error).toBeLessThan(0.001);
    expectWithinErrors(found.energy, exactEnergy(target));
    expectWithinErrors(found.binderSlope, exactSlope);
    expect(found.history.filter(({ kept }) => kept)).toHaveLength(8);
    expect(found.history.slice(0, 4).some(({ kept }) => kept)).toBe(false);
    expect(found.warnings).toEqual([]);
  });

  test('one-sigma bars cover 68%', async () => {
    const found = await Promise.all(replicasOf(250, (seed) => search(seed, 0.35, 1000, { iterations: 2 })));
    const truths = { beta: target, susceptibility: exactMean(target, ({ square }) => square), binderSlope: exactSlope };
    for (const [name, truth] of Object.entries(truths)) {
      expectWithinErrors(
        coverage(
          found.map((each) => each[name]),
          truth,
        ),
        0.6827,
        name,
      );
    }
  });

  test('gives up on a cumulant that never gets there, and refuses one that cannot', async () => {
    const frozen = () => ({ energy: [1, 1], susceptibility: [1, 1] });
    await expect(searchCriticalCoupling(frozen, { beta: 1, binder: 0.5 })).rejects.toThrow(
      failure('unfinished', /did not settle/),
    );
    await expect(searchCriticalCoupling(frozen, { beta: 1, binder: 1.6 })).rejects.toThrow(
      failure('bad-input', /binder/),
    );
  });
});

describe('extrapolateCoupling', () => {
  const points = (noise) =>
    [8, 16, 32, 64].map((side, i) => ({
      side,
      beta: { mean: 0.22 + 0.5 * side ** -2 + 1e-4 * noise[i], error: 1e-4 },
    }));

  test('finds the intercept, with the error of a line through two points', () => {
    const found = extrapolateCoupling(points([0, 0]).slice(0, 2), { nu: 0.5 });
    expect(found.mean).toBeCloseTo(0.22, 12);
    expect(found.error).toBeCloseTo((1e-4 * Math.hypot(4, 1)) / 3, 12);
  });

  test('warns of points that are off the line, and refuses a single side', () => {
    expect(extrapolateCoupling(points([0, 20, 0, 0]), { nu: 0.5 }).warnings).toEqual([
      expect.stringMatching(/not on a line/),
    ]);
    expect(() => extrapolateCoupling(points([0]).slice(0, 1), { nu: 1 })).toThrow(
      failure('bad-input', /different sides/),
    );
  });
});
