// The lattices, their boundaries and their disorder, as graphs. None of this needs a device.
import { describe, expect, test } from 'vitest';
import { adjacencyOf, degreesOf } from '../../../src/lattice/geometry/adjacency.ts';
import { colourGraph } from '../../../src/lattice/geometry/colouring.ts';
import { positionsOf, volumeOf } from '../../../src/lattice/geometry/frame.ts';
import { checkGraph } from '../../../src/lattice/geometry/graph.ts';
import { designLattice } from '../../../src/lattice/settings.ts';
import { failure } from '../../support/errors.js';
import { expectWithinErrors, meanAndError } from '../../support/statistics.js';
import { bondsOf } from '../reference.js';
import { graphOf, optionsOf, randomGraph } from './reference.js';

const design = (options) => designLattice(optionsOf({ beta: 1, ...options }));
const graph = (options, sample) => graphOf(optionsOf(options), sample);

/** How many sites lie 1, 2, 3 and 4 bonds from the first. */
function shells(edges) {
  const { starts, neighbours } = adjacencyOf(edges);
  const seen = new Set([0]);
  let shell = [0];
  return [1, 2, 3, 4].map(() => {
    shell = shell.flatMap((site) =>
      [...neighbours.subarray(starts[site], starts[site + 1])].filter((other) => !seen.has(other) && seen.add(other)),
    );
    return shell.length;
  });
}

// The coordination sequences, and the sites in a unit volume when neighbours are one unit apart.
const LATTICES = [
  ['triangular', 2, [6, 12, 18, 24], 2 / Math.sqrt(3)],
  ['honeycomb', 2, [3, 6, 9, 12], 4 / Math.sqrt(27)],
  ['kagome', 2, [4, 8, 14, 18], Math.sqrt(3) / 2],
  ['bcc', 3, [8, 26, 56, 98], Math.sqrt(27) / 4],
  ['fcc', 3, [12, 42, 92, 162], Math.SQRT2],
  ['diamond', 3, [4, 12, 24, 42], Math.sqrt(27) / 8],
  ['pyrochlore', 3, [6, 18, 48, 78], Math.SQRT1_2],
];
const CUBIC = LATTICES.slice(3).map(([name, ...rest]) => [`${name}:cell=cubic`, ...rest]);

test.each([...LATTICES, ...CUBIC])(
  '%s has its coordination sequence and its density',
  (lattice, dimension, sequence, density) => {
    const size = Array(dimension).fill(lattice.includes('cubic') ? 5 : 10);
    const edges = graph({ lattice, size });
    expect(shells(edges)).toEqual(sequence);
    expect(new Set(degreesOf(edges))).toEqual(new Set([sequence[0]]));
    const { frame, sites, bipartite } = design({ lattice, size: size.map(() => 4), boundary: 'open' }).geometry;
    expect(frame.basisSites / volumeOf(frame.vectors)).toBeCloseTo(density, 12);
    expect(bipartite).toBe(/honeycomb|bcc|diamond/.test(lattice));
    const positions = positionsOf(frame, sites);
    const { from, to } = graph({ lattice, size: frame.size, boundary: 'open' });
    const length = (edge) =>
      Math.hypot(...size.map((_, i) => positions[from[edge] * dimension + i] - positions[to[edge] * dimension + i]));
    expect(new Set(Array.from(from, (_, edge) => length(edge).toFixed(4)))).toEqual(new Set(['1.0000']));
  },
);

test('the hypercubic lattice has the bonds of the grid, and a boundary cuts or reverses those that cross it', () => {
  const size = [3, 4, 2];
  const bonds = bondsOf(size);
  const edges = graph({ size, boundary: ['antiperiodic', 'open', 'periodic'] });
  const expected = bonds.flatMap(([a, b], i) => (b < a && i % 3 === 1 ? [] : [[a, b, b < a && i % 3 === 0 ? -1 : 1]]));
  expect(Array.from(edges.from, (from, i) => [from, edges.to[i], edges.weights[i]])).toEqual(expected);
});

test("next neighbours by name equal a user's cell, and a ladder has rungs", () => {
  const bonds = [
    { offset: [1, 0] },
    { offset: [0, 1] },
    { offset: [-1, 1], coupling: -0.5 },
    { offset: [1, 1], coupling: -0.5 },
  ];
  expect(graph({ lattice: 'square:next=-0.5', size: [4, 5] })).toEqual(graph({ lattice: { bonds }, size: [4, 5] }));
  const ladder = {
    sites: [[0], [0]],
    bonds: [{ offset: [1] }, { from: 1, to: 1, offset: [1] }, { to: 1, offset: [0], coupling: 2 }],
  };
  const { from, to, weights } = graph({ lattice: ladder, size: [2], boundary: 'open' });
  expect([...from, ...to, ...weights]).toEqual([0, 1, 0, 2, 2, 3, 1, 3, 1, 1, 2, 2]);
});

test('neighbours differ in colour, in any graph', () => {
  for (let seed = 1; seed <= 40; seed++) {
    const edges = checkGraph('graph', randomGraph(2 + seed, (seed * seed) % 97, seed));
    const { places, order, bounds, bipartite } = colourGraph(edges);
    const colourOf = (vertex) => bounds.findLastIndex((bound) => bound <= places[vertex]);
    expect([...edges.from].filter((from, edge) => colourOf(from) === colourOf(edges.to[edge]))).toEqual([]);
    expect(order.map((vertex) => places[vertex])).toEqual(order.map((_, place) => place));
    expect(bipartite).toBe(bounds.length <= 3);
  }
});

