// The graph engine against exact results: every geometry with every update, critical points, and glasses.
import { describe, expect, test } from 'vitest';
import { exactIsing, simulate } from '../../src/lattice/index.ts';
import { expectExact, graphOf, optionsOf, randomGraph, seeded } from '../lattice/graph/reference.js';
import { device } from '../support/device.js';
import { expectWithinErrors, SIGMAS } from '../support/statistics.js';

const run = (options) => simulate(device, optionsOf(options));
const show = ({ mean, error }) => `${mean.toPrecision(5)} ± ${error.toPrecision(2)}`;

/** ln Z of Ising spins in a field, by summing over each spin as soon as its last bond has been met. */
function logPartition({ vertices, from, to, weights, fields, vacant }, beta, field) {
  const earlier = Array.from({ length: vertices }, () => []);
  const lastUse = Array.from({ length: vertices }, (_, site) => site);
  from.forEach((a, edge) => {
    const [low, high] = [Math.min(a, to[edge]), Math.max(a, to[edge])];
    earlier[high].push([low, weights[edge]]);
    lastUse[low] = Math.max(lastUse[low], high);
  });
  let [open, sums] = [[], Float64Array.of(1)];
  for (let site = 0; site < vertices; site++) {
    const all = [...open, site];
    const kept = all.flatMap((other, bit) => (lastUse[other] > site ? [bit] : []));
    const bonds = earlier[site].map(([other, weight]) => [open.indexOf(other), weight]);
    const next = new Float64Array(2 ** kept.length);
    for (let state = 0; state < 2 * sums.length; state++) {
      const spin = (bit) => 2 * ((state >> bit) & 1) - 1;
      const pull = bonds.reduce(
        (sum, [bit, weight]) => sum + weight * spin(bit),
        vacant?.[site] ? 0 : field + fields[site],
      );
      const index = kept.reduce((sum, bit, i) => sum | (((state >> bit) & 1) << i), 0);
      next[index] += sums[state % sums.length] * Math.exp(beta * pull * spin(open.length));
    }
    [open, sums] = [kept.map((bit) => all[bit]), next];
  }
  return Math.log(sums[0]);
}

const LADDER = {
  sites: [[0], [0]],
  bonds: [{ offset: [1] }, { from: 1, to: 1, offset: [1] }, { to: 1, offset: [0], coupling: -1.5 }],
};

describe.each([
  { lattice: 'triangular', size: [4, 8], replicas: 8 },
  { lattice: 'honeycomb', size: [3, 4], replicas: 16 },
  { lattice: 'kagome:coupling=-1', size: [2, 4], replicas: 128 },
  // At the full coupling it is so ordered that local updates hardly ever reverse it.
  { lattice: 'bcc:coupling=0.6', size: [2, 2, 4], replicas: 16 },
  { lattice: 'fcc', size: [2, 2, 4], boundary: ['open', 'periodic', 'antiperiodic'] },
  { lattice: 'diamond', size: [2, 2, 2] },
  { lattice: 'pyrochlore:coupling=-1', size: [2, 2, 2], boundary: ['periodic', 'periodic', 'open'] },
  { lattice: 'square:next=-0.4', size: [4, 8], replicas: 8 },
  { lattice: LADDER, size: [9] },
  { size: [5, 5], siteDilution: 0.2, bondDilution: 0.1, randomBonds: 'gaussian:mean=1', randomFields: 'gaussian' },
  { graph: randomGraph(20, 45) },
  {
    graph: {
      from: Array(400).fill([0, 1]).flat(),
      to: Array.from({ length: 800 }, (_, i) => 2 + (i % 9)),
      weights: Array(800).fill(0.01),
    },
  },
])('Ising spins on geometry %#', (geometry) => {
  const options = { model: 'ising:field=0.15', beta: [0.15, 0.25], replicas: 32, ...geometry };
  const graph = graphOf(optionsOf(options));
  const [below, at, above] = [-1e-3, 0, 1e-3].map((step) => logPartition(graph, 0.25 + step, 0.15) / graph.vertices);

  test.each([
    'heat-bath',
    'metropolis',
    'swendsen-wang',
    'wolff:clusters=3',
    'metropolis+tempering',
    'heat-bath+houdayer',
  ])('have the exact energy and specific heat under %s', async (update) => {
    const [, point] = (await run({ ...options, update, sweeps: Math.ceil(48_000 / options.replicas) })).points;
    expectWithinErrors(point.energy, (below - above) / 2e-3, 'energy');
    expectWithinErrors(point.specificHeat, (0.25 ** 2 * (below - 2 * at + above)) / 1e-6, 'specific heat');
    expect(point.energy.error).toBeLessThan(0.01);
  });
});

