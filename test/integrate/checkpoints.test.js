import { expect, test } from 'vitest';
import { parseGenerator } from '../../src/index.ts';
import { integrate } from '../../src/integrate/index.ts';
import { device } from '../support/device.js';
import { failure } from '../support/errors.js';
import { fixture } from '../support/fixtures.js';
import { expectWithinErrors } from '../support/statistics.js';
import { snapshotsOf } from './cases.js';

const PRODUCT = {
  code: 'fn integrand(x: vec2f) -> f32 { return x.x * x.y; }',
  box: [
    [0, 1],
    [0, 1],
  ],
  streams: 64,
};

const withSnapshots = (options) => snapshotsOf((more) => integrate(device, { ...options, ...more }));

test.each([
  { count: 5001, generator: parseGenerator('xoshiro128'), skip: 3 },
  { method: 'stratified', count: 4096 },
  { targetError: 1.2e-3, streams: 1024 },
])('an integral goes on from any checkpoint to the same result (%#)', async (more) => {
  const { result, snapshots } = await withSnapshots({ ...PRODUCT, ...more, seed: 1 });
  expectWithinErrors(result, 0.25);
  expect(snapshots.length).toBeGreaterThan(5);
  for (const resume of snapshots) expect(await integrate(device, { ...PRODUCT, ...more, resume })).toEqual(result);
  await expect(integrate(device, { ...PRODUCT, ...more, count: 9999, resume: snapshots[0] })).rejects.toThrow(
    failure('bad-data', /another run: its count/),
  );
});

test('a stored checkpoint of version 1 is finished', async () => {
  const options = { ...PRODUCT, method: 'quasi-random', count: 2048, seed: 1 };
  const resume = await fixture('integrate/run-1.bin', async () => (await withSnapshots(options)).snapshots[10]);
  const [resumed, whole] = [await integrate(device, { ...options, resume }), await integrate(device, options)];
  expect(resumed.count).toBe(2048);
  expect(resumed.mean).toBeCloseTo(whole.mean, 7);
});
