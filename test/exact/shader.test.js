import jstat from 'jstat';
import { describe, expect, test } from 'vitest';
import { createExactSampler } from '../../src/exact/index.ts';
import {
  createCpuRng,
  createKernel,
  exactExponential,
  exactNormal,
  parseDistribution,
  parseGenerator,
} from '../../src/index.ts';
import { device, expectSame, newBuffer, openRng, readWords, swiftShader } from '../support/device.js';
import { failure } from '../support/errors.js';
import { pinned } from '../support/fixtures.js';
import { draw } from '../support/generators.js';
import { expectPlausible } from '../support/statistics.js';
import { continuousFit } from './support.js';

describe.each([
  { law: 'normal', distribution: exactNormal(), cdf: (x) => jstat.normal.cdf(x, 0, 1) },
  { law: 'exponential', distribution: exactExponential(), cdf: (x) => jstat.exponential.cdf(x, 1) },
])('the exact $law', ({ law, distribution, cdf }) => {
  test('is the same on both devices and on the CPU, for good', async () => {
    const options = { seed: 1, streams: 64 };
    const expected = createCpuRng(options).sample(parseDistribution(`exact-${law}`), 20_003);
    for (const on of [device, await swiftShader()])
      expectSame(await (await openRng(options, on)).sample(distribution, 20_003), expected);
    const first = [...expected.subarray(0, 16)];
    expect(first).toEqual(await pinned(`exact/${law}`, first));
  });

  test('follows its law', async () => {
    expectPlausible(continuousFit(await (await openRng({ seed: 2 })).sample(distribution, 2 ** 19), cdf, 500));
  });

  test('works with the slowest generator, of 24 bits', async () => {
    const options = { generator: parseGenerator('ranlux:level=4'), seed: 1, streams: 8 };
    expectSame(
      await (await openRng(options)).sample(distribution, 2048),
      createCpuRng(options).sample(distribution, 2048),
    );
  });

  /** One value from each row of 64 words, which stand in for the generator in a user's kernel. */
  async function fromWords(rows) {
    const rng = await openRng({ streams: rows.length });
    const kernel = await createKernel(
      rng,
      `@group(0) @binding(0) var<storage> script: array<u32>;
      @group(0) @binding(1) var<storage, read_write> out: array<f32>;
      var<private> at: u32;
      fn rng_bits(rng: ptr<function, Rng>) -> u32 { at++; return script[at - 1u]; }
      @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
        var rng = rng_load(id.x);
        at = 64u * id.x;
        out[id.x] = rng_exact_${law}(&rng);
        rng_store(id.x, &rng);
      }`,
    );
    const out = newBuffer(4 * rows.length);
    await kernel.run({ script: Uint32Array.from(rows.flat()), out });
    return new Float32Array((await readWords(out)).buffer);
  }

  test('equals the host through ties that are longer than a word, and for tiny values', async () => {
    const stream = createCpuRng({ seed: 3 }).stream(0);
    const rows = [];
    for (let i = 0; i < 3000; i++) {
      // Runs of equal bits make ties: two fresh uniforms take turns at them.
      const fresh = (length) => draw(length, () => stream.bits() & 1).join('');
      const text = `${fresh(i % 23)}${(i % 5 === 0 ? '1' : '0').repeat(i % 5 === 0 ? i % 16 : i % 97)}${fresh(9)}`;
      const head = text
        .padEnd(160, fresh(160))
        .match(/.{32}/g)
        .map((word) => parseInt(word, 2));
      rows.push([...head, ...draw(59, () => stream.bits())]);
    }
    const deviates = rows.map((row) => {
      const words = [...row];
      return createExactSampler({ bits: () => words.shift() })[law]();
    });
    expect(Math.max(...deviates.map(({ known }) => known.length))).toBeGreaterThan(33);
    const expected = deviates.map((deviate) => deviate.toFloat32());
    expect(Math.min(...expected.map(Math.abs))).toBeLessThan(2 ** -40);
    expectSame(await fromWords(rows), expected);
  });

  test.each([0, 0xffffffff])('a generator stuck at %i is an error', async (word) => {
    await expect(fromWords([Array(64).fill(word)])).rejects.toThrow(failure('unfinished', /limit of attempts/));
  });
});
