import { expect, test } from 'vitest';
import { readBuffer } from '../../src/index.ts';
import { createSobol } from '../../src/integrate/index.ts';
import { normalCdf } from '../distributions/references.js';
import { bridging, run, shaderOf, TABLE } from '../integrate/sobol/kernels.js';
import { device, expectSame, newBuffer } from '../support/device.js';
import { expectWithinErrors, meanAndError } from '../support/statistics.js';

test('a geometric Asian call with daily dates has its closed form, far more precisely than by random points', async () => {
  const [steps, points, replicates, rate, sigma] = [252, 512, 32, 0.05, 0.2];
  const code = shaderOf(
    TABLE,
    `var point = rng_sobol_point(i % ${points}u, i / ${points}u);
    var path: array<f32, ${steps + 1}>;
    ${bridging(steps, 'rng_sobol_normal(&point)')}
    var sum = 0.0;
    for (var t = 1u; t <= ${steps}u; t++) { sum += ${rate - sigma ** 2 / 2} * f32(t) / ${steps} + ${sigma} * path[t]; }
    out[i] = max(exp(sum / ${steps}) - 1.0, 0.0);`,
  );
  const { table } = await createSobol({ dimension: steps, seed: 3, replicates });
  const payoffs = await run(code, points * replicates, points * replicates, { rng_sobol_table: table });
  const meanOf = (_, r) => meanAndError(payoffs.subarray(r * points, (r + 1) * points)).mean;
  const estimate = meanAndError(Array.from({ length: replicates }, meanOf));
  const mean = ((rate - sigma ** 2 / 2) * (steps + 1)) / (2 * steps);
  const sd = sigma * Math.sqrt(((steps + 1) * (2 * steps + 1)) / (6 * steps ** 2));
  expectWithinErrors(
    estimate,
    Math.exp(mean + sd ** 2 / 2) * normalCdf(mean / sd + sd, 0, 1) - normalCdf(mean / sd, 0, 1),
  );
  expect(estimate.error).toBeLessThan(meanAndError(payoffs).error / 8);
});

test('a fill of several dispatches joins up, and by default takes as many points as fit', async () => {
  const sobol = await createSobol({ dimension: 1000, seed: 5 });
  const buffer = newBuffer(4000 * 16_800 + 40);
  const reports = [];
  await sobol.fill(device, buffer, { onProgress: ({ done }) => reports.push(done) });
  expect(reports).toEqual([16_776, 16_800]);
  const end = await readBuffer(device, buffer, { offset: 4000 * 16_750, size: 4000 * 50 });
  expectSame(new Float32Array(end), sobol.points(50, { first: 16_750 }));
});
