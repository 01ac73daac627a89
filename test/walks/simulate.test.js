import { expect, test } from 'vitest';
import { simulateWalks } from '../../src/walks/index.ts';
import { device } from '../support/device.js';
import { failure } from '../support/errors.js';
import { fixture } from '../support/fixtures.js';

const pivot = { dimension: 2, steps: 20, replicas: 4, seed: 1 };
const growing = { dimension: 2, update: 'berretti-sokal', fugacity: 0.35, maxSteps: 6, replicas: 4, seed: 1 };
const pinnedEnds = { dimension: 3, update: 'bfacf', fugacity: 0.2, maxSteps: 20, replicas: 4, seed: 1 };

test.each([pivot, growing, pinnedEnds])('%j goes on from a stored checkpoint to the same results', async (ensemble) => {
  const options = { ...ensemble, warmup: 30, sweeps: 8, series: true, coordinates: true };
  let first;
  const onCheckpoint = async (snapshot) => void (first ??= await snapshot());
  const whole = await simulateWalks(device, { ...options, onCheckpoint });
  for (const resume of [first, await fixture(`walks/${whole.inputs.update}-run-1.bin`, () => first)])
    expect(await simulateWalks(device, { ...options, seed: undefined, resume })).toEqual(whole);
  await expect(simulateWalks(device, { ...options, sweeps: 9, resume: first })).rejects.toThrow(
    failure('bad-data', /its sweeps is 8, not 9/),
  );
});

test('a replica depends only on its stream, and measuring does not disturb it', async () => {
  const options = { ...pivot, sweeps: 12, series: true };
  const all = await simulateWalks(device, options);
  const one = await simulateWalks(device, { ...options, replicas: 1, firstStream: 2, measureEvery: 3 });
  for (const [name, replicas] of Object.entries(all.series))
    expect(one.series[name][0]).toEqual(replicas[2].filter((_, i) => i % 3 === 2));
});

test('it reports progress, and stops when told to', async () => {
  const controller = new AbortController();
  const onProgress = ({ total }) => controller.abort(new Error(`of ${total}`));
  const options = { ...pivot, warmup: 5, sweeps: 1e9, signal: controller.signal, onProgress };
  await expect(simulateWalks(device, options)).rejects.toThrow('of 1000000005');
});

test.each([
  [{ ...growing, sweeps: 50 }, /walks reached maxSteps, 6 \(\d+ attempts were refused\)/],
  [{ ...pinnedEnds, fugacity: 0.5, warmup: 20, sweeps: 20 }, /walks reached maxSteps, 20/],
  [{ ...pinnedEnds, end: [1, 1, 0], warmup: 0, sweeps: 5 }, /knotted walks are left out/],
  [{ ...pivot, warmup: 3, sweeps: 5 }, /the warm-up of 3 sweeps is short: these walks need about 81/],
  [{ ...pivot, sweeps: 5 }, /endToEndSquared.*too short/],
])('%j is warned of', async (options, warning) => {
  expect((await simulateWalks(device, options)).warnings).toContainEqual(expect.stringMatching(warning));
});

test.each([
  [{ steps: 5 }, /dimension must be an integer from 2 to 3; got undefined/],
  [{ ...pivot, dimension: 4 }, /dimension must be/],
  [{ dimension: 2 }, /steps must be an integer from 1 to 32767; got undefined/],
  [{ ...pivot, steps: 0 }, /steps must be/],
  [{ ...pivot, steps: 32768 }, /steps must be/],
  [{ ...pivot, update: 'reptation' }, /update must be one of pivot, berretti-sokal, bfacf/],
  [{ ...pivot, fugacity: 0.3 }, /the update pivot has no fugacity; it takes steps/],
  [{ ...pivot, step: 3 }, /has no option "step"/],
  [{ ...pivot, coordinates: 1 }, /coordinates must be true or false/],
  [{ ...pivot, sweeps: 2 ** 24, series: true }, /with series/],
  [{ ...growing, steps: 5 }, /berretti-sokal has no steps; it takes fugacity, maxSteps/],
  [{ ...growing, fugacity: NaN }, /fugacity must be/],
  [{ ...growing, fugacity: -0.1 }, /fugacity must be/],
  [{ ...growing, fugacity: 0.38, maxSteps: undefined }, /without bound \(the critical fugacity is 0.379052\)/],
  [{ ...growing, fugacity: 0.379, maxSteps: undefined }, /beyond 32767 steps/],
  [{ ...pinnedEnds, end: [0, 0, 0] }, /end must be 3 integers, from 1 to/],
  [{ ...pinnedEnds, end: [1, 2] }, /end must be/],
  [{ ...pinnedEnds, end: [1, 0.5, 0] }, /end must be/],
  [{ ...pinnedEnds, end: [10, 0, -9] }, /maxSteps must be an integer from 21/],
])('%j is refused', async (options, message) => {
  await expect(simulateWalks(device, options)).rejects.toThrow(failure('bad-input', message));
});

test('walks that do not fit the device are refused', async () => {
  await expect(simulateWalks(device, { dimension: 3, steps: 32767, replicas: 2 ** 20 })).rejects.toThrow(
    failure('limit', /the words of 1048576 replicas would take/),
  );
});
