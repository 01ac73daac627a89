// Every local update of discrete spins against the whole energy histogram of an enumeration. Each replica gives one state.
import { expect, test } from 'vitest';
import { exactIsing } from '../../src/lattice/index.ts';
import { expectPlausible, expectWithinErrors, meanAndError, TAIL } from '../support/statistics.js';
import { ofBeta, open, storageOf } from './open.js';
import { boltzmannFit } from './reference.js';

const GLASS = 'ising:disorder=0.5,sample=1';

async function expectBoltzmann({ model, size, beta, sweeps, allowed, ...options }) {
  const lattice = await open({ model, size, beta, ...options });
  const fit = boltzmannFit(model, size, { signs: lattice.bonds(), allowed });
  const { energy } = await lattice.record(1, sweeps);
  beta.forEach((value, i) => {
    const energies = ofBeta(energy, i, options.replicas);
    expectPlausible(fit(energies, value), `p-value at beta ${value}`);
    if (value > 0) expect(fit(energies, 1.15 * value), 'the fit to a wrong beta').toBeLessThan(TAIL);
  });
  return lattice;
}

test.each([
  ['heat-bath', 'ising', [4, 4], [0, 0.3, 0.44]],
  ['metropolis', 'ising', [4, 4], [0, 0.3, 0.44]],
  ['metropolis', 'ising:coupling=-0.5', [8, 2], [0.6]],
  ['heat-bath', 'ising:field=0.7', [4, 4], [0.25]],
  ['metropolis', 'ising:coupling=-1,field=2', [4, 4], [0, 0.4]],
  ['metropolis', GLASS, [4, 4], [0.6]],
  ['heat-bath', 'ising', [4, 2, 2], [0.2]],
  ['metropolis', 'ising:coupling=-1', [2, 2, 4], [0.2]],
  ['metropolis', `${GLASS},field=-0.3`, [2, 4, 2], [0.3]],
  ['metropolis', 'lattice-gas:activity=0.1', [4, 4], [1]],
])('packed %s of %s on %j', async (update, model, size, beta) => {
  const options = { update, model, size, beta, replicas: 40_000 };
  expect(storageOf(options)).toBe('packed');
  await expectBoltzmann({ ...options, sweeps: 100 });
});

test.each([
  ['heat-bath', 'ising', [5, 3], [0, 0.35]],
  ['metropolis', 'ising:field=0.2', [13], [0.5]],
  ['metropolis', `${GLASS},field=0.5`, [3, 3, 2], [0.3]],
  ['metropolis', 'ising', [2, 2, 2, 2], [0.12]],
  ['heat-bath', 'potts:q=3', [3, 3], [0, 0.7]],
  ['heat-bath', 'potts:q=4,field=-0.6', [2, 2, 2], [0.5]],
  ['heat-bath', 'potts:q=7,field=0.8', [6], [1]],
  ['metropolis', 'potts:q=3,field=0.4', [5, 2], [0.5]],
  ['metropolis', 'potts:q=2', [4, 4], [0.6]],
  ['sequential', 'ising', [3, 4], [0, 0.3]],
  ['sequential', 'ising', [8], [0.5]],
  ['sequential', 'potts:q=3', [2, 3], [0.5]],
  ['sequential', 'lattice-gas:activity=0.1', [3, 3], [1]],
  ['insert-delete', 'lattice-gas:activity=0.15', [5, 2], [0.8]],
  ['kawasaki+insert-delete', 'lattice-gas:activity=0.3', [3, 2], [0.8]],
])('plain %s of %s on %j', async (update, model, size, beta) => {
  const options = { update, model, size, beta, replicas: 8000 };
  expect(storageOf(options)).toBe('plain');
  await expectBoltzmann({ ...options, sweeps: 50 });
});

