import { expect, test } from 'vitest';
import { gaussian, phi4, simulate, xy } from '../../src/lattice/index.ts';
import { exactCycleTime } from '../lattice/fields/reference.js';
import { mass2For, timesOf } from '../lattice/fields/times.js';
import { device } from '../support/device.js';
import { expectWithinErrors } from '../support/statistics.js';

const SIDES = [16, 32, 64, 128];

test('from side 16 to 128 the W cycle stays quick, and the heat bath slows down as the square', async () => {
  const rows = [];
  for (const side of SIDES) {
    // The heat bath's longest wave along x decays by the square of Jacobi's factor in a sweep.
    const factor = ((1 + Math.cos((2 * Math.PI) / side)) / (2 + mass2For(side) / 2)) ** 2;
    const exactBath = (1 + factor ** 2) / (1 - factor ** 2) / 2;
    const every = Math.ceil(exactBath / 8);
    const cycle = await timesOf('multigrid', side, 4, 1000);
    const bath = await timesOf('heat-bath', side, 4, every * Math.ceil((300 * exactBath) / every), every);
    rows.push({
      side,
      cycle: cycle.structureFactor,
      exactCycle: exactCycleTime(side, mass2For(side), 2),
      squared: cycle.fieldSquared,
      bath: bath.structureFactor,
      exactBath,
    });
  }
  console.table(rows);
  for (const { cycle, exactCycle, squared, bath, exactBath } of rows) {
    expect(Math.max(cycle, squared)).toBeLessThan(1.2);
    // Sokal's relative errors of these times are 8% and 15%.
    expectWithinErrors({ mean: cycle, error: 0.08 * exactCycle }, exactCycle, 'the W cycle');
    expectWithinErrors({ mean: bath, error: 0.15 * exactBath }, exactBath, 'the heat bath');
  }
  expect(rows[3].bath / rows[0].bath).toBeGreaterThan(20);
});

test('⟨φ²⟩ of the Gaussian field on 64x64 equals the exact sum', async () => {
  const options = { model: gaussian({ mass2: 0.01 }), size: [64, 64], beta: 1, replicas: 8, sweeps: 10_000, seed: 1 };
  const [{ fieldSquared }] = (await simulate(device, { ...options, update: 'over-relaxation' })).points;
  expect(fieldSquared.error).toBeLessThan(1e-3);
  expectWithinErrors(fieldSquared, 0.642107261);
});

test.each([
  ['φ⁴ near its transition', phi4({ mass2: -1.27, lambda: 0.25 }), 1, 'metropolis:repeat=2+swendsen-wang'],
  ['XY', xy(), 1.05, 'metropolis+swendsen-wang'],
])('multigrid agrees with clusters for %s, on a lattice with a large coarse level', async (_, model, beta, update) => {
  const options = { model, size: [128, 64], beta, replicas: 2, warmup: 400, sweeps: 2000, seed: 1, start: 'cold' };
  const [found] = (await simulate(device, { ...options, update: 'multigrid' })).points;
  const [expected] = (await simulate(device, { ...options, update, seed: 2 })).points;
  for (const name of ['energy', 'susceptibility']) {
    const error = Math.hypot(found[name].error, expected[name].error);
    expectWithinErrors({ mean: found[name].mean, error }, expected[name].mean, name);
  }
});
