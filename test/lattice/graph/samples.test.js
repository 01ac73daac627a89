// Disorder averages and overlaps, against the enumeration of each sample.
import { describe, expect, test } from 'vitest';
import { mergeSamples, simulate } from '../../../src/lattice/index.ts';
import { device } from '../../support/device.js';
import { failure } from '../../support/errors.js';
import { expectWithinErrors, meanAndError } from '../../support/statistics.js';
import { definitionOf, energyOf, expectAgreement, graphOf, optionsOf, statesOf } from './reference.js';

const ising = definitionOf('ising');

/** The exact thermal means of one sample of Ising spins. */
function thermalMeans(graph, beta) {
  const { vertices: sites, from, to } = graph;
  const states = [...statesOf(ising, sites)];
  const energies = states.map((spins) => energyOf(graph, ising, spins));
  const total = energies.reduce((sum, energy) => sum + Math.exp(-beta * energy), 0);
  const chances = energies.map((energy) => Math.exp(-beta * energy) / total);
  const mean = (of) => chances.reduce((sum, chance, state) => sum + chance * of(states[state], state), 0);
  // The chance that two replicas differ at just the sites of each pattern. A set bit is a site where the state has a 1.
  const differing = states.map((_, pattern) =>
    chances.reduce((sum, chance, state) => sum + chance * chances[state ^ pattern], 0),
  );
  const overlapMean = (of) =>
    differing.reduce((sum, chance, pattern) => sum + chance * of(states[pattern].map((s) => -s)), 0);
  const overlap = (products) => products.reduce((a, b) => a + b) / sites;
  const energy = mean((_, state) => energies[state]);
  return {
    energy: energy / sites,
    specificHeat: (beta ** 2 * mean((_, state) => (energies[state] - energy) ** 2)) / sites,
    overlapSquared: overlapMean((products) => overlap(products) ** 2),
    linkOverlap: overlapMean(
      (products) => from.reduce((sum, a, edge) => sum + products[a] * products[to[edge]], 0) / from.length,
    ),
    [`overlapDistribution[${sites}]`]: overlapMean((products) => (overlap(products) === 1 ? sites / 2 : 0)),
    overlap4: overlapMean((products) => overlap(products) ** 4),
  };
}

test('one sample has the exact overlaps, and errors that allow for its pairs of replicas', async () => {
  const options = optionsOf({
    model: 'ising:disorder=0.5,sample=3',
    size: [3, 3],
    beta: 0.6,
    overlap: true,
    replicas: 128,
    sweeps: 400,
  });
  const { overlap4, ...exact } = thermalMeans(graphOf(options), 0.6);
  exact.overlapBinder = (3 - overlap4 / exact.overlapSquared ** 2) / 2;
  const [point] = (await simulate(device, options)).points;
  expectAgreement(point, Object.fromEntries(Object.entries(exact).map(([name, mean]) => [name, { mean, error: 0 }])));
  expect(point.overlapDistribution.reduce((sum, { mean, width }) => sum + mean * width, 0)).toBeCloseTo(1, 12);
  expect(point.overlapDistribution[9].q).toBe(1);

  // At beta 0 each pair and sweep gives an independent q, whose square has the variance 2(N − 1) / N³.
  const [hot] = (await simulate(device, { ...options, beta: 0, replicas: 1024, sweeps: 32 })).points;
  const ratio = hot.overlapSquared.error / Math.sqrt(16 / 9 ** 3 / (512 * 32));
  // An error from 512 pairs is itself uncertain by 3%. Taking all replicas as independent would give 0.71.
  expectWithinErrors({ mean: ratio, error: 1 / Math.sqrt(2 * 511) }, 1);
});

