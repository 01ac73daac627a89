import { expect, test } from 'vitest';
import { ranlux } from '../../src/index.ts';
import { simulateCooling } from '../../src/kinetic/index.ts';
import { device } from '../support/device.js';
import { failure } from '../support/errors.js';
import { fixture } from '../support/fixtures.js';
import { expectWithinErrors, sigmasOff } from '../support/statistics.js';
import { COOLING_TABLE, glauberEnergies } from './references.js';

async function expectExact(options) {
  const { points, inputs, warnings } = await simulateCooling(device, { seed: 1, ...options });
  const exact = glauberEnergies(
    inputs,
    points.map(({ temperature }) => temperature),
  );
  points.forEach(({ energy, time }, i) => expectWithinErrors(energy, exact[i], `energy at time ${time}`));
  expect(points[0].equilibriumEnergy).toBeCloseTo(exact[0], 12);
  expect(warnings).toEqual([]);
  return points;
}

test('the first cycle of the table, which the rates without their ½ would miss', async () => {
  const { hot, rate, energies } = COOLING_TABLE[0];
  const { points } = await simulateCooling(device, { hot, rate, measureEvery: 100, replicas: 128, seed: 1 });
  expect(points.map(({ temperature }) => temperature)).toEqual([4, 3, 2, 1, 0.2, 1, 2, 3, 4]);
  expect(points.map(({ time }) => time)).toEqual([0, 100, 200, 300, 380, 460, 560, 660, 760]);
  energies.forEach((energy, i) => expectWithinErrors(points[3 + i].energy, energy));
  expect(sigmasOff(points[4].energy, -0.69561)).toBeGreaterThan(10);
});

test.each([3, 32, 33])('a ring of %i spins follows its pair correlations round the loop', async (spins) => {
  await expectExact({ spins, hot: 2, rate: 0.1, barrier: 1, temperatureStep: 0.2, replicas: 8192 });
});

test('so does a ring that is kept in lists', async () => {
  await expectExact({ spins: 1025, hot: 3, rate: 0.5, barrier: 1, temperatureStep: 0.4, replicas: 128 });
});

test('a ring that is cooled to 0 freezes, with any generator', async () => {
  const options = { spins: 32, hot: 2, cold: 0, rate: 0.01, temperatureStep: 0.5, reheat: false, replicas: 512 };
  const points = await expectExact({ ...options, generator: ranlux({ level: 4 }) });
  expect(points.at(-1)).toMatchObject({ temperature: 0, equilibriumEnergy: -1, frozen: { mean: 1, error: 0 } });
  expect(points.at(-1).energy).toEqual(points.at(-2).energy);
});

const small = { spins: 32, hot: 2, rate: 0.1, barrier: 1, temperatureStep: 0.2, replicas: 40, seed: 5, series: true };

async function firstSnapshot(options) {
  let saved;
  await simulateCooling(device, { ...options, onCheckpoint: async (snapshot) => void (saved ??= await snapshot()) });
  return saved;
}

test('a resumed cycle is the unbroken one, and a replica depends only on its stream', async () => {
  const whole = await simulateCooling(device, small);
  const resume = await firstSnapshot(small);
  expect(await simulateCooling(device, { ...small, seed: undefined, resume })).toEqual(whole);
  await expect(simulateCooling(device, { ...small, rate: 0.2, resume })).rejects.toThrow(
    failure('bad-data', /another run: its rate is 0.1, not 0.2/),
  );
  const part = await simulateCooling(device, { ...small, replicas: 3, firstStream: 20 });
  expect(part.series.energy).toEqual(whole.series.energy.slice(20, 23));
  expect(part.warnings).toEqual([expect.stringMatching(/32 are needed/)]);
});

test('a cycle that version 1 saved goes on', async () => {
  const resume = await fixture('run-cooling-v1.bin', () => firstSnapshot(small));
  const [resumed, whole] = [await simulateCooling(device, { ...small, resume }), await simulateCooling(device, small)];
  expect(resumed.series.energy).toEqual(whole.series.energy);
});

test.each([
  [{}, /rate must be/],
  [{ rate: -1 }, /rate must be/],
  [{ rate: 1, cold: 4 }, /cold must be .* below 4/],
  [{ rate: 1, spins: 2 }, /spins must be an integer from 3/],
  [{ rate: 1, temperatureStep: 1e-9 }, /steps from hot to cold/],
  [{ rate: 1, temperatureStep: 1e-4 }, /number of points/],
  [{ rate: 1, series: true, replicas: 2 ** 20 }, /with series/],
  [{ rate: 1, sweeps: 5 }, /no option "sweeps"/],
])('%o is refused', async (options, message) => {
  await expect(simulateCooling(device, options)).rejects.toThrow(failure('bad-input', message));
});
