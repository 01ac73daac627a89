// The checksums are CRC-32s of what SciPy 1.17.1's `qmc.Sobol(d, scramble=False)` gives, as little-endian words.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { crc32 } from '../../../src/base/container.ts';
import { readBuffer } from '../../../src/index.ts';
import { createSobol } from '../../../src/integrate/index.ts';
import { loadDirections, reverseBits } from '../../../src/integrate/sobol/directions.ts';
import { parseNpy } from '../../../src/node/npy.ts';
import { montegpu, scratchFolder } from '../../support/cli.js';
import { device, expectSame, newBuffer } from '../../support/device.js';
import { failure } from '../../support/errors.js';
import { expectPlausible, expectWithinErrors, histogramFit, meanAndError } from '../../support/statistics.js';

const checksum = (values) => crc32(new Uint8Array(values.buffer));
const plain = (dimension) => createSobol({ dimension, scramble: false });

describe('plain points', () => {
  test("are SciPy's, in all 4,096 dimensions and far along the sequence", async () => {
    expect(checksum((await loadDirections(4096)).map(reverseBits))).toBe(593162238);
    expect(checksum((await plain(4096)).points(300))).toBe(483754548);
    expect(checksum((await plain(40)).points(100, { first: 1_000_003 }))).toBe(1885326113);
  });
});

describe('scrambled points', () => {
  test('keep one point in every binary rectangle of the first two axes, and in every interval of any axis', async () => {
    const points = (await createSobol({ dimension: 1024, seed: 1 })).points(256, { first: 768 });
    const cells = (cellOf) => new Set(Array.from({ length: 256 }, (_, i) => cellOf(points.subarray(1024 * i)))).size;
    for (let bits = 0; bits <= 8; bits++)
      expect(cells(([x, y]) => Math.floor(x * 2 ** bits) * 256 + Math.floor(y * 2 ** (8 - bits)))).toBe(256);
    for (const axis of [2, 500, 1023]) expect(cells((x) => Math.floor(256 * x[axis]))).toBe(256);
  });

  test('are uniform one by one, with independent axes, and never 0', async () => {
    const sobol = await createSobol({ dimension: 64, seed: 2, replicates: 256 });
    const counts = Array(64).fill(0);
    for (let replicate = 0; replicate < 256; replicate++) {
      const origin = sobol.points(1, { replicate });
      expect(origin.every((x) => (x * 2 ** 24) % 2 === 1)).toBe(true);
      for (let i = 0; i < 64; i += 2) counts[8 * Math.floor(8 * origin[i]) + Math.floor(8 * origin[i + 1])]++;
    }
    expectPlausible(histogramFit(counts, Array(64).fill(1 / 64)));
  });

  test("have Owen's variance, 1 / 12n³ for the mean of an axis, where a digital shift has n times that", async () => {
    const [n, replicates] = [1024, 256];
    const sobol = await createSobol({ dimension: 4, seed: 3, replicates });
    const squares = Array.from({ length: replicates }, (_, replicate) => {
      const sums = [0, 0, 0, 0];
      sobol.points(n, { replicate }).forEach((x, i) => (sums[i % 4] += x - 0.5));
      return sums.map((sum) => 12 * n * sum ** 2);
    });
    expectWithinErrors(meanAndError(squares.flat()), 1);
  });

  test('depend on the seed and the replicate, and not on how many axes or replicates there are', async () => {
    const start = async (options, range) => [...(await createSobol(options)).points(1, range).subarray(0, 2)];
    const known = await start({ dimension: 2, seed: 1 });
    expect(known.map((x) => x * 2 ** 24)).toEqual([13919513, 16398627]);
    expect(await start({ dimension: 9, seed: '1', replicates: 3 })).toEqual(known);
    expect(await start({ dimension: 2, seed: 2 })).not.toEqual(known);
    expect(await start({ dimension: 2, seed: 1, replicates: 2 }, { replicate: 1 })).not.toEqual(known);
    const fresh = await createSobol({ dimension: 2 });
    expect([...fresh.points(1)]).toEqual(await start({ dimension: 2, seed: fresh.seed }));
  });
});

