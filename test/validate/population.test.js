// Population annealing of every kind of spin and storage against exact results, and the calibration of its errors.
import { describe, expect, test } from 'vitest';
import { exactIsing, longRange, simulate } from '../../src/lattice/index.ts';
import { exactGaussian, fieldEnergy } from '../lattice/fields/reference.js';
import {
  definitionOf,
  dot,
  energyOf,
  expectAgreement,
  graphOf,
  optionsOf,
  randomGraph,
  statesOf,
} from '../lattice/graph/reference.js';
import { energyOf as pairEnergy, pairTensors, twisted } from '../lattice/long-range-reference.js';
import { anneal, exactPartitions, expectExactAnnealing } from '../lattice/population/reference.js';
import { device, swiftShader } from '../support/device.js';
import { expectWithinErrors, meanAndError } from '../support/statistics.js';
import { calibrate } from './calibrate.js';

const sum = (values) => values.reduce((a, b) => a + b, 0);
const upTo = (count) => Array.from({ length: count }, (_, i) => i);
const exactly = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, mean]) => [name, { mean, error: 0 }]));

test.each([
  { model: 'ising:field=0.2,disorder=0.4', size: [4, 4], update: 'metropolis' },
  { model: 'ising:coupling=-1', size: [3, 4], update: 'swendsen-wang' },
  { model: 'lattice-gas:activity=0.2', size: [4, 2], update: 'metropolis', beta: [0, 0.5, 0.9] },
  { model: 'lattice-gas:activity=3', size: [3, 3], lattice: 'triangular', boundary: 'open' },
  { model: 'potts:q=3,field=0.3', size: [3, 3], update: 'wolff' },
  { model: 'xy:field=0.3', size: [2, 2], update: 'heat-bath+over-relaxation' },
  { model: 'heisenberg', size: [4] },
  { model: 'ising:field=-0.2', graph: randomGraph(12, 24), population: 333, replicas: 3 },
  { model: 'ising', size: [4, 4], randomBonds: 'bimodal', firstSample: 1, population: 512 },
  { model: 'ising', size: [3, 4], siteDilution: 0.3, randomBonds: 'gaussian' },
  { model: 'clock:q=5,field=0.2', size: [3, 2], update: 'heat-bath+wolff' },
  { model: 'discrete:pairs=0/1/-1/1/0.5/0/-1/0/2,sites=0.5/0/-1,values=1/2/-1', graph: randomGraph(7, 12) },
  { model: 'n-vector:n=4,field=0.5', graph: randomGraph(4, 6) },
  { model: 'xxz:delta=0.5,anisotropy=-0.7', size: [5], siteDilution: 0.3 },
])('a population of $model has the exact ln Z, entropy and means', (options) => expectExactAnnealing(options));

test("a population of a user's vector model has them too", () => {
  const code = `fn pair_energy(a: vec2f, b: vec2f) -> f32 { return 1.0 - dot(a, b) * dot(a, b); }
    fn site_energy(s: vec2f) -> f32 { return s.y; }`;
  const model = 'vector:components=2,field=0.3';
  const definition = { ...definitionOf(model), pair: (a, b) => 1 - dot(a, b) ** 2, own: (s) => s[1] };
  return expectExactAnnealing({ model, code, definition, graph: randomGraph(4, 6) });
});

/** ln Z and the energy of a site, by the trapezoid rule over `sites` numbers. */
function quadrature(sites, values, energy) {
  const energies = Array.from(statesOf({ values }, sites), energy);
  return (beta) => {
    const total = sum(energies.map((e) => Math.exp(-beta * e)));
    const logPartition = Math.log(total) + sites * Math.log(values[1] - values[0]);
    const mean = sum(energies.map((e) => e * Math.exp(-beta * e))) / total / sites;
    return { logPartition, energy: mean, entropy: logPartition / sites + beta * mean };
  };
}