test.each([
  ['kawasaki', 'ising', [4, 4], { 1: 8 }],
  ['kawasaki:density=0.3', GLASS, [5, 2], { 1: 3 }],
  ['kawasaki', 'ising', [14], { 1: 7 }],
  ['kawasaki', 'potts:q=3', [3, 3], { 0: 3, 1: 3 }],
])('%s of %s on %j keeps its composition', async (update, model, size, counts) => {
  const allowed = (spins) =>
    Object.entries(counts).every(([state, count]) => spins.filter((spin) => spin === Number(state)).length === count);
  const beta = [model.startsWith('potts') ? 1.2 : 0.4];
  const lattice = await expectBoltzmann({ update, model, size, beta, allowed, replicas: 8000, sweeps: 150 });
  expect(allowed(await lattice.read(77))).toBe(true);
});

test.each([
  [[26, 7], 0.25],
  [[6, 3, 5, 2], 0.5],
])('no two exchanges of Kawasaki on %j share a spin', async (size, density) => {
  const lattice = await open({ size, update: `kawasaki:density=${density}`, beta: 0.1, replicas: 3, start: 'cold' });
  const before = await lattice.record(1, 0);
  const after = await lattice.record(1, 200);
  expect(after.magnetization).toEqual(before.magnetization);
  expect(before.magnetization[0]).toBeCloseTo(2 * density - 1, 1);
  expect(after.energy[0]).toBeGreaterThan(before.energy[0] + 0.5);
});

test.each([
  ['metropolis:repeat=2+tempering', `${GLASS},field=0.2`, [4, 4], [0.3, 0.5, 0.8, 1.1], 6000],
  ['tempering+heat-bath', 'potts:q=3', [3, 3], [0.6, 0.9, 1.2], 4000],
  ['sequential+tempering', 'lattice-gas:activity=0.1', [3, 3], [1.2, 0.9], 4000],
])('%s of %s on %j', async (update, model, size, beta, replicas) => {
  await expectBoltzmann({ update, model, size, beta, replicas, sweeps: 60 });
});

test.each([
  ['metropolis', 'ising'],
  ['metropolis', 'ising:field=1e-9'],
  ['sequential', 'ising'],
])('%s of %s escapes from stripes', async (update, model) => {
  const lattice = await open({ update, model, size: [4, 4], beta: 0.3, replicas: 200 });
  const stripes = Array.from({ length: 16 }, (_, i) => (i % 2) * 2 - 1);
  for (let replica = 0; replica < 200; replica++) await lattice.write(stripes, replica);
  await lattice.step(50);
  expectPlausible(boltzmannFit(model, [4, 4])((await lattice.record(30, 30)).energy, 0.3));
});

test('replicas that share a word do not share random numbers', async () => {
  const lattice = await open({ size: [4, 4], beta: 0.3, replicas: 20_000, start: 'cold' });
  const { magnetization } = await lattice.record(1, 100);
  expectWithinErrors(meanAndError(magnetization.subarray(1).map((m, i) => m * magnetization[i])), 0);
});

test.each(['ising', 'ising:field=1e-9'])(
  'flips of %s that eight bits cannot decide have the right chance',
  async (model) => {
    // exp(−8β) is 4.5e-5: each flip of the ordered lattice is decided by the trailing bits.
    const lattice = await open({ model, size: [512, 512], beta: 1.25, update: 'metropolis', start: 'cold' });
    const { energy } = await lattice.record(200, 2);
    expectWithinErrors(meanAndError(energy.subarray(2)), exactIsing([512, 512], 1.25).energy);
  },
);

// Only a large lattice gives an invocation several cells, and has it carry neighbours from one to the next.
test.each([
  [[2048, 2048], 0.25, exactIsing([2048, 2048], 0.25).energy],
  // The high-temperature series of the cubic lattice, in tanh β; the next term is 2e-7.
  [[128, 256, 128], 0.06, [3, 12, 120, 1368].reduce((sum, term, i) => sum - term * Math.tanh(0.06) ** (2 * i + 1), 0)],
])('a large lattice of %j has the exact energy', async (size, beta, exact) => {
  const lattice = await open({ size, beta });
  await lattice.step(20);
  expectWithinErrors(meanAndError((await lattice.record(20, 3)).energy), exact);
});
