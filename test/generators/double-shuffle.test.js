import { expect, test } from 'vitest';
import { bits, createCpuRng, doubleShuffle, listGenerators, native } from '../../src/index.ts';
import { montegpu } from '../support/cli.js';
import { expectSame, openRng } from '../support/device.js';
import { failure } from '../support/errors.js';
import { pinned } from '../support/fixtures.js';
import { draw } from '../support/generators.js';
import { expectPlausible, histogramFit } from '../support/statistics.js';

const generator = doubleShuffle();

/** The scheme as its paper tells it, with the start of every segment stored. */
function described(segment, count) {
  const m = 2 ** 31 - 1;
  const lewis = (x) => (16807 * x) % m;
  const after = (steps) =>
    draw(
      steps,
      (
        (x) => () =>
          (x = lewis(x))
      )(1),
    ).at(-1);
  const stride = BigInt(after(2048));
  const starts = [1, after(2047)];
  while (starts.length < 2 ** 20) starts.push(Number((BigInt(starts.at(-1)) * stride) % BigInt(m)));
  function* run(x, length) {
    for (let i = 0; i < length; i++, x = lewis(x)) yield x;
  }
  const box = [...run(starts[segment - 1], 1e6 + 2)];
  const outputs = box.splice(1e6);
  while (outputs.length < count + 2) {
    const k = 1 + Math.floor(outputs.at(-2) / 2048);
    for (const x of run(starts[k - 1], k === 1 || k === 2 ** 20 ? 2047 : 2048)) {
      const slot = Math.floor((outputs.at(-1) / m) * 1e6);
      outputs.push(box[slot]);
      box[slot] = x;
    }
  }
  return outputs.slice(2, count + 2);
}

test('follows the description of its paper', () => {
  const expected = described(1, 300_000);
  expectSame(createCpuRng({ generator, classicSeed: 1 }).sample(native(), 300_000), expected);
  expectSame(createCpuRng({ generator, classicSeed: 1, skip: 299_990 }).sample(native(), 10), expected.slice(-10));
});

test('gives uniform bytes, well past its first box', () => {
  const counts = Array(256).fill(0);
  const words = createCpuRng({ generator, seed: 2, skip: 3e6 }).sample(bits(), 2 ** 16);
  for (const byte of new Uint8Array(words.buffer)) counts[byte]++;
  expectPlausible(histogramFit(counts, Array(256).fill(1 / 256)));
});

test('keeps its sequence, also on the command line', async () => {
  const start = [...createCpuRng({ generator, seed: 1 }).sample(native(), 5)];
  expect(start).toEqual(await pinned('streams/double-shuffle', start));
  const { stdout } = await montegpu('sample --generator double-shuffle --seed 1 --count 5 --cpu');
  expect(stdout).toBe(`${start.join('\n')}\n`);
});

test('says what it cannot do', async () => {
  expect(listGenerators().map(({ name }) => name)).not.toContain(generator.name);
  await expect(openRng({ generator })).rejects.toThrow(failure('bad-input', /createCpuRng, or --cpu/));
  expect(() => createCpuRng({ generator, streams: 2 })).toThrow(failure('bad-input', /cannot jump/));
  expect(() => createCpuRng({ generator, skip: 2 ** 40 }).stream(0)).toThrow(failure('limit', /skips at most/));
});
