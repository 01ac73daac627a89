// The updates of densities through Deno, whose WGSL compiler is Firefox's.
import { test } from 'vitest';
import { cube, observedChain } from '../chains/targets.js';
import { inDeno } from '../support/deno.js';
import { expectWithinErrors } from '../support/statistics.js';

test.each([
  [3, { gradient: true }],
  [33, { gradient: true }],
  [65, { gradient: false, stepsPerSweep: 130 }],
])('%i axes with %j', async (dimension, more) => {
  // The bounds are too far out to change the law.
  const bounds = cube(dimension, null).with(0, [-30, 40]).with(1, [-30, null]);
  const options = { ...observedChain(dimension), bounds, replicas: 32, warmup: 200, sweeps: 50, seed: 1, ...more };
  const call = `library.sampleDensity(device, ${JSON.stringify(options)})`;
  expectWithinErrors(await inDeno('chains/index.js', `return (await ${call}).observables.squares;`), dimension);
});