describe.each([{ model: 'ising:disorder=0.5' }, { randomBonds: 'gaussian', randomFields: 'bimodal:size=0.3' }])(
  '%j',
  (disorder) => {
    const options = optionsOf({
      ...disorder,
      size: [4, 2],
      beta: [0.5, 0.8],
      update: 'heat-bath+tempering',
      samples: 48,
      overlap: true,
      warmup: 100,
      sweeps: 200,
    });

    test('has the exact means in each sample, and errors from their scatter', async () => {
      const { points, warnings } = await simulate(device, options);
      const { results } = points[1].samples;
      const exact = Array.from({ length: 48 }, (_, sample) => thermalMeans(graphOf(options, sample), 0.8));
      for (const name of ['energy', 'specificHeat', 'overlapSquared', 'linkOverlap']) {
        const noise = meanAndError(exact.map((means, sample) => results[name][sample] - means[name]));
        expectWithinErrors(noise, 0, name);
        expect(points[1][name].error).toBeCloseTo(meanAndError(results[name]).error, 10);
        // Results that belonged to other samples would differ from the exact ones by more than those do among themselves.
        expect(noise.error).toBeLessThan(0.8 * points[1][name].error);
      }
      expect(warnings).toEqual([]);
    });
  },
);

describe('a disorder average', () => {
  const options = optionsOf({
    randomBonds: 'gaussian',
    size: [4, 2],
    beta: [0.5, 0.8],
    update: 'heat-bath+tempering',
    samples: 48,
    overlap: true,
    sweeps: 20,
  });

  test('takes the square of a thermal mean from two replicas', async () => {
    // With one measurement a replica, the square of a single replica's mean would leave no specific heat at all.
    const [point] = (await simulate(device, { ...options, warmup: 100, sweeps: 1 })).points;
    const exact = Array.from({ length: 48 }, (_, sample) => thermalMeans(graphOf(options, sample), 0.5).specificHeat);
    expectWithinErrors(point.specificHeat, meanAndError(exact).mean);
    expect(point.specificHeat.mean).toBeGreaterThan(3 * point.specificHeat.error);
  });

  test('is merged from shards, also through JSON, and resumed', async () => {
    let saved;
    const onCheckpoint = async (snapshot) => void (saved ??= await snapshot());
    const first = await simulate(device, { ...options, onCheckpoint });
    expect(await simulate(device, { ...options, resume: saved })).toEqual(first);
    expect(mergeSamples([JSON.parse(JSON.stringify(first))])).toEqual(first);
    const second = await simulate(device, { ...options, firstSample: 48, seed: 2 });
    const { points, inputs } = mergeSamples([second, first]);
    const energies = [first, second].flatMap((run) => run.points[1].samples.results.energy);
    expect(inputs.samples).toBe(96);
    expect(points[1].samples.results.energy).toEqual(energies);
    expect(points[1].energy.error).toBeCloseTo(meanAndError(energies).error, 12);
    expect(() => mergeSamples([first, first])).toThrow(failure('bad-input', /no sample counts twice/));
    const third = { ...second, inputs: { ...second.inputs, firstSample: 96 }, points: first.points };
    const gapped = mergeSamples([first, third]);
    expect(gapped.ranges.flat()).toEqual([0, 48, 96, 48]);
    expect(() => mergeSamples([gapped, third])).toThrow(failure('bad-input', /no sample counts twice/));
    expect(mergeSamples([gapped, second])).toEqual(mergeSamples([first, second, third]));
    const other = { ...second, inputs: { ...second.inputs, sweeps: 40 } };
    expect(() => mergeSamples([first, other])).toThrow(failure('bad-input', /sweeps of each run must be the same, 20/));
  });

  test.each([
    [{ model: 'ising:disorder=0.5' }, /not in equilibrium: the first quarter/],
    [{ randomBonds: 'gaussian' }, /not in equilibrium: the energy is not what the link overlap implies/],
  ])('warns of a quenched glass with %j', async (disorder, message) => {
    const quench = optionsOf({ ...disorder, size: [6, 6, 6], beta: 1.5, samples: 32, overlap: true, sweeps: 80 });
    expect((await simulate(device, quench)).warnings).toEqual([expect.stringMatching(message)]);
  });
});
