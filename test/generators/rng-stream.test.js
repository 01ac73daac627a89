// MRG32k3a against the figures that the RngStreams package publishes with its test programs.
import { expect, test } from 'vitest';
import {
  createCpuRng,
  createKernel,
  createRngStream,
  mrg32k3a,
  native,
  resetStreams,
  restoreRng,
} from '../../src/index.ts';
import { device, expectSame, newBuffer, openRng, own, readWords } from '../support/device.js';
import { failure } from '../support/errors.js';
import { draw } from '../support/generators.js';

const open = (stream, classicSeed = 12345) => createRngStream({ classicSeed, stream });
const sumOf = (stream, count) => draw(count, () => stream.uniform()).reduce((a, b) => a + b);

test('streams begin at the published states, and advance both ways', () => {
  expect(open(1).state()).toEqual([3692455944, 1366884236, 2968912127, 335948734, 4161675175, 475798818]);
  expect(open(3, 1).state()).toEqual([3276123839, 3170955788, 1470482105, 884064067, 1017894425, 16401881]);
  const stream = open(0);
  stream.advance(35);
  expect(stream.state()).toEqual([1040577685, 3747037609, 277208355, 1712706441, 627445683, 2408037141]);
  expect(stream.uniform()).toBeCloseTo(0.07941673614985, 13);
  stream.resetStream();
  expect(draw(35, () => stream.integer(1, 10)).reduce((a, b) => a + b)).toBe(186);
  const back = open(2, 1);
  back.advance(-(2n ** 127n));
  expect(back.state()).toEqual([2662865579, 741857976, 4206142246, 3352832365, 2519202871, 655500294]);
});

test('substreams and modes give the published values', () => {
  const third = open(2);
  expect(sumOf(third, 1)).toBeCloseTo(0.7285097861965, 12);
  expect(sumOf(third, 100)).toBeCloseTo(53.98590159232, 10);
  for (let i = 0; i < 4; i++) third.nextSubstream();
  const published = [0.1734545396358, 0.03286351608942, 0.2643169129682, 0.3059403602117, 0.5476303035177];
  for (let pass = 0; pass < 2; pass++) {
    third.resetSubstream();
    for (const value of published) expect(third.uniform()).toBeCloseTo(value, 12);
  }
  // The package's program draws a sixth value, which it does not print.
  third.uniform();
  third.antithetic = true;
  expect(sumOf(third, 100_000)).toBeCloseTo(50017.2231775, 7);
  const second = open(1);
  second.highPrecision = true;
  expect(sumOf(second, 100_000)).toBeCloseTo(50098.22414959, 7);
});

const MODES = `
@group(0) @binding(0) var<storage, read_write> output: array<vec2u>;
@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= rng_streams()) { return; }
  var rng = rng_load(id.x);
  for (var i = 0u; i < 400u; i++) {
    if (i % 100u == 20u) { rng_next_substream(&rng); }
    if (i % 100u == 50u) { rng_reset_substream(&rng); }
    if (i == 275u) { rng_reset_stream(&rng); }
    output[400u * id.x + i] = rng_stream_uniform64(&rng, (id.x & 1u) != 0u, (id.x & 2u) != 0u);
  }
  rng_store(id.x, &rng);
}`;

function expectedOf(stream, index) {
  [stream.antithetic, stream.highPrecision] = [(index & 1) !== 0, (index & 2) !== 0];
  return Array.from({ length: 400 }, (_, i) => {
    if (i % 100 === 20) stream.nextSubstream();
    if (i % 100 === 50) stream.resetSubstream();
    if (i === 275) stream.resetStream();
    return stream.uniform();
  });
}

