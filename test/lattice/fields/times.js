import { analyzeSeries } from '../../../src/analysis/index.ts';
import { gaussian, simulate } from '../../../src/lattice/index.ts';
import { device } from '../../support/device.js';
import { expectWithinErrors } from '../../support/statistics.js';
import { exactGaussian } from './reference.js';

/** The correlation length is an eighth of the side. */
export const mass2For = (side) => (8 / side) ** 2;

/** Autocorrelation times, in sweeps, of a square Gaussian field whose ⟨φ²⟩ is checked on the way. */
export async function timesOf(update, side, replicas, sweeps, measureEvery = 1) {
  const [size, mass2] = [[side, side], mass2For(side)];
  const options = { model: gaussian({ mass2 }), size, beta: 1, update, replicas, sweeps, measureEvery };
  const [{ fieldSquared, series }] = (await simulate(device, { ...options, series: true, seed: 1 })).points;
  expectWithinErrors(fieldSquared, exactGaussian({ mass2 }, size, 1).fieldSquared, `⟨φ²⟩ of ${update} at ${side}`);
  const times = Object.entries(series).map(([name, runs]) => [name, measureEvery * analyzeSeries(runs).tau]);
  return Object.fromEntries(times);
}
