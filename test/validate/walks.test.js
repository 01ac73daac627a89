// The exponent ν of ⟨R²⟩ = A N^2ν (1 + b N^-Δ + …). At these lengths the correction is far larger than the errors, so b
// is fitted too. Δ is not: it is taken as known.
import jstat from 'jstat';
import { expect, test } from 'vitest';
import { simulateWalks } from '../../src/walks/index.ts';
import { device } from '../support/device.js';
import { chiSquareTail, expectPlausible, expectWithinErrors, SIGMAS, sigmasOff } from '../support/statistics.js';

const LENGTHS = [20, 40, 80, 160, 320];

/** Weighted least squares of ln⟨R²⟩ on 2 ln N, 1 and each N^-Δ. */
function fitExponent(sizes, corrections) {
  const weights = sizes.map(({ mean, error }) => mean / error);
  const rows = LENGTHS.map((steps, i) =>
    [2 * Math.log(steps), 1, ...corrections.map((exponent) => steps ** -exponent)].map((term) => term * weights[i]),
  );
  const values = sizes.map(({ mean }, i) => Math.log(mean) * weights[i]);
  const covariance = jstat.inv(jstat.multiply(jstat.transpose(rows), rows));
  const projections = jstat.transpose(rows).map((column) => jstat.dot(column, values));
  const fitted = covariance.map((row) => jstat.dot(row, projections));
  const misfit = jstat.sumsqrd(rows.map((row, i) => jstat.dot(row, fitted) - values[i]));
  return {
    mean: fitted[0],
    error: Math.sqrt(covariance[0][0]),
    p: chiSquareTail(misfit, LENGTHS.length - fitted.length),
  };
}

test.each([
  { dimension: 2, exponent: 3 / 4, correction: 1, sweeps: 3000 },
  { dimension: 3, exponent: 0.5876, correction: 0.53, sweeps: 4000 },
])('pivots give ν = $exponent in $dimension dimensions', async ({ dimension, exponent, correction, sweeps }) => {
  const sizes = [];
  for (const steps of LENGTHS) {
    const run = await simulateWalks(device, { dimension, steps, sweeps, seed: `nu ${dimension} ${steps}` });
    expect(run.warnings).toEqual([]);
    sizes.push(run.endToEndSquared);
  }
  const [fit, bare] = [fitExponent(sizes, [correction]), fitExponent(sizes, [])];
  console.log(`${dimension}D: ν = ${fit.mean} ± ${fit.error}; a bare power gives ${bare.mean} ± ${bare.error}`);
  expectWithinErrors(fit, exponent, 'ν');
  expectPlausible(fit.p, 'the fit');
  // Enough to tell ν from Flory's 3/5 in 3D.
  expect(fit.error).toBeLessThan(0.002);
  expect(sigmasOff(bare, exponent), 'without the correction').toBeGreaterThan(SIGMAS);
});

// The default warm-up must have forgotten the straight start: the very first measurements agree with much later ones.
test.each([
  { dimension: 2, steps: 60, replicas: 1024 },
  { dimension: 3, update: 'berretti-sokal', fugacity: 0.19, replicas: 1024 },
  { dimension: 2, update: 'bfacf', fugacity: 0.3, end: [3, 1], replicas: 1024 },
])('the default warm-up of %j is enough', async (options) => {
  const early = await simulateWalks(device, { ...options, sweeps: 1, seed: 1 });
  const late = await simulateWalks(device, { ...options, warmup: 3 * early.inputs.warmup, sweeps: 1, seed: 2 });
  const [a, b] = [early.gyrationSquared, late.gyrationSquared];
  expectWithinErrors({ mean: a.mean - b.mean, error: Math.hypot(a.error, b.error) }, 0);
  expect(early.capped + late.capped).toBe(0);
});