test('a shader has the same doubles, resets and modes, after skips and snapshots too', async () => {
  const first = await openRng({ generator: mrg32k3a(), seed: 3, streams: 100, firstStream: 5, skip: 7 });
  await first.skip(2n ** 80n);
  const rng = own(await restoreRng(device, await first.snapshot()));
  const streams = Array.from({ length: 100 }, (_, index) => createRngStream({ seed: 3, stream: 5 + index }));
  for (const stream of streams) stream.advance(2n ** 80n + 7n);
  const [kernel, output] = [await createKernel(rng, MODES), newBuffer(8 * 400 * 100)];
  for (let run = 0; run < 2; run++) {
    await kernel.run({ output });
    expectSame(new Float64Array((await readWords(output)).buffer), streams.flatMap(expectedOf));
  }
});

test('a shader rounds and wraps as doubles do at both ends of the range', async () => {
  const m1 = 4294967087n;
  const inverse = [...(m1 - 2n).toString(2)].reduce((x, bit) => (x * x * (bit === '1' ? 1403580n : 1n)) % m1, 1n);
  const kernel = `@group(0) @binding(0) var<storage, read_write> output: array<vec2u>;
    @compute @workgroup_size(1) fn main() {
      var rng = rng_load(0u);
      for (var mode = 0u; mode < 4u; mode++) {
        rng_reset_stream(&rng);
        output[mode] = rng_stream_uniform64(&rng, (mode & 1u) != 0u, (mode & 2u) != 0u);
      }
      rng_store(0u, &rng);
    }`;
  for (const z of [1n, 2n, 100n, 255n, 2n ** 31n, m1 - 100n, m1 - 1n, m1]) {
    // The second component gives 0 next, and the first gives z.
    const classicSeed = [0n, (z * inverse) % m1, 77n, 0n, 99n, 0n];
    const [rng, output] = [await openRng({ generator: mrg32k3a(), classicSeed, streams: 1 }), newBuffer(32)];
    expect(await rng.sample(native(), 1)).toEqual(Uint32Array.of(Number(z)));
    await (await createKernel(rng, kernel)).run({ output });
    const expected = [0, 1, 2, 3].map((mode) => expectedOf(open(0, classicSeed), mode)[0]);
    expectSame(new Float64Array((await readWords(output)).buffer), expected);
  }
});

test('the host resets all streams, and the output repeats', async () => {
  const options = { generator: mrg32k3a(), seed: 1, streams: 11 };
  const rng = await openRng(options);
  for (const [to, substream] of [
    ['next-substream', 1n],
    ['next-substream', 2n],
    ['substream', 2n],
    ['stream', 0n],
    ['substream', 0n],
  ]) {
    await resetStreams(rng, to);
    expectSame(
      await rng.sample(native(), 999),
      createCpuRng({ ...options, skip: substream << 76n }).sample(native(), 999),
    );
  }
  await expect(resetStreams(rng, 'start')).rejects.toThrow(failure('bad-input', /one of stream/));
  await expect(resetStreams(await openRng({ streams: 1 }), 'stream')).rejects.toThrow(failure('bad-input', /philox/));
});

test('substreams are refused where they would be other streams', async () => {
  const rng = await openRng({ generator: mrg32k3a(), seed: 1, streams: 4, spacing: 2n ** 76n });
  await expect(resetStreams(rng, 'next-substream')).rejects.toThrow(failure('bad-input', /spacing/));
  const kernel = await createKernel(rng, MODES);
  await expect(kernel.run({ output: newBuffer(8 * 400 * 4) })).rejects.toThrow(failure('stream-overlap', /mrg32k3a/));
});

test('the antithetic generator mirrors every output', async () => {
  const plain = createCpuRng({ generator: mrg32k3a(), seed: 1, streams: 8 }).sample(native(), 512);
  const mirrored = { generator: mrg32k3a({ antithetic: true }), seed: 1, streams: 8 };
  for (const rng of [await openRng(mirrored), createCpuRng(mirrored)])
    expectSame(
      await rng.sample(native(), 512),
      plain.map((z) => 4294967088 - z),
    );
});
