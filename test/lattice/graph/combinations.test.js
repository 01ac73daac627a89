// Options that are sound alone, and together would give a wrong number unless the library takes care.
import { expect, test } from 'vitest';
import { createLattice, discreteModel, simulate, xy } from '../../../src/lattice/index.ts';
import { device } from '../../support/device.js';
import { failure } from '../../support/errors.js';
import { expectWithinErrors } from '../../support/statistics.js';
import { optionsOf } from './reference.js';

const run = (options) => simulate(device, optionsOf({ replicas: 32, sweeps: 200, ...options }));
const COARSE = expect.stringMatching(/energies are rounded to steps/);

test('a field of 50 pins a spin, and a huge field or entry of a table is warned of', async () => {
  const pinned = (field) => run({ graph: { from: [0, 1], to: [1, 2], fields: [field, 0, 0] }, beta: 1 });
  const { points, warnings } = await pinned(50);
  expectWithinErrors(points[0].magnetization, (1 + Math.tanh(1) + Math.tanh(1) ** 2) / 3);
  expect(warnings).not.toContainEqual(COARSE);
  expect((await pinned(1e9)).warnings).toContainEqual(COARSE);
  const pairs = [0, -0.4, 1e6].map((energy, state) => [0, 1, 2].map((other) => (other === state ? energy : 0)));
  const table = { model: discreteModel({ pairs }), size: [4, 4], beta: 1, sweeps: 10 };
  expect((await simulate(device, table)).warnings).toContainEqual(COARSE);
});

test('the correlation along an antiperiodic chain is that of its transfer matrix', async () => {
  const [length, t] = [8, Math.tanh(0.5)];
  const { points } = await run({ size: [length], boundary: 'antiperiodic', beta: 0.5, correlation: 3, sweeps: 500 });
  for (const r of [1, 2, 3])
    expectWithinErrors(points[0].correlation[r], (t ** r - t ** (length - r)) / (1 - t ** length));
});

test.each([{ replicas: 2 }, { samples: 2, replicas: 2 }])(
  'no length is made of the pattern that random fields freeze, with %j',
  async (counts) => {
    const { points } = await run({
      size: [4, 4],
      beta: 0.2,
      randomFields: 'bimodal',
      overlap: true,
      sweeps: 8,
      ...counts,
    });
    expect(Object.keys(points[0])).toContain('overlapBinder');
    expect(Object.keys(points[0]).filter((name) => /Length$/.test(name))).toEqual([]);
  },
);

test('helicity is refused in fields at the sites, and in a field that comes later', async () => {
  const options = { model: xy(), size: [4, 4], beta: 1, helicity: true };
  const refusal = failure('bad-input', /for helicity, must be .* without a field/);
  await expect(createLattice(device, { ...options, randomFields: 'gaussian' })).rejects.toThrow(refusal);
  const lattice = await createLattice(device, options);
  await expect(lattice.retune({ model: xy({ field: 1 }) })).rejects.toThrow(refusal);
  lattice.dispose();
});
