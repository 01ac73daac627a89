import { expect, test } from 'vitest';
import { simulateWalks } from '../../src/walks/index.ts';
import { device } from '../support/device.js';
import { expectPlausible, expectWithinErrors, histogramFit, sigmasOff, SIGMAS } from '../support/statistics.js';
import { enumerate, exactAverages, weightOf } from './reference.js';

test('the enumeration gives the known numbers of walks', () => {
  const countsOf = (dimension, most) => {
    const counts = Array(most + 1).fill(0);
    enumerate(dimension, most, (walk) => counts[walk.length - 1]++);
    return counts;
  };
  expect(countsOf(2, 9)).toEqual([1, 4, 12, 36, 100, 284, 780, 2172, 5916, 16268]);
  expect(countsOf(3, 6)).toEqual([1, 6, 30, 150, 726, 3534, 16926]);
});

const ENSEMBLES = [
  { dimension: 2, steps: 6 },
  { dimension: 3, steps: 5 },
  { dimension: 2, update: 'berretti-sokal', fugacity: 0.35, maxSteps: 6 },
  { dimension: 3, update: 'berretti-sokal', fugacity: 0.2, maxSteps: 5 },
  { dimension: 2, update: 'bfacf', fugacity: 0.36, maxSteps: 9, end: [1, 0] },
  { dimension: 3, update: 'bfacf', fugacity: 0.22, maxSteps: 7, end: [2, -1, 0] },
];

test.each(ENSEMBLES)('%j has the averages of the enumeration', async (options) => {
  const run = await simulateWalks(device, { ...options, replicas: 64, warmup: 300, sweeps: 1500, seed: 1 });
  for (const [name, truth] of Object.entries(exactAverages(options))) {
    if (run[name].error === 0) expect(run[name].mean, name).toBeCloseTo(truth, 9);
    else expectWithinErrors(run[name], truth, name);
  }
  // It is sharp enough to tell the next ensemble.
  const near = options.steps ? { steps: options.steps - 1 } : { fugacity: options.fugacity * 1.1 };
  expect(sigmasOff(run.gyrationSquared, exactAverages({ ...options, ...near }).gyrationSquared)).toBeGreaterThan(
    SIGMAS,
  );
});

// Averages of sizes would not notice a bond that never turns.
test.each(ENSEMBLES)('%j gives each walk as often as its weight says', async (options) => {
  const lengths = { warmup: options.update ? 40 : 8, sweeps: 1 };
  const { coordinates } = await simulateWalks(device, {
    ...options,
    ...lengths,
    replicas: 4096,
    seed: 2,
    coordinates: true,
  });
  const [places, weights] = [new Map(), []];
  const visit = (walk) => places.set(walk.join(), weights.push(weightOf(options, walk.length - 1)) - 1);
  enumerate(options.dimension, options.steps ?? options.maxSteps, visit, options.end);
  const counts = weights.map(() => 0);
  for (const walk of coordinates) counts[places.get(walk.join())]++;
  expect(counts.reduce((sum, count) => sum + count)).toBe(4096);
  const total = weights.reduce((sum, weight) => sum + weight);
  expectPlausible(
    histogramFit(
      counts,
      weights.map((weight) => weight / total),
    ),
  );
});

test.each([
  [{ dimension: 2, steps: 20 }, 'endToEndSquared', 72.07655],
  [{ dimension: 3, steps: 10 }, 'endToEndSquared', 16.817245],
  [{ dimension: 2, update: 'berretti-sokal', fugacity: 0.15 }, 'steps', 0.92188],
])('the defaults for %j give the exact %s, with no warning', async (options, name, truth) => {
  const run = await simulateWalks(device, { ...options, sweeps: 500, seed: 3 });
  expectWithinErrors(run[name], truth);
  expect(run[name].error / truth).toBeLessThan(0.01);
  expect(run).toMatchObject({ warnings: [], capped: 0 });
});