test('a population of a long-range model has the ln Z of quadrature', async () => {
  const tensorOf = pairTensors([5], twisted);
  const angles = upTo(8).map((i) => (2 * Math.PI * i) / 8);
  const vectors = (state) => state.map((angle) => [Math.cos(angle), Math.sin(angle)]);
  const exact = quadrature(5, angles, (state) => 5 * pairEnergy(vectors(state), tensorOf, 0.4));
  const model = longRange({ coupling: twisted, field: 0.4 });
  const { points } = await simulate(device, {
    model,
    size: [5],
    beta: [0.2, 0.5],
    population: 300,
    sweeps: 2,
    seed: 1,
  });
  for (const point of points) expectAgreement(point, exactly(exact(point.beta)));
});

describe('a population of a real field', () => {
  const values = upTo(49).map((i) => (i / 24 - 1) * 8);
  const options = { size: [3], beta: [2, 0.7], warmup: 60 };
  const exactOf = (parameters, scale = 1) =>
    quadrature(
      3,
      values.map((x) => x * scale),
      (state) => fieldEnergy(parameters, [3], state),
    );

  test('has the ln Z of quadrature if it is Gaussian', async () => {
    const { points, warnings } = await anneal({ ...options, model: 'gaussian:mass2=1,field=0.5' });
    const exact = exactOf({ mass2: 1, field: 0.5 });
    for (const point of points) expectAgreement(point, exactly(exact(point.beta)));
    expect(warnings).toEqual([]);
  });

  test.each([{}, { graph: { from: [0, 1, 2], to: [1, 2, 0] }, size: undefined }])(
    'of φ⁴ has its changes: %j',
    async (more) => {
      const { points, warnings } = await anneal({ ...options, ...more, model: 'phi4:mass2=-1,lambda=0.5,field=0.2' });
      const [cold, hot] = options.beta.map(exactOf({ mass2: -1, lambda: 0.5, field: 0.2 }, 0.4));
      const changes = {
        logPartitionChange: cold.logPartition - hot.logPartition,
        entropyChange: cold.entropy - hot.entropy,
      };
      expectAgreement(points[0], exactly({ energy: cold.energy, ...changes }));
      expectAgreement(points[1], exactly({ logPartitionChange: 0, entropyChange: 0 }));
      expect(points[0].logPartition).toBeUndefined();
      expect(warnings).toEqual([]);
    },
  );

  test('with samples has the changes of equipartition', async () => {
    const disorder = { model: 'gaussian:mass2=1', size: [3, 3], bondDilution: 0.3, samples: 32 };
    const [point] = (await anneal({ ...options, ...disorder, population: 200 })).points;
    const change = Math.log(0.7 / 2) / 2;
    expectAgreement(point, exactly({ logPartitionChange: 9 * change, entropyChange: change }));
  });

  test('warns if its warm-up is too short for its slowest wave', async () => {
    const slow = { model: 'gaussian:mass2=0.02', size: [4, 4], beta: 1, population: 100 };
    expect((await anneal({ ...slow, warmup: 20 })).warnings).toEqual([
      expect.stringMatching(/halfway through the warm-up/),
    ]);
    const { points, warnings } = await anneal({ ...slow, warmup: 1000 });
    expectWithinErrors(points[0].fieldSquared, exactGaussian({ mass2: 0.02 }, [4, 4], 1).fieldSquared);
    expect(warnings).toEqual([]);
  });
});

/** ⟨q²⟩ is the mean square of the correlations of all pairs of sites. */
function exactGlass(graph, beta) {
  const [ising, sites] = [definitionOf('ising'), graph.vertices];
  const states = [...statesOf(ising, sites)];
  const energies = states.map((spins) => energyOf(graph, ising, spins));
  const total = sum(energies.map((energy) => Math.exp(-beta * energy)));
  const mean = (of) => sum(states.map((spins, i) => Math.exp(-beta * energies[i]) * of(spins, energies[i]))) / total;
  const energy = mean((_, e) => e);
  return {
    overlapSquared:
      sum(upTo(sites ** 2).map((k) => mean((s) => s[k % sites] * s[Math.floor(k / sites)]) ** 2)) / sites ** 2,
    specificHeat: (beta ** 2 * mean((_, e) => (e - energy) ** 2)) / sites,
    logPartition: exactPartitions(graph, ising, [beta])[0].logPartition.mean,
  };
}

