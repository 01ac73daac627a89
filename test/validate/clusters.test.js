// Cluster updates beside published values. The lines that this prints are the tables of docs/validation.md.
import { describe, expect, test } from 'vitest';
import { extrapolateCoupling } from '../../src/analysis/index.ts';
import { parseGenerator } from '../../src/index.ts';
import { exactIsing, findCriticalCoupling, ising, ISING_CRITICAL_BETA, simulate } from '../../src/lattice/index.ts';
import { device } from '../support/device.js';
import { SIGMAS } from '../support/statistics.js';

/** Prints a comparison, and returns by how many combined standard errors ours is the larger. */
function compare(what, ours, published, publishedError = 0) {
  const sigmas = (ours.mean - published) / Math.hypot(ours.error, publishedError);
  const figures = `${ours.mean.toPrecision(7)} ± ${ours.error.toPrecision(2)}`;
  console.log(`${what}: ${figures} against ${published} ± ${publishedError} (${sigmas.toFixed(1)} sigma)`);
  return sigmas;
}

const expectAgreement = (...comparison) => expect(Math.abs(compare(...comparison))).toBeLessThan(SIGMAS);

const critical = { model: ising(), beta: ISING_CRITICAL_BETA, start: 'cold', seed: 1 };

describe('Ferrenberg, Landau and Wong (1992): Wolff on 16×16', () => {
  async function sigmasWith(name) {
    const size = [16, 16];
    const options = { size, update: 'wolff:clusters=2,growth=serial', replicas: 256, sweeps: 2000, warmup: 50 };
    const { points } = await simulate(device, { ...critical, ...options, generator: parseGenerator(name) });
    const exact = exactIsing(size, ISING_CRITICAL_BETA);
    return ['energy', 'specificHeat'].map((key) => compare(`${name}, ${key}`, points[0][key], exact[key]));
  }

  test('r250 is wrong by many sigma', async () => {
    const [, specificHeat] = await sigmasWith('r250');
    expect(specificHeat).toBeLessThan(-2 * SIGMAS);
  });

  test.each(['philox', 'ranlux:level=3'])('%s is right', async (name) => {
    for (const sigmas of await sigmasWith(name)) expect(Math.abs(sigmas)).toBeLessThan(SIGMAS);
  });
});

test.each([
  [64, 16, [1575, 10], [5.25, 0.3]],
  [128, 8, [5352, 53], [7.05, 0.67]],
])('Sokal (1997), table 1: Swendsen-Wang at L = %d', async (side, replicas, susceptibility, tau) => {
  const sweeps = 4000;
  const options = { size: [side, side], update: 'swendsen-wang', replicas, sweeps, warmup: 200 };
  const [point] = (await simulate(device, { ...critical, ...options })).points;
  expectAgreement(`L = ${side}, susceptibility`, point.susceptibility, ...susceptibility);
  const mean = point.energy.tau;
  expectAgreement(
    `L = ${side}, tau of the energy`,
    { mean, error: mean * Math.sqrt((2 * (12 * mean + 1)) / (replicas * sweeps)) },
    ...tau,
  );
  expectAgreement(`L = ${side}, energy`, point.energy, exactIsing([side, side], ISING_CRITICAL_BETA).energy);
});

/** Searches at each side in turn, each from the result of the one before. */
async function searchSides(dimension, guess, runs) {
  const found = [];
  for (const [side, replicas, sweeps] of runs) {
    const beta = found.at(-1)?.beta.mean ?? guess;
    const size = Array(dimension).fill(side);
    found.push({
      side,
      ...(await findCriticalCoupling(device, { model: ising(), size, beta, replicas, sweeps, seed: side })),
    });
    console.log(
      `${size.join('x')}: beta ${found.at(-1).beta.mean.toPrecision(7)} ± ${found.at(-1).beta.error.toPrecision(2)}`,
    );
  }
  return found;
}

test('the critical coupling in two dimensions', async () => {
  const found = await searchSides(2, 0.4, [
    [24, 32, 500],
    [40, 16, 500],
    [64, 8, 600],
  ]);
  const limit = extrapolateCoupling(found, { nu: 1 });
  expectAgreement('2D critical coupling', limit, ISING_CRITICAL_BETA);
  expect(limit.error).toBeLessThan(5e-4);
});

test('the critical coupling in three dimensions, and the susceptibility of Kaupužs, Rimšāns and Melnik (2010)', async () => {
  const found = await searchSides(3, 0.21, [
    [12, 16, 500],
    [20, 4, 700],
    [32, 2, 900],
  ]);
  const limit = extrapolateCoupling(found, { nu: 0.63 });
  expectAgreement('3D critical coupling', limit, 0.221654626, 5e-9);
  expect(limit.error).toBeLessThan(1e-4);
  const { mean, error } = found.at(-1).susceptibility;
  expectAgreement(
    '3D susceptibility / L² at L = 32',
    { mean: mean / 32 ** 2, error: error / 32 ** 2 },
    1.32835,
    0.00059,
  );
});
