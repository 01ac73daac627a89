// Long checks of local updates: the lattice gas, the honesty of error bars, and every generator.
import { expect, test } from 'vitest';
import { listGenerators } from '../../src/index.ts';
import { exactIsing, ISING_CRITICAL_BETA, simulate } from '../../src/lattice/index.ts';
import { open, optionsFor } from '../lattice/open.js';
import { boltzmannFit, exactMeans } from '../lattice/reference.js';
import { device } from '../support/device.js';
import { expectPlausible, expectWithinErrors, SIGMAS, sigmasOff } from '../support/statistics.js';

const run = async (options) => (await simulate(device, optionsFor(options))).points[0];
const gas = (activity) => ({ model: `lattice-gas:activity=${activity}`, beta: 1 / 0.6 });

function expectAgreement(what, found, [mean, error]) {
  console.log(`${what}: ${found.mean.toFixed(6)} ± ${found.error.toFixed(6)}, against ${mean} ± ${error}`);
  expectWithinErrors({ mean: found.mean, error: Math.hypot(found.error, error) }, mean, what);
}

// The setting of Ren, O'Keeffe and Orkoulas (2007), who give only "about 0.1" and "about 0.9". The values away from the
// symmetric activity come from a serial simulation on a CPU; those at it are exact.
test.each([
  [0.031, 8000, [0.08116, 0.00015], [-0.0514, 0.00019]],
  [0.035673993, 40_000, [0.5, 0], [-0.800995088, 0]],
  [0.04, 8000, [0.90992, 0.00021], [-1.7015, 0.0006]],
])('the lattice gas on 100x100 at activity %d', async (activity, sweeps, density, energy) => {
  const lengths = { warmup: 5000, sweeps, measureEvery: 10 };
  const point = await run({ ...gas(activity), size: [100, 100], update: 'metropolis', replicas: 32, ...lengths });
  expect(point.density.error).toBeLessThan(0.003);
  expectAgreement(`density at ${activity}`, point.density, density);
  expectAgreement(`energy at ${activity}`, point.energy, energy);
});

test.each(['heat-bath', 'sequential', 'insert-delete'])('%s gives the exact densities of 4x4', async (update) => {
  for (const [activity, density, energy] of [
    [0.031, 0.184430099, -0.254184519],
    [0.04, 0.774812313, -1.429327771],
  ]) {
    const lengths = { warmup: 3000, sweeps: 30_000, measureEvery: 20 };
    const point = await run({ ...gas(activity), size: [4, 4], update, replicas: 128, ...lengths });
    expect(point.density.error).toBeLessThan(0.006);
    expectAgreement(`${update} density at ${activity}`, point.density, [density, 0]);
    expectAgreement(`${update} energy at ${activity}`, point.energy, [energy, 0]);
  }
});

test.each([
  ['one replica', { sweeps: 5000 }],
  ['forty replicas, in bins', { replicas: 40, sweeps: 900 }],
  ['a hundred short replicas', { replicas: 100, warmup: 100, sweeps: 100 }],
])('one-sigma bars of %s cover the exact value 68 times in a hundred', async (name, lengths) => {
  const [size, beta, seeds] = [[4, 4], ISING_CRITICAL_BETA, 300];
  const mean = exactMeans('ising', size, beta);
  const [m2, m4] = [2, 4].map((power) => mean('absMagnetization', power));
  const exact = {
    energy: mean('energy'),
    specificHeat: exactIsing(size, beta).specificHeat,
    absMagnetization: mean('absMagnetization'),
    susceptibility: 16 * m2,
    binder: 1 - m4 / (3 * m2 ** 2),
    correlationLength: Math.sqrt((16 * m2) / mean('structureFactor') - 1) / Math.SQRT2,
  };
  const points = [];
  for (let seed = 0; seed < seeds; seed++) points.push(await run({ size, beta, seed, ...lengths }));
  for (const [observable, value] of Object.entries(exact)) {
    const covered = points.filter((point) => sigmasOff(point[observable], value) < 1).length / seeds;
    console.log(`${name}: ${observable} is covered ${(100 * covered).toFixed(1)}% of the time`);
    // Bars that were too wide or too narrow by √2 would cover 84% or 52%.
    expect(Math.abs(covered - 0.6827), observable).toBeLessThan(SIGMAS * Math.sqrt((0.6827 * 0.3173) / seeds));
  }
});

test.each(listGenerators().filter(({ facts }) => facts.standing !== 'known-bad'))(
  '$name gives the exact energy histogram, packed and plain',
  async (generator) => {
    for (const [model, size, beta] of [
      ['ising', [4, 4], 0.4],
      ['potts', [3, 3], 0.8],
    ]) {
      const lattice = await open({ model, size, beta, generator, replicas: 1024 });
      expectPlausible(boltzmannFit(model, size)((await lattice.record(10, 60)).energy, beta), model);
    }
  },
);