test.each(['bimodal', 'gaussian'])(
  'populations of %s samples have the exact overlaps and ln Z of each',
  async (randomBonds) => {
    const given = { size: [3, 3], randomBonds, samples: 100 };
    const { points, warnings } = await anneal({ ...given, beta: 1.2, overlap: true, population: 301 });
    const exact = upTo(100).map((sample) => exactGlass(graphOf(optionsOf(given), sample), 1.2));
    for (const name of Object.keys(exact[0])) {
      const gaps = meanAndError(points[0].samples.results[name].map((value, i) => value - exact[i][name]));
      expectWithinErrors(gaps, 0, name);
      expect(gaps.error, name).toBeLessThan(0.02);
    }
    expect(warnings).toEqual([]);
  },
);

test.each([
  [[32, 32], 2000, 8, 10],
  [[4, 4], 2 ** 20, 1, 1],
])("%j in populations of %d has Kaufman's ln Z through its transition", async (size, population, replicas, sweeps) => {
  const options = { size, beta: [0.3, 0.44, 0.6], population, replicas, sweeps, measureEvery: sweeps };
  const { points, steps } = await anneal(options);
  for (const point of points) {
    const { logPartition, ...others } = exactIsing(size, point.beta);
    const whole = size[0] * size[1] * logPartition;
    console.log(`${size} at ${point.beta}, ${steps} steps: ${JSON.stringify(point.logPartition)} against ${whole}`);
    expectAgreement(point, exactly({ logPartition: whole, ...others }));
  }
});

test.each([
  { model: 'ising', graph: randomGraph(30, 70), randomBonds: 'bimodal', samples: 3, overlap: true },
  { model: 'potts:q=4', size: [5, 6], update: 'metropolis+wolff', replicas: 2 },
])('an annealing of $model goes on from a checkpoint on another device', async (given) => {
  const options = { ...given, beta: [0.5, 1], population: 70 };
  let resume;
  const onCheckpoint = async (snapshot) => void (resume ??= await snapshot());
  const { points } = await anneal({ ...options, onCheckpoint });
  expect((await anneal({ ...options, resume }, await swiftShader())).points).toEqual(points);
});

describe('errors are calibrated', () => {
  const size = [8, 8];
  const besideKaufman = (point) => {
    const { logPartition, energy, specificHeat } = exactIsing(size, point.beta);
    const exact = {
      logPartition: 64 * logPartition,
      entropy: logPartition + point.beta * energy,
      energy,
      specificHeat,
    };
    return Object.entries(exact).flatMap(([name, value]) => (point[name] ? [[name, [point[name], value]]] : []));
  };

  test.each([
    [16, 250],
    [3, 1000],
    [1, 4000],
  ])('for %d populations of %d', (replicas, population) =>
    calibrate(
      `${replicas} populations of ${population}`,
      (seed) => anneal({ size, beta: 0.5, replicas, population, seed }),
      ({ points }) => Object.fromEntries(besideKaufman(points[0])),
    ),
  );

  test('for the overlap of two populations', () => {
    const given = { size: [3, 3], randomBonds: 'gaussian' };
    const exact = Object.entries(exactGlass(graphOf(optionsOf(given)), 1.2));
    return calibrate(
      'overlap of populations',
      (seed) => anneal({ ...given, beta: 1.2, overlap: true, population: 100, sweeps: 2, seed }),
      ({ points }) => Object.fromEntries(exact.map(([name, value]) => [name, [points[0][name], value]])),
    );
  });

  test('for tempering that places its betas', () => {
    const options = { size, beta: [0.2, 0.6], update: 'heat-bath+tempering:betas=auto', replicas: 16, sweeps: 500 };
    return calibrate(
      'tempering:betas=auto',
      (seed) => simulate(device, optionsOf({ ...options, warmup: 100, seed })),
      ({ points }) => Object.fromEntries(besideKaufman(points[2])),
    );
  });
});