describe('a sample of disorder', () => {
  const disorder = {
    size: [64, 64],
    randomBonds: 'gaussian:mean=0.5,sigma=2',
    randomFields: 'bimodal:size=3,negative=0.2',
  };

  test('has its laws', () => {
    const { weights, fields } = graph(disorder);
    expectWithinErrors(meanAndError(weights), 0.5);
    expectWithinErrors(meanAndError(weights.map((weight) => (weight - 0.5) ** 4)), 48);
    expectWithinErrors(meanAndError(fields), 3 * 0.6);
    const diluted = graph({ size: [64, 64], siteDilution: 0.3, bondDilution: 0.2 });
    const joined = diluted.weights.filter(
      (_, edge) => !diluted.vacant[diluted.from[edge]] && !diluted.vacant[diluted.to[edge]],
    );
    expectWithinErrors(meanAndError([...diluted.vacant]), 0.3);
    expectWithinErrors(meanAndError(joined), 0.8);
    expect(diluted.weights.reduce((a, b) => a + b)).toBe(joined.reduce((a, b) => a + b));
  });

  test('depends on its number, and not on the seed or the other samples', () => {
    const seventh = graph({ ...disorder, firstSample: 7 });
    expect(graph({ ...disorder, firstSample: 5, samples: 4, seed: 9 }, 2)).toEqual(seventh);
    expect(graph({ ...disorder, firstSample: 8 }).weights).not.toEqual(seventh.weights);
  });
});

test.each([
  [{ size: undefined }, /size must be a list of 1 to 4 sides, unless there is a graph/],
  [{ beta: undefined }, /beta must be given, or else temperature/],
  [{ temperature: 2 }, /temperature must be left out if beta is given/],
  [{ lattice: 'hexagonal' }, /lattice must be one of hypercubic.*"hexagonal"/],
  [{ lattice: 'fcc' }, /size must be 3 sides/],
  [{ boundary: 'free' }, /boundary must be one of periodic, open, antiperiodic; got "free"/],
  [{ boundary: ['open', 'open', 'open'] }, /boundary must be one kind, or 2/],
  [{ graph: randomGraph(3, 3) }, /size must be left out with a graph/],
  [{ lattice: { bonds: [{ offset: [1, 0] }, { offset: [-1, 0] }] } }, /bond 1 of lattice must be other than bond 0/],
  [{ lattice: { bonds: [{ offset: [4, 0] }] } }, /does not join a site to itself/],
  [
    {
      lattice: {
        vectors: [
          [1, 2],
          [2, 4],
        ],
        bonds: [{ offset: [1, 0] }],
      },
    },
    /linearly independent/,
  ],
  [{ samples: 4 }, /samples must be left out unless there is disorder/],
  [{ model: 'ising:disorder=0.5', randomBonds: 'gaussian' }, /random bonds of its own/],
  [{ overlap: true, replicas: 3 }, /replicas must be even/],
  [{ overlap: true, model: 'potts' }, /for overlap, must be ising/],
  [{ lattice: 'triangular', staggered: true }, /not bipartite/],
  [{ lattice: 'triangular', sublattices: true }, /no usual ones that fit its sides/],
  [{ helicity: true }, /for helicity, must be xy/],
  [{ model: 'xy', boundary: 'open', helicity: true }, /a twist needs a first axis that is periodic/],
  [{ lattice: 'kagome', update: 'multigrid' }, /multigrid.* cannot update ising.*periodic hypercubic lattice/],
  [{ lattice: 'kagome', model: 'dipolar' }, /dipolar.* cannot be simulated on 4x4 kagome: its couplings are its own/],
  [{ model: 'blume-capel', update: 'wolff' }, /wolff is not enough: its reflections cannot reach every state/],
  [{ model: 'xxz:anisotropy=1', update: 'heat-bath' }, /with a single-ion anisotropy/],
  [{ model: 'discrete:pairs=0/1/1/3', update: 'metropolis+wolff' }, /no reflection of its states/],
  [{ model: 'vector' }, /it needs the option code/],
  [
    { model: 'vector', code: 'fn pair_energy(a: vec2f, b: vec2f) -> f32 { return 0.0; }' },
    /code:1: pair_energy must be declared as fn pair_energy\(a: vec3f/,
  ],
  [
    { code: '\nfn up(site: LatticeSite) -> bool { return true; }' },
    /code:2: up must be declared as fn up\(site: LatticeSite\) -> f32/,
  ],
  [{ code: 'fn pair_energy(a: f32, b: f32) -> f32 { return 0.0; }' }, /would not be used by ising/],
  [{ code: 'var<private> count: u32;' }, /code:1: count is a variable outside a function/],
])('%j is refused', (options, message) => {
  expect(() => design({ size: [4, 4], ...options })).toThrow(failure('bad-input', message));
});

test('a table of pairs must be symmetric', () => {
  expect(() => optionsOf({ model: 'discrete:pairs=0/1/2/3' })).toThrow(
    failure('bad-input', /pairs\[1\]\[0\] must be 1.*got 2/),
  );
});
