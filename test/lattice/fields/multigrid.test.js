import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toSpec } from '../../../src/base/spec.ts';
import { submit } from '../../../src/gpu/dispatch.ts';
import { readBuffer } from '../../../src/index.ts';
import { device, expectSame } from '../../support/device.js';
import { expectWithinErrors, meanAndError } from '../../support/statistics.js';
import { open } from '../open.js';
import { openWithLevels } from './open.js';
import { bondsOf, exactGaussian, fieldEnergy, solverCycle, sum } from './reference.js';
import { timesOf } from './times.js';

const BETA = 0.7;
const floatsOf = async (buffer) => new Float32Array(await readBuffer(device, buffer));

/**
 * Down to each level in turn, gives every level on the way random moves, and then makes them all. The change in the
 * lattice's action must be the sum of the levels' own. `actionOf(sites, sides, depth)` gets the words of each site.
 */
async function expectSameChange({ model, size, words, moveOf, energyOf, actionOf }) {
  const { lattice, openLevels } = await openWithLevels({ model, size, beta: BETA });
  const [spins, levels] = [lattice.buffer, openLevels()];
  const amounts = fc.sample(fc.integer({ min: -300, max: 300 }), { seed: 1, numRuns: 4096 }).map((x) => x / 1000);
  for (let deepest = 1; deepest <= levels.deepest; deepest++) {
    const before = energyOf(await floatsOf(spins));
    let [first, expected] = [0, 0];
    for (let depth = 1; depth <= deepest; depth++) {
      await submit(device, [levels.transfer('restrict', depth - 1)]);
      const sides = size.map((side) => Math.max(1, side >> depth));
      const stored = await floatsOf(levels.buffer);
      const sites = Array.from({ length: sides.reduce((a, b) => a * b) }, () =>
        stored.subarray(words * first, words * ++first),
      );
      expected -= actionOf(sites, sides, depth);
      for (const site of sites) site.set(moveOf(amounts.pop()));
      expected += actionOf(sites, sides, depth);
      device.queue.writeBuffer(levels.buffer, 0, stored);
    }
    for (let depth = deepest - 1; depth >= 0; depth--) await submit(device, [levels.transfer('prolong', depth)]);
    expect(Math.abs(expected)).toBeGreaterThan(0.1);
    expect(BETA * (energyOf(await floatsOf(spins)) - before)).toBeCloseTo(expected, 3);
  }
}

test.each([
  ['gaussian', { mass2: 0.3, field: 0.2 }, [16, 4]],
  ['phi4', { mass2: -0.8, lambda: 0.4, field: 0.2 }, [4, 2, 8, 2]],
])('H(φ + Pψ) − H(φ) = H′(ψ) for %s', async (family, parameters, size) => {
  await expectSameChange({
    model: toSpec(family, parameters),
    size,
    words: family === 'phi4' ? 4 : 2,
    moveOf: (amount) => [amount],
    energyOf: (values) => fieldEnergy(parameters, size, values),
    actionOf(sites, sides, depth) {
      const volume = size.reduce((a, b) => a * b) / sites.length;
      const { mass2, lambda = 0 } = parameters;
      const siteAction = ([x, linear, square = (BETA * volume * mass2) / 2, cubic = 0]) =>
        linear * x + square * x ** 2 + cubic * x ** 3 + BETA * volume * lambda * x ** 4;
      const gradient = sum(bondsOf(sides), ([a, b]) => (sites[a][0] - sites[b][0]) ** 2 / 2);
      return (BETA * volume * gradient) / 2 ** depth + sum(sites, siteAction);
    },
  });
});

test('H(φ + Pψ) − H(φ) = H′(ψ) for XY', async () => {
  const [size, field] = [[8, 2, 4], 0.3];
  /** The real part of the complex number at `at`, turned by an angle. */
  const turned = (site, at, angle) => site[at] * Math.cos(angle) - site[at + 1] * Math.sin(angle);
  const angleOf = ([x, y]) => Math.atan2(y, x);
  await expectSameChange({
    model: `xy:field=${field}`,
    size,
    words: 10,
    moveOf: (amount) => [Math.cos(3 * amount), Math.sin(3 * amount)],
    energyOf: (values) =>
      -sum(bondsOf(size), ([a, b]) => values[2 * a] * values[2 * b] + values[2 * a + 1] * values[2 * b + 1]) -
      sum(values, (value, i) => (i % 2 === 0 ? field * value : 0)),
    actionOf: (sites, sides) =>
      -sum(bondsOf(sides), ([a, b, axis]) => turned(sites[a], 4 + 2 * axis, angleOf(sites[b]) - angleOf(sites[a]))) -
      sum(sites, (site) => turned(site, 2, angleOf(site))),
  });
});

/** Its first coarse level is too large for one workgroup. */
const LARGE = { model: 'gaussian:mass2=1e-4', size: [128, 128], beta: 1, replicas: 2 };

test.each([
  ['V', 1],
  ['W', 2],
])(
  'with the same noise, the %s cycle damps a difference between two fields as its solver does',
  async (cycle, descents) => {
    const options = { ...LARGE, update: `multigrid:cycle=${cycle}`, start: 'cold' };
    const [plain, moved] = [await open(options), await open(options)];
    const difference = new Float64Array(128 * 128).map((_, i) => Math.sin(i / 2000) + Math.cos(i / 20.4) + (i % 7) / 7);
    await moved.write(difference, 1);
    await Promise.all([plain.step(1), moved.step(1)]);
    solverCycle(difference, new Float64Array(difference.length), 128, 1, 1e-4, 1, descents);
    const [base, found] = [await plain.read(1), await moved.read(1)];
    expect(Math.max(...difference.map(Math.abs))).toBeGreaterThan(0.3);
    expect(Math.max(...difference.map((value, i) => Math.abs(found[i] - base[i] - value)))).toBeLessThan(1e-3);
  },
);

test('large levels sample the field too', async () => {
  const lattice = await open({ ...LARGE, update: 'multigrid' });
  await lattice.step(15);
  const measured = await lattice.record(30, 5);
  for (const [name, truth] of Object.entries(exactGaussian({ mass2: 1e-4 }, LARGE.size, 1)))
    expectWithinErrors(meanAndError(measured[name]), truth, name);
});

test('a cycle does not depend on how it is cut into dispatches', async () => {
  // A W cycle on this ring is longer than one invocation may loop.
  const options = { model: 'gaussian:mass2=1e-3', size: [2048], update: 'multigrid', replicas: 2 };
  const [whole, cut] = [await open(options), await open({ ...options, stepwise: true })];
  await Promise.all([whole.step(1), cut.step(1)]);
  expectSame(await cut.read(1), await whole.read(1));
});

test('from side 8 to 32 the W cycle stays quick, and the heat bath slows down', async () => {
  const [small, large] = [await timesOf('multigrid', 8, 16, 150), await timesOf('multigrid', 32, 16, 150)];
  expect(Math.max(small.fieldSquared, large.fieldSquared, large.structureFactor)).toBeLessThan(1.2);
  const [quick, slow] = [await timesOf('heat-bath', 8, 16, 400), await timesOf('heat-bath', 32, 16, 1500)];
  expect(slow.structureFactor).toBeGreaterThan(8 * quick.structureFactor);
});
