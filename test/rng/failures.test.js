import { describe, expect, test } from 'vitest';
import { pack } from '../../src/base/container.ts';
import { guarded } from '../../src/gpu/guard.ts';
import { bits, createCpuRng, createRng, ggl, mt19937, native, philox, restoreRng } from '../../src/index.ts';
import { openDevice } from '../../src/node/index.ts';
import { device, expectSame, newBuffer, openRng } from '../support/device.js';
import { failure } from '../support/errors.js';

describe('long work', () => {
  test('reports progress up to its total', async () => {
    const seen = [];
    await (await openRng({ seed: 1 })).sample(bits(), 3_000_000, { onProgress: (progress) => seen.push(progress) });
    expect(seen.length).toBeGreaterThan(1);
    expect(seen.map(({ done }) => done)).toEqual(seen.map(({ done }) => done).sort((a, b) => a - b));
    expect(seen.at(-1)).toEqual({ done: 3_000_000, total: 3_000_000 });
  });

  test('can be aborted, and leaves the streams where it stopped', async () => {
    const rng = await openRng({ seed: 1, streams: 1 });
    const controller = new AbortController();
    let made;
    const onProgress = ({ done }) => ((made = done), controller.abort(new Error('enough')));
    await expect(rng.sample(bits(), 10_000_000, { signal: controller.signal, onProgress })).rejects.toThrow('enough');
    expectSame(await rng.sample(bits(), 8), createCpuRng({ seed: 1, streams: 1, skip: made }).sample(bits(), 8));
    await expect(createRng(device, { signal: controller.signal })).rejects.toThrow('enough');
  });

  test('rejects when the device is destroyed under it', async () => {
    const doomed = await openDevice();
    const rng = await createRng(doomed, { seed: 1 });
    await expect(rng.sample(bits(), 10_000_000, { onProgress: () => doomed.destroy() })).rejects.toThrow(
      failure('device-lost', /lost/),
    );
    await expect(rng.snapshot()).rejects.toThrow(failure('device-lost', /lost/));
    await expect(createRng(doomed)).rejects.toThrow(failure('device-lost', /lost/));
  });

  test('rejects when its Rng is disposed under it', async () => {
    const rng = await openRng({ seed: 1 });
    await expect(rng.sample(bits(), 10_000_000, { onProgress: () => rng.dispose() })).rejects.toThrow(
      failure('disposed', /Rng/),
    );
    await expect(rng.skip(1)).rejects.toThrow(failure('disposed', /Rng/));
  });

  test('keeps a synchronous fill from jumping the queue', async () => {
    const rng = await openRng({ seed: 1 });
    const pending = rng.sample(bits(), 10);
    expect(() => rng.encodeFill(device.createCommandEncoder(), newBuffer(16), bits())).toThrow(
      failure('bad-input', /busy/),
    );
    await pending;
  });
});

test('streams that do not fit are refused by name', async () => {
  await expect(createRng(device, { generator: mt19937(), streams: 2 ** 24 })).rejects.toThrow(
    failure('limit', /16777216 streams of mt19937/),
  );
});

test('lack of memory has its own code', async () => {
  const huge = await openDevice();
  const { maxTextureDimension3D: side } = huge.limits;
  const allocate = () =>
    huge.createTexture({ size: [side, side, side], dimension: '3d', format: 'rgba32float', usage: 4 });
  await expect(guarded(huge, allocate)).rejects.toThrow(failure('out-of-memory', /out of memory/));
  huge.destroy();
});

test.each([
  [{ stream: 4 }, /no option "stream"/],
  [{ streams: 0 }, /streams must be an integer from 1/],
  [{ generator: 'philox' }, /generator must be a generator/],
  [{ seed: 1, classicSeed: 1 }, /left out/],
  [{ skip: 2 ** 60 }, /as a bigint/],
  [{ spacing: 100 }, /counter/],
])('createRng refuses %o', async (options, message) => {
  await expect(createRng(device, options)).rejects.toThrow(failure('bad-input', message));
});

test('ggl gives all that its streams hold, and refuses more before drawing any', async () => {
  const options = { generator: ggl(), seed: 1, streams: 8, skip: 1021 * 2 ** 17 - 128 };
  const rng = await openRng(options);
  await expect(rng.sample(native(), 1025)).rejects.toThrow(failure('stream-overlap', /longer period/));
  await expect(rng.chunks(native(), 1025, { chunkSize: 10 }).next()).rejects.toThrow(failure('stream-overlap', /ggl/));
  expectSame(await rng.sample(native(), 1024), createCpuRng(options).sample(native(), 1024));
  await expect(rng.sample(native(), 1)).rejects.toThrow(failure('stream-overlap', /ggl/));
});

describe('restoreRng', () => {
  test('notices any damaged byte, and any cut', async () => {
    const snapshot = await (await openRng({ seed: 1, streams: 1 })).snapshot();
    for (let at = 0; at < snapshot.length; at += 7) {
      await expect(restoreRng(device, snapshot.with(at, snapshot[at] ^ 16))).rejects.toThrow(
        failure('bad-data', /cannot open/),
      );
      await expect(restoreRng(device, snapshot.subarray(0, at))).rejects.toThrow(failure('bad-data', /cannot open/));
    }
  });

  test('names what is wrong with other snapshots', async () => {
    await expect(restoreRng(device, pack({ kind: 'rng', version: 99 }, {}, []))).rejects.toThrow(
      failure('bad-data', /version 99/),
    );
    await expect(restoreRng(device, pack({ kind: 'lattice', version: 1 }, {}, []))).rejects.toThrow(
      failure('bad-data', /"lattice"/),
    );
    await expect(restoreRng(device, 'text')).rejects.toThrow(failure('bad-input', /Uint8Array/));
    const snapshot = await (await openRng({ generator: ggl(), seed: 1, streams: 1 })).snapshot();
    await expect(restoreRng(device, snapshot, { generator: philox() })).rejects.toThrow(
      failure('bad-data', /"ggl", not "philox"/),
    );
  });
});
