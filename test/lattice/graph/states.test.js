// What the device measures in a state, against sums over the spins that it gives back; and what a lattice keeps.
import { describe, expect, test } from 'vitest';
import { createLattice, parseModel, readClusters, restoreLattice, simulate } from '../../../src/lattice/index.ts';
import { device, expectSame, own, swiftShader } from '../../support/device.js';
import { failure } from '../../support/errors.js';
import { fixture, pinned } from '../../support/fixtures.js';
import { expectWithinErrors } from '../../support/statistics.js';
import { definitionOf, dot, energyOf, magnetOf, openLattice, optionsOf, randomGraph, spinsOf } from './reference.js';

const upTo = (count) => Array.from({ length: count }, (_, i) => i);
const square = (vector) => dot(vector, vector);

/** Each measurement of the last replica, from its spins. `turnsOf` gives a site's coordinates in cells. */
async function expectMeasured(options, { turnsOf, more = () => ({}) } = {}) {
  const lattice = await openLattice({ beta: [0.3, 0.5], ...options });
  await lattice.step(3);
  const measured = await lattice.record(1, 0);
  const last = measured.energy.length - 1;
  const definition = definitionOf(options.model ?? 'ising');
  const [graph, spins] = [lattice.graph((options.samples ?? 1) - 1), spinsOf(definition, await lattice.read(last))];
  const sites = graph.vertices;
  const sum = (weight) => magnetOf(graph, definition, spins, weight);
  const wave = (k, of = sum) =>
    [Math.cos, Math.sin].reduce((total, f) => total + square(of((site) => f(2 * Math.PI * dot(k, turnsOf(site))))), 0) /
    sites;
  const expected = {
    energy: energyOf(graph, definition, spins) / sites,
    magnetization: sum()[0] / sites,
    absMagnetization: Math.sqrt(square(sum())) / sites,
    structureFactor: turnsOf ? wave([1 / options.size[0]]) : 0,
    ...(await more({ lattice, graph, spins, sites, sum, wave, last })),
  };
  for (const [name, value] of Object.entries(expected))
    expect(Math.abs(measured[name][last] - value), name).toBeLessThan(
      (name === 'structureFactor' ? 2e-3 : 2e-5) * (1 + Math.abs(value)),
    );
  return lattice;
}

const cellsOf =
  ([width], basis = [[0, 0]]) =>
  (site) => {
    const [cell, [x, y]] = [Math.floor(site / basis.length), basis[site % basis.length]];
    return [(cell % width) + x, Math.floor(cell / width) + y];
  };

describe('a measurement equals the sums over the spins', () => {
  test('for folded ±J samples, with their overlaps and an observable of the bonds', async () => {
    const code = `fn bonds(site: LatticeSite) -> f32 {
      var sum = 0.0;
      for (var k = 0u; k < site.neighbours; k++) {
        let other = lattice_neighbour(site, k);
        sum += other.coupling * other.spin * site.spin * length(other.offset);
      }
      return -0.5 * sum;
    }`;
    const options = {
      model: 'ising:disorder=0.4',
      lattice: 'triangular',
      size: [6, 12],
      samples: 2,
      overlap: true,
      code,
    };
    const lattice = await expectMeasured(options, {
      turnsOf: cellsOf([6]),
      async more({ lattice, graph, spins, sites, last }) {
        const products = [...(await lattice.read(last - 1))].map((spin, site) => spin * spins[site]);
        return {
          overlap: products.reduce((a, b) => a + b) / sites,
          linkOverlap:
            graph.from.reduce((sum, from, edge) => sum + products[from] * products[graph.to[edge]], 0) / (3 * sites),
          'observables.bonds': energyOf(graph, definitionOf('ising'), spins) / sites,
        };
      },
    });
    // The folds, the colours and the disorder are all part of what a release has stored.
    const copy = own(await restoreLattice(device, await fixture('lattice/folded.bin', () => lattice.snapshot())));
    expect(await copy.record(2)).toEqual(await lattice.record(2));
  });

  test('for a diluted clock model on the kagome lattice, with waves, sublattices and correlations', () => {
    const geometry = {
      lattice: 'kagome',
      size: [5, 3],
      boundary: ['open', 'antiperiodic'],
      siteDilution: 0.2,
      randomFields: 'gaussian',
    };
    const asked = { waveVectors: [[0.4, 1 / 3]], sublattices: true, correlation: 4 };
    return expectMeasured(
      { model: 'clock:field=0.3', replicas: 3, ...geometry, ...asked },
      {
        turnsOf: cellsOf(
          [5],
          [
            [0, 0],
            [0.5, 0],
            [0, 0.5],
          ],
        ),
        more({ graph: { vacant }, spins, sites, sum, wave }) {
          const pairs = upTo(sites).filter((site) => site % 15 < 9);
          const products = pairs.map((a) =>
            vacant[a] || vacant[a + 6] ? 0 : Math.cos((Math.PI * (spins[a] - spins[a + 6])) / 3),
          );
          return {
            'structureFactors[0]': wave([0.4, 1 / 3]),
            'sublatticeMagnetization[1]': Math.sqrt(square(sum((site) => +(site % 3 === 1)))) / 15,
            'correlation[2]': products.reduce((a, b) => a + b) / pairs.length,
          };
        },
      },
    );
  });

  const staggered =
    (width) =>
    ({ sum, sites }) => ({
      staggeredMagnetization:
        Math.sqrt(square(sum((site) => (-1) ** ((site % width) + Math.floor(site / width))))) / sites,
    });

  test.each([
    { model: 'ising:coupling=-1', size: [16, 8] },
    { model: 'ising:coupling=-1', size: [6, 4], update: 'sequential' },
    { model: 'blume-capel:anisotropy=0.5', lattice: 'square:coupling=-1', size: [6, 8] },
    {
      model: 'xxz:delta=2,anisotropy=0.5,field=1',
      lattice: 'square:coupling=-0.7',
      size: [6, 4],
      update: 'metropolis',
    },
  ])('for the antiferromagnet $model on $size, with its staggered magnetization', (options) =>
    expectMeasured(options, { turnsOf: cellsOf(options.size), more: staggered(options.size[0]) }),
  );

  test("for the grid's own kernels, with a wave and a user's observable", () => {
    const code = `fn across(site: LatticeSite) -> f32 {
      let other = lattice_neighbour(site, 3u);
      return site.position.x * other.offset.y * dot(site.spin, other.spin);
    }`;
    return expectMeasured(
      { model: 'xy', size: [5, 240], waveVectors: [[0.2, 0.5]], code },
      {
        turnsOf: cellsOf([5]),
        more: ({ spins, wave }) => ({
          'structureFactors[0]': wave([0.2, 0.5]),
          'observables.across':
            upTo(1200).reduce((sum, site) => sum - (site % 5) * dot(spins[site], spins[(site + 1195) % 1200]), 0) /
            1200,
        }),
      },
    );
  });
});

