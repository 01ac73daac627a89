import { describe, expect, test } from 'vitest';
import { listGenerators } from '../../src/index.ts';
import { createLattice, exactIsing, ising, ISING_CRITICAL_BETA, simulate } from '../../src/lattice/index.ts';
import { openDevice } from '../../src/node/index.ts';
import { device, expectSame, own, swiftShader } from '../support/device.js';
import { failure } from '../support/errors.js';
import { expectPlausible, expectWithinErrors, histogramFit, meanAndError } from '../support/statistics.js';

const critical = { model: ising(), beta: ISING_CRITICAL_BETA, seed: 1 };
const open = async (options, on = device) => own(await createLattice(on, { ...critical, ...options }));

/** The states of the 4×4 torus with each energy from −32 up, in steps of 4. */
const STATES = [2, 0, 32, 64, 424, 1728, 6688, 13568, 20524, 13568, 6688, 1728, 424, 64, 32, 0, 2];

function boltzmannFit(energies, beta) {
  const weights = STATES.map((states, level) => states * Math.exp(-beta * 4 * level));
  const counts = STATES.map(() => 0);
  for (const energy of energies) counts[4 * energy + 8]++;
  return histogramFit(
    counts,
    weights.map((weight) => weight / weights.reduce((sum, term) => sum + term)),
  );
}

describe.each(['heat-bath', 'metropolis'])('%s', (update) => {
  test.each([0, 0.3, ISING_CRITICAL_BETA])('gives the exact energy histogram of 4x4 at beta %d', async (beta) => {
    const lattice = await open({ size: [4, 4], beta, update, replicas: 100_000 });
    expectPlausible(boltzmannFit((await lattice.record(1, 80)).energy, beta));
  });

  test('escapes from a striped start', async () => {
    const lattice = await open({ size: [4, 4], beta: 0.3, update, replicas: 300 });
    for (let replica = 0; replica < 300; replica++)
      await lattice.write(
        Array.from({ length: 16 }, (_, i) => (i % 2) * 2 - 1),
        replica,
      );
    await lattice.step(50);
    expectPlausible(boltzmannFit((await lattice.record(30, 30)).energy, 0.3));
  });

  test.each([
    [16, 16],
    [6, 10],
    [12, 64],
    [8, 2],
  ])("agrees with Kaufman's values on %ix%i", async (...size) => {
    const beta = [0.3, ISING_CRITICAL_BETA];
    const { points } = await simulate(device, {
      ...critical,
      size,
      beta,
      update,
      replicas: 48,
      warmup: 500,
      sweeps: 1500,
    });
    for (const point of points) {
      const exact = exactIsing(size, point.beta);
      expect(point.energy.error).toBeLessThan(0.006);
      expectWithinErrors(point.energy, exact.energy, 'energy');
      expectWithinErrors(point.specificHeat, exact.specificHeat, 'specific heat');
    }
  });
});

test.each(listGenerators().filter(({ facts }) => facts.standing !== 'known-bad' || facts.max === 2 ** 31 - 2))(
  '$name drives it',
  async (generator) => {
    const lattice = await open({ size: [4, 4], generator, replicas: 2048 });
    expectPlausible(boltzmannFit((await lattice.record(5, 60)).energy, ISING_CRITICAL_BETA));
  },
);

test('the magnetic observables of 4x4 are exact', async () => {
  const [point] = (await simulate(device, { ...critical, size: [4, 4], replicas: 256, sweeps: 1000 })).points;
  expectWithinErrors(point.absMagnetization, 0.843860445);
  expectWithinErrors(point.susceptibility, 16 * 0.761358909);
  expectWithinErrors(point.binder, 0.617199318);
});

test('replicas that share a word do not share random numbers', async () => {
  const { magnetization } = await (
    await open({ size: [4, 4], beta: 0.3, replicas: 20_000, start: 'cold' })
  ).record(1, 100);
  expectWithinErrors(meanAndError(magnetization.subarray(1).map((m, i) => m * magnetization[i])), 0);
});

test('flips that the leading eight bits cannot decide have the right chance', async () => {
  // exp(−8β) is 4.5e-5: each flip of the ordered lattice is decided by the trailing bits.
  const beta = 1.25;
  const { energy } = await (await open({ size: [512, 512], beta, update: 'metropolis', start: 'cold' })).record(400, 2);
  expectWithinErrors(meanAndError(energy.subarray(2)), exactIsing([512, 512], beta).energy);
});

test('measurements equal a count over the spins', async () => {
  const [width, height] = [24, 20];
  const lattice = await open({ size: [width, height], beta: [0.2, 0.5], replicas: 5 });
  const { energy, magnetization } = await lattice.record(1, 3);
  for (let replica = 0; replica < 10; replica++) {
    const spins = await lattice.read(replica);
    const bonds = spins.reduce(
      (sum, s, i) => sum + s * (spins[i - (i % width) + ((i + 1) % width)] + spins[(i + width) % spins.length]),
      0,
    );
    expect(energy[replica]).toBeCloseTo(-bonds / spins.length, 12);
    expect(magnetization[replica]).toBeCloseTo(spins.reduce((sum, s) => sum + s, 0) / spins.length, 12);
  }
});

test('a trajectory depends on neither the device nor how it is cut', async () => {
  const [here, there] = [await open({ size: [64, 48] }), await open({ size: [64, 48] }, await swiftShader())];
  await here.step(20);
  for (const sweeps of [1, 12, 7]) await there.step(sweeps);
  expectSame(await here.read(), await there.read());
});

test('a million sweeps go out in pieces, and reject when the device is destroyed', async () => {
  const doomed = await openDevice();
  const onProgress = ({ done }) => done > 20 && doomed.destroy();
  await expect(simulate(doomed, { ...critical, size: [16, 16], sweeps: 1e6, onProgress })).rejects.toThrow(
    failure('device-lost', /lost/),
  );
});

test('a frozen lattice and a short run are called so', async () => {
  const frozen = await simulate(device, { ...critical, size: [8, 8], beta: 9, start: 'cold', sweeps: 50 });
  expect(frozen.warnings[0]).toMatch(/frozen/);
  const short = await simulate(device, { ...critical, size: [32, 32], sweeps: 10 });
  expect(short.warnings[0]).toMatch(/too short|only/);
});

test.each([
  [{ size: [5, 5] }, /even/],
  [{ beta: -1 }, /beta/],
  [{ update: 'glauber' }, /heat-bath, metropolis/],
  [{ sweeps: 0 }, /sweeps/],
])('refuses %o', async (options, message) => {
  await expect(simulate(device, { ...critical, size: [4, 4], sweeps: 1, ...options })).rejects.toThrow(
    failure('bad-input', message),
  );
});
