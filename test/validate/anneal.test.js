import { expect, test } from 'vitest';
import { anneal } from '../../src/lattice/index.ts';
import { anyFour, cubicFace, enumerate, plantedLoops, randomGraph } from '../lattice/anneal/instances.js';
import { expectPlainMetropolis, expectTournaments, upTo } from '../lattice/anneal/reference.js';
import { device } from '../support/device.js';

const WEIGHTS = {
  signs: (uniform) => (uniform < 0.5 ? -1 : 1),
  tenths: (uniform) => Math.round(40 * uniform - 20) / 10,
  'six decades': (uniform) => Math.sign(Math.sin(1e4 * uniform)) * 1e6 ** uniform,
};
const PROBLEMS = [
  ['max-cut', [0, 1]],
  ['qubo', [0, 1]],
  ['ising', [-1, 1]],
];

test.each(Object.keys(WEIGHTS))('annealing finds what enumeration does, with weights of %s', async (name) => {
  for (const [problem, values] of PROBLEMS) {
    for (const density of [0.15, 0.4, 1]) {
      const graph = randomGraph(18, density, WEIGHTS[name], {
        fields: problem !== 'max-cut',
        seed: `${problem}${density}`,
      });
      const { best, warnings } = await anneal(device, { graph, problem, sweeps: 300, seed: name });
      expect([best.value, warnings]).toEqual([expect.closeTo(enumerate(problem, graph, values), 6), []]);
    }
  }
});

test.each([
  ['a cubic lattice of 1,000 sites', () => plantedLoops(1000, 1500, cubicFace(10))],
  ['a sparse graph of 2,000 vertices', () => plantedLoops(2000, 3000, anyFour(2000))],
  ['a dense graph of 300 vertices', () => plantedLoops(300, 12_000, anyFour(300))],
])('annealing finds the state planted in %s, and none below it', async (_, plant) => {
  const { graph, energy } = plant();
  const { best } = await anneal(device, { graph, problem: 'ising', sweeps: 50_000, target: energy, seed: 'planted' });
  expect(best.value).toBeCloseTo(energy, 7);
});

test('the kernels carry sums beyond 32 bits', async () => {
  const graph = randomGraph(400, 0.02, upTo(2e7));
  await expectPlainMetropolis(graph, [2e7, 1e7], { blocks: false, fieldBits: 32, entryBits: 64 });
  await expectTournaments(graph);
});

test('the kernels serve a group that has more lanes than a workgroup', async () => {
  const from = Array.from({ length: 2 ** 14 }, (_, i) => i);
  const ring = {
    vertices: from.length,
    from,
    to: from.map((i) => (i + 1) % from.length),
    weights: from.map((i) => (i % 3) - 1 || 2),
  };
  await expectPlainMetropolis(ring, [1], { lanes: 256, entryBits: 32 });
  await expectTournaments(ring);
});