test.each(['ising', 'potts'])('%s on a star with a hub of 70,000 neighbours has the exact energy', async (model) => {
  const leaves = 70_000;
  const graph = { from: new Uint32Array(leaves), to: upTo(leaves).map((leaf) => leaf + 1) };
  const update = model === 'ising' ? 'heat-bath' : 'metropolis+swendsen-wang';
  const { points } = await simulate(
    device,
    optionsOf({ model, graph, beta: 0.004, update, replicas: 4, warmup: 6, sweeps: 24 }),
  );
  const weight = Math.exp(0.004);
  const bond = model === 'ising' ? Math.tanh(0.004) : weight / (weight + 2);
  // A hub that ignored its neighbours would give 0.004 less for Ising, which is ten errors.
  expectWithinErrors(points[0].energy, (-bond * leaves) / (leaves + 1));
  expect(points[0].energy.error).toBeLessThan(0.0006);
});

test('the helicity modulus of a cold XY model is that of its bonds', async () => {
  for (const [lattice, stiffness] of [
    ['square', 1],
    ['triangular', Math.sqrt(3)],
    ['honeycomb', 1 / Math.sqrt(3)],
  ]) {
    const options = {
      model: 'xy',
      lattice,
      size: [4, 3],
      beta: 2000,
      start: 'cold',
      helicity: true,
      update: 'metropolis',
      sweeps: 20,
    };
    expect((await simulate(device, optionsOf(options))).points[0].helicityModulus.mean).toBeCloseTo(stiffness, 2);
  }
});

describe('a lattice on a graph', () => {
  const graph = randomGraph(40, 90);
  const options = {
    model: 'ising:field=0.1',
    graph,
    temperature: [2, 1.5],
    replicas: 35,
    update: 'metropolis+swendsen-wang+tempering',
  };

  test('has the same trajectory on every device and in every release, and goes on from a snapshot', async () => {
    const lattice = await openLattice(options);
    await lattice.step(5);
    const stored = await fixture('lattice/graph.bin', () => lattice.snapshot());
    expectSame(await lattice.snapshot(), new Uint8Array(stored));
    const copy = own(await restoreLattice(await swiftShader(), stored, { graph }));
    const { energy } = await lattice.record(4);
    expectSame((await copy.record(4)).energy, energy);
    expect([...energy.subarray(-4)]).toEqual(await pinned('lattice/graph', [...energy.subarray(-4)]));
    await expect(restoreLattice(device, stored)).rejects.toThrow(failure('bad-input', /graph must be given again/));
    await expect(restoreLattice(device, stored, { graph: randomGraph(40, 90, 2) })).rejects.toThrow(
      failure('bad-data', /another graph/),
    );
  });

  test('is written, retuned and labelled', async () => {
    const lattice = await openLattice(options);
    const [before, spins] = [await lattice.read(35), upTo(40).map((site) => (site % 3 ? 1 : -1))];
    await lattice.write(spins, 36);
    expect([...(await lattice.read(36))]).toEqual(spins);
    expect(await lattice.read(35)).toEqual(before);
    await lattice.retune({ model: parseModel('ising:field=-2,coupling=3') });
    const energy = energyOf(graph, definitionOf('ising:field=-2,coupling=3'), spins) / 40;
    expect((await lattice.record(1, 0)).energy[36]).toBeCloseTo(energy, 5);
    // A strong field pins every cluster that agrees with it, and a weak one few.
    await lattice.retune({ model: parseModel('ising:field=50') });
    await lattice.step(1);
    expect(new Set(await readClusters(lattice, 3))).toEqual(new Set([0]));
  });
});

test("a mistake in a user's code is shown in its own line, and a sum that is no number is an error", async () => {
  const open = (body) =>
    createLattice(
      device,
      optionsOf({ size: [4, 4], beta: 1, code: `fn mine(site: LatticeSite) -> f32 {\n${body}\n}` }),
    );
  await expect(open('return site.spun;')).rejects.toThrow(failure('shader', /^code:2:\d+: .*spun/));
  const lattice = own(await open('return 1.0 / (site.spin + abs(site.spin));'));
  await expect(lattice.record(1, 0)).rejects.toThrow(failure('limit', /a sum for code is not a number/));
});