describe('a fill', () => {
  test.each([
    [1, true, 5, 40_000, 4],
    [3, false, 0, 5000, 0],
    [7, true, 2 ** 32 - 6000, 6000, 1040],
    [32, true, 2 ** 24 - 100, 1000, 256],
    [33, true, 2 ** 31 - 1, 2100, 12],
    [4096, true, 506, 10, 0],
  ])("in %i dimensions is the host's, and touches nothing else", async (dimension, scramble, first, count, offset) => {
    const sobol = await createSobol({ dimension, scramble, seed: 4, replicates: scramble ? 2 : 1 });
    const range = { first, replicate: sobol.replicates - 1 };
    const expected = new Float32Array(offset / 4 + count * dimension + 300).fill(-1);
    const buffer = newBuffer(expected.byteLength);
    device.queue.writeBuffer(buffer, 0, expected);
    await sobol.fill(device, buffer, { ...range, count, offset });
    expected.set(sobol.points(count, range), offset / 4);
    expectSame(new Float32Array(await readBuffer(device, buffer)), expected);
  });
});

test('bad input is refused by name', async () => {
  const sobol = await plain(2);
  const cases = [
    [() => createSobol({ dimension: 4097 }), /dimension must be an integer from 1 to 4096; got 4097/],
    [() => createSobol({ dimensions: 2 }), /no option "dimensions"/],
    [() => createSobol({ dimension: 2, scramble: 'no' }), /scramble must be true or false/],
    [() => createSobol({ dimension: 2, scramble: false, replicates: 8 }), /replicates must be 1 for plain points/],
    [() => sobol.points(2, { first: 2 ** 32 - 1 }), /2\^32 points.* from 0 to 1; got 2/],
    [() => sobol.points(2 ** 28), /at most 2\^28 values/],
    [() => sobol.points(1, { replicate: 1 }), /replicate must be an integer from 0 to 0/],
    [() => sobol.fill(device, newBuffer(16), { count: 3 }), /to fit the buffer/],
    [() => sobol.fill(device, newBuffer(16), { offset: 2 }), /multiple of 4/],
    [() => sobol.fill(newBuffer(16)), /device must be a GPUDevice/],
  ];
  for (const [call, message] of cases) await expect(async () => call()).rejects.toThrow(failure('bad-input', message));
});

test('the command writes text, raw and npy, and refuses a bad dimension', async () => {
  const text = await montegpu('sobol --dimension 3 --count 4 --no-scramble');
  expect([text.stdout, text.stderr]).toEqual(['0 0 0\n0.5 0.5 0.5\n0.75 0.25 0.25\n0.25 0.75 0.75\n', '']);

  const file = join(scratchFolder(), 'points.npy');
  await montegpu(`sobol --dimension 1000 --count 300 --first 7 --seed 6 --format npy --out ${file}`);
  const expected = (await createSobol({ dimension: 1000, seed: 6 })).points(300, { first: 7 });
  expect(parseNpy(readFileSync(file), file).shape).toEqual([300, 1000]);
  expect(crc32(readFileSync(file).subarray(-expected.byteLength))).toBe(checksum(expected));

  const raw = await montegpu('sobol --dimension 2 --count 5 --format raw');
  const seed = /^seed: (\d+)\n$/.exec(raw.stderr)[1];
  expect(crc32(raw.bytes)).toBe(checksum((await createSobol({ dimension: 2, seed })).points(5)));

  const bad = await montegpu('sobol --dimension 0 --count 1');
  expect([bad.status, bad.stdout, bad.stderr]).toEqual([2, '', expect.stringMatching(/--dimension .* 1 to 4096/)]);
});
