// Population annealing against exact results. test/validate/population.test.js has the other models, and the calibration.
import { describe, expect, test, vi } from 'vitest';
import { exactIsing, mergeSamples } from '../../../src/lattice/index.ts';
import { planSimulation } from '../../../src/lattice/simulate.ts';
import { swiftShader } from '../../support/device.js';
import { failure } from '../../support/errors.js';
import { fixture, pinned } from '../../support/fixtures.js';
import { expectWithinErrors, meanAndError } from '../../support/statistics.js';
import { definitionOf, graphOf, optionsOf } from '../graph/reference.js';
import { anneal, exactPartitions, expectExactAnnealing } from './reference.js';

describe('the Ising model on a torus', () => {
  const size = [8, 8];

  test.each([
    [16, 250],
    [1, 4000],
  ])("has Kaufman's ln Z with %d populations of %d, whatever the order of the betas", async (replicas, population) => {
    const { points, warnings, steps } = await anneal({ size, beta: [0, 0.3, 0.6, 0.4], replicas, population });
    expect(points.map(({ beta }) => beta)).toEqual([0, 0.3, 0.6, 0.4]);
    expect(points[0].logPartition.mean).toBeCloseTo(64 * Math.LN2, 10);
    for (const { beta, logPartition, energy, entropy, specificHeat } of points.slice(1)) {
      const exact = exactIsing(size, beta);
      expectWithinErrors(logPartition, 64 * exact.logPartition);
      expectWithinErrors(energy, exact.energy);
      expectWithinErrors(specificHeat, exact.specificHeat);
      expectWithinErrors(entropy, exact.logPartition + beta * exact.energy);
      expect(logPartition.error).toBeLessThan(0.1);
    }
    expect(points[0].families.mean).toBeCloseTo(population, 6);
    expect(warnings).toEqual([]);
    // The deviation of the energy adds up to about 8.5 along the way, and a step covers at most 0.5 of that.
    expect(steps).toBeGreaterThan(16);
    expect(steps).toBeLessThan(26);
  });

  test('warns if its steps leave few families', async () => {
    const { warnings, steps } = await anneal({ size, beta: 0.6, population: 250, populationStep: 100 });
    expect(steps).toBe(1);
    expect(warnings).toEqual([expect.stringMatching(/^at beta 0.6: few families survive.*take a population of \d+/)]);
  });
});

test('a lattice gas begins from its activity, even under an update that is slow to find it', async () => {
  const options = { model: 'lattice-gas:activity=0.05', size: [3, 3], update: 'insert-delete', sweeps: 1 };
  const { points } = await expectExactAnnealing({ ...options, beta: [0, 0.4, 0.8] });
  expect(points[0].logPartition.mean).toBeCloseTo(9 * Math.log(1.05), 10);
});

test('samples have their own ln Z, without their vacant sites, and merge', async () => {
  const given = { model: 'blume-capel:anisotropy=0.4', size: [3, 2], siteDilution: 0.3, randomFields: 'gaussian' };
  const options = { ...given, beta: 0.8, population: 300, samples: 8 };
  const runs = [await anneal(options), await anneal({ ...options, firstSample: 8, seed: 2 })];
  const { points, warnings } = mergeSamples(runs);
  const exact = Array.from({ length: 16 }, (_, sample) => {
    const graph = graphOf(optionsOf({ ...given, firstSample: sample }));
    return exactPartitions(graph, definitionOf(given.model), [0.8])[0];
  });
  for (const name of ['logPartition', 'entropy']) {
    const gaps = meanAndError(points[0].samples.results[name].map((value, i) => value - exact[i][name].mean));
    expectWithinErrors(gaps, 0, name);
    expect(gaps.error).toBeLessThan(0.02);
  }
  expect(warnings).toEqual([]);
});

describe('a checkpoint', () => {
  const options = {
    size: [4, 4],
    beta: [0.1, 0.3],
    population: 50,
    replicas: 2,
    warmup: 3,
    sweeps: 4,
    measureEvery: 2,
  };

  test('continues to the same results from any sweep, on any device and in every release', async () => {
    const [snapshots, shares] = [[], []];
    let time = 0;
    // A racing clock makes each chunk a single sweep.
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (time += 400));
    const unbroken = await anneal({
      ...options,
      onCheckpoint: async (snapshot) => void snapshots.push(await snapshot()),
      onProgress: ({ done, total }) => shares.push(done / total),
    }).finally(() => clock.mockRestore());
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(shares.indexOf(1)).toBe(shares.length - 1);
    const { length } = snapshots;
    for (const done of [1, 4, 24, 27, 29, length - 3, length - 1, length])
      expect(await anneal({ ...options, seed: undefined, resume: snapshots[done - 1] })).toEqual(unbroken);

    const resume = await fixture('lattice/population.bin', () => snapshots[28]);
    const summary = ({ points }) =>
      points.map((point) => [point.energy.mean, point.logPartition.mean].map((x) => x.toFixed(9)));
    const expected = await pinned('lattice/population', summary(unbroken));
    expect(summary(unbroken)).toEqual(expected);
    expect(summary(await anneal({ ...options, resume }, await swiftShader()))).toEqual(expected);
    await expect(anneal({ ...options, resume, population: 60 })).rejects.toThrow(failure('bad-data', /another run/));
  });

  test('is not needed to stop at a signal', async () => {
    const abort = new AbortController();
    const run = anneal({
      ...options,
      sweeps: 1e7,
      signal: abort.signal,
      onProgress: () => abort.abort(new Error('enough')),
    });
    await expect(run).rejects.toThrow('enough');
  });
});

test.each([
  [{ population: 1 }, /population must be .* from 2/],
  [{ population: 2 ** 19, replicas: 3 }, /population times replicas must be/],
  [{ population: undefined, populationStep: 1 }, /populationStep must be left out without population/],
  [{ series: true }, /series must be left out/],
  [{ start: 'cold' }, /start must be hot/],
  [{ update: 'heat-bath+tempering' }, /without tempering/],
  [{ update: 'heat-bath+houdayer' }, /without houdayer/],
  [{ update: 'kawasaki' }, /change the magnetization/],
  [{ overlap: true, replicas: 2 }, /at least 4 and even/],
  [{ randomBonds: 'gaussian', samples: 8, replicas: 1 }, /at least 2/],
  [{ model: 'gaussian', warmup: 0 }, /warmup, for a population of a real field/],
  [{ model: 'gaussian', beta: [1, 1e6] }, /cannot be simulated at beta 1000000/],
])('%j is refused', (more, message) => {
  const options = optionsOf({ size: [4, 4], beta: 1, sweeps: 1, population: 10, ...more });
  expect(() => planSimulation(options)).toThrow(failure('bad-input', message));
});