const FLIPS = ['heat-bath', 'metropolis', 'swendsen-wang', 'wolff:clusters=3', 'metropolis+tempering'];
const TURNS = [...FLIPS, 'metropolis+over-relaxation'];

describe.each([
  ['potts:q=4,field=0.3', FLIPS, 7],
  ['clock:q=6,field=-0.3', FLIPS, 6],
  ['blume-capel:anisotropy=-0.4,field=0.2', ['heat-bath', 'metropolis', 'metropolis+swendsen-wang'], 9],
  ['lattice-gas:activity=0.4', ['heat-bath', 'metropolis+tempering'], 12],
  [
    'discrete:pairs=-1/0.5/2/0.5/0/0.5/2/0.5/-1,sites=0.1/-0.3/0.4,field=0.1',
    ['heat-bath+tempering', 'metropolis+wolff'],
    8,
  ],
  ['xy:field=0.3', TURNS, 4],
  ['heisenberg:field=0.3', TURNS, 4],
  ['n-vector:field=0.3', TURNS, 4],
  ['xxz:delta=1.7,field=0.3', ['heat-bath', 'heat-bath+over-relaxation', 'metropolis+wolff'], 4],
])('%s on a graph', (model, updates, vertices) => {
  test.each(updates)('has the exact means under %s', (update) =>
    expectExact({ model, update, graph: randomGraph(vertices, 2 * vertices, 3), sweeps: 2000, draws: 100_000 }),
  );
});

test('a square lattice given as a graph agrees with the built-in one, and with Kaufman', async () => {
  const [size, lengths] = [[16, 16], { beta: 0.44, replicas: 128, sweeps: 20_000, measureEvery: 5 }];
  const [builtIn] = (await run({ size, ...lengths })).points;
  const [given] = (await run({ graph: graphOf(optionsOf({ size })), ...lengths })).points;
  for (const name of ['energy', 'specificHeat']) expectWithinErrors(given[name], exactIsing(size, 0.44)[name], name);
  for (const name of ['absMagnetization', 'susceptibility', 'connectedSusceptibility', 'binder'])
    expectWithinErrors(
      { ...given[name], error: Math.hypot(given[name].error, builtIn[name].error) },
      builtIn[name].mean,
      name,
    );
});

/** Where the line through two estimates of a difference is 0. */
function zeroOf([a, b], [left, right]) {
  const span = left.mean - right.mean;
  return {
    mean: a + ((b - a) * left.mean) / span,
    error: (Math.abs(b - a) * Math.hypot(right.mean * left.error, left.mean * right.error)) / span ** 2,
  };
}

const difference = (a, b) => ({ mean: a.mean - b.mean, error: Math.hypot(a.error, b.error) });

test.each([
  ['triangular', Math.log(3) / 4],
  ['honeycomb', Math.log(2 + Math.sqrt(3)) / 2],
])('the Binder cumulants of the %s lattice cross at its critical coupling', async (lattice, critical) => {
  const beta = [0.997 * critical, 1.003 * critical];
  const options = {
    lattice,
    beta,
    update: 'metropolis',
    start: 'cold',
    replicas: 128,
    sweeps: 40_000,
    measureEvery: 20,
  };
  const [small, large] = [await run({ ...options, size: [12, 12] }), await run({ ...options, size: [24, 24] })];
  const crossing = zeroOf(
    beta,
    [0, 1].map((i) => difference(large.points[i].binder, small.points[i].binder)),
  );
  console.log(`${lattice}: ${show(crossing)} against ${critical}`);
  expectWithinErrors(crossing, critical);
  expect(crossing.error).toBeLessThan(0.002 * critical);
});

test("the cold triangular antiferromagnet has Wannier's energy, and no order that a magnetization shows", async () => {
  const options = {
    model: 'ising:coupling=-1',
    lattice: 'triangular',
    size: [24, 24],
    beta: 6,
    replicas: 32,
    sublattices: true,
  };
  const [point] = (await run({ ...options, warmup: 20_000, sweeps: 4000, measureEvery: 10 })).points;
  console.log(`triangular antiferromagnet: ${show(point.energy)}`);
  expect(point.energy.mean).toBeGreaterThanOrEqual(-1);
  expect(point.energy.mean).toBeLessThan(-0.9999);
  expect(point.absMagnetization.mean).toBeLessThan(0.03);
  expect(point.sublatticeMagnetization[0].mean).toBeGreaterThan(0.2);
});

