// The kernels of self-avoiding walks through Deno, whose WGSL compiler is Firefox's.
import { expect, test } from 'vitest';
import * as walks from '../../src/walks/index.ts';
import { inDeno } from '../support/deno.js';
import { device } from '../support/device.js';

/** Runs on both sides, so it may use nothing but its arguments. */
async function outcome(library, on, ensemble) {
  const options = { ...ensemble, replicas: 3, warmup: 0, sweeps: 20, seed: 1, coordinates: true };
  const { coordinates, gyrationSquared } = await library.simulateWalks(on, options);
  return { walks: coordinates.map(String), size: gyrationSquared.mean };
}

test.each([
  { dimension: 3, steps: 100 },
  { dimension: 2, update: 'berretti-sokal', fugacity: 0.5, maxSteps: 50 },
  { dimension: 3, update: 'bfacf', fugacity: 0.4, maxSteps: 600, end: [-2, 1, 0] },
])('%j makes the same moves', async (ensemble) => {
  const found = await inDeno('walks/index.js', `return (${outcome})(library, device, ${JSON.stringify(ensemble)});`);
  expect(found).toEqual(await outcome(walks, device, ensemble));
});