test('the helicity modulus of XY crosses 2T/π above T = 0.893, and nearer to it on a larger lattice', async () => {
  const temperature = [0.893, 0.93, 0.96, 0.99];
  const crossings = [];
  for (const side of [12, 48]) {
    const options = {
      model: 'xy',
      size: [side, side],
      temperature,
      helicity: true,
      update: 'heat-bath+over-relaxation:repeat=4',
    };
    const { points } = await run({ ...options, replicas: 16, start: 'cold', sweeps: 3000 });
    const excess = points.map(({ helicityModulus: { mean, error } }, i) => ({
      mean: mean - (2 * temperature[i]) / Math.PI,
      error,
    }));
    expect(excess[0].mean).toBeGreaterThan(SIGMAS * excess[0].error);
    const after = excess.findIndex(({ mean }) => mean < 0);
    crossings.push(zeroOf(temperature.slice(after - 1), excess.slice(after - 1)));
    console.log(`XY, side ${side}: ${show(points[0].helicityModulus)} at 0.893, crossing at ${show(crossings.at(-1))}`);
  }
  const drop = difference(...crossings);
  expect(drop.mean).toBeGreaterThan(SIGMAS * drop.error);
  expect(crossings[1].mean).toBeLessThan(0.95);
});

test.each([
  [{ size: [12, 12] }, 2],
  [{ size: [4, 4, 4] }, 3],
  [{ lattice: 'kagome', size: [4, 4] }, 2],
])("%j has the exact energy on Nishimori's line", async (geometry, bondsPerSite) => {
  const chance = 0.2;
  const options = { model: `ising:disorder=${chance}`, beta: Math.log((1 - chance) / chance) / 2, ...geometry };
  const [{ energy }] = (await run({ ...options, samples: 8192, warmup: 1500, sweeps: 500, measureEvery: 20 })).points;
  console.log(`Nishimori, ${geometry.size}: ${show(energy)} against ${-bondsPerSite * (1 - 2 * chance)}`);
  expectWithinErrors(energy, -bondsPerSite * (1 - 2 * chance));
  expect(energy.error).toBeLessThan(0.002);
});

test("the overlap's Binder ratios of small ±J glasses meet near T = 1.1", async () => {
  const temperature = [1.7, 1.5, 1.35, 1.22, 1.1, 1, 0.9];
  const options = {
    model: 'ising:disorder=0.5',
    temperature,
    update: 'metropolis+tempering',
    samples: 1024,
    overlap: true,
  };
  const small = await run({ ...options, size: [4, 4, 4], warmup: 1000, sweeps: 1000, measureEvery: 10 });
  const large = await run({ ...options, size: [6, 6, 6], warmup: 5000, sweeps: 5000, measureEvery: 25 });
  const gaps = temperature.map((_, i) => difference(large.points[i].overlapBinder, small.points[i].overlapBinder));
  console.log(
    temperature
      .map((t, i) => `T ${t}: ${[small, large].map(({ points }) => show(points[i].overlapBinder)).join(', ')}`)
      .join('\n'),
  );
  expect([...small.warnings, ...large.warnings]).toEqual([]);
  expect(gaps[1].mean).toBeLessThan(-SIGMAS * gaps[1].error);
  expectWithinErrors(gaps[4], 0);
  expect(gaps[4].error).toBeLessThan(0.012);
  expect(gaps[6].mean).toBeGreaterThan(gaps[2].mean);
});

test('at most one sound disorder average in twenty warns, and its errors are honest', async () => {
  const options = {
    randomBonds: 'gaussian',
    size: [4, 4],
    beta: [0.5, 1],
    update: 'heat-bath+tempering',
    overlap: true,
    samples: 16,
  };
  let warned = 0;
  const ratios = [];
  for (let seed = 0; seed < 100; seed++) {
    const { points, warnings } = await run({ ...options, seed, firstSample: 16 * seed, warmup: 200, sweeps: 200 });
    warned += warnings.length > 0;
    ratios.push(points[1].overlapBinder);
  }
  const mean = ratios.reduce((sum, estimate) => sum + estimate.mean, 0) / 100;
  const [scatter, quoted] = [({ mean: own }) => (own - mean) ** 2, ({ error }) => error ** 2].map((of) =>
    ratios.reduce((sum, one) => sum + of(one), 0),
  );
  expect(warned).toBeLessThanOrEqual(5);
  expect(Math.abs(Math.log(scatter / quoted))).toBeLessThan(SIGMAS * Math.sqrt(2 / 99));
});

test('a graph of ten million edges has the energy of its high-temperature series', async () => {
  const [vertices, edges, uniform] = [2e6, 1e7, seeded(5)];
  const from = new Uint32Array(edges).map(() => vertices * uniform());
  const to = from.map((vertex) => (vertex + 1 + Math.floor((vertices - 1) * uniform())) % vertices);
  const weights = new Float64Array(edges).map(() => 2 * uniform() - 1);
  const [{ energy }] = (
    await run({ graph: { vertices, from, to, weights }, beta: 0.2, replicas: 4, warmup: 10, sweeps: 10 })
  ).points;
  expectWithinErrors(energy, -weights.reduce((sum, weight) => sum + weight * Math.tanh(0.2 * weight), 0) / vertices);
});
