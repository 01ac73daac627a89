// The means of simulations, and boxes too wide for registers, which draw their words in the same way.
import { describe, expect, test } from 'vitest';
import { createCpuRng } from '../../src/index.ts';
import { integrate, sampleMean } from '../../src/integrate/index.ts';
import { device } from '../support/device.js';
import { failure } from '../support/errors.js';
import { fixture, pinned } from '../support/fixtures.js';
import { expectWithinErrors } from '../support/statistics.js';
import { ASIAN, snapshotsOf } from './cases.js';

test("the Asian call has its known price, and Sobol' points on a bridge find it 20 times as closely", async () => {
  const random = await sampleMean(device, { code: ASIAN.stepwise, count: 2 ** 16, seed: 1 });
  const sobol = await sampleMean(device, { code: ASIAN.bridged, method: 'quasi-random', count: 2 ** 16, seed: 1 });
  for (const result of [random, sobol]) {
    expectWithinErrors(result, ASIAN.truth);
    expect(result).toMatchObject({ count: 2 ** 16, warnings: [] });
  }
  expect(sobol.error).toBeLessThan(random.error / 20);
});

describe('a simulation that draws until a word is small', () => {
  // It stops below p.x, after at most p.y draws. Its values are exact in f32, and so are their sums.
  const code = `@group(0) @binding(0) var<uniform> p: vec4f;
    fn simulate(rng: ptr<function, Rng>) -> array<f32, 2> {
      var draws = 0.0;
      var last = 0.0;
      loop {
        last = rng_uniform(rng);
        draws += 1.0;
        if (last < p.x || draws >= p.y) { break; }
      }
      return array(draws, p.z * floor(1024.0 * last));
    }`;
  const run = (p, more) =>
    sampleMean(device, {
      code,
      observables: ['draws', 'last'],
      buffers: { p: Float32Array.of(...p, 0) },
      seed: 1,
      ...more,
    });
  const sobol = { method: 'quasi-random' };

  test('gets the words of the streams in turn', async () => {
    const streams = { seed: 1, streams: 64, firstStream: 3 };
    const cpu = createCpuRng(streams);
    let draws = 0;
    for (let i = 0; i < 1000; i++) for (draws++; cpu.stream(i % 64).bits() >= 2 ** 30;) draws++;
    expect((await run([0.25, 1e6, 1], { ...streams, count: 1000 })).observables.draws.mean).toBeCloseTo(
      draws / 1000,
      12,
    );
  });

  test("gets a Sobol' point for each run, however many of its coordinates it takes", async () => {
    const result = await run([0.25, 1e6, 1], { ...sobol, count: 2 ** 15, ratios: ['last/draws'] });
    expectWithinErrors(result.observables.draws, 4);
    expectWithinErrors(result.ratios['last/draws'], 127.5 / 4);
    expect(result.error).toBeLessThan(0.7 * Math.sqrt(12 / 2 ** 15));
    expect(result.observables).toEqual(await pinned('integrate/mean-quasi-random', result.observables));
  });

  test('finds the 1,024th coordinate evenly spread, and no 1,025th', async () => {
    const options = { ...sobol, count: 32 * 64, streams: 256 };
    // Each of 64 intervals has one point of a replicate, which leaves the last four bits of 1,024 to chance.
    const { last } = (await run([0, 1024, 1], options)).observables;
    expectWithinErrors(last, 511.5);
    expect(last.error).toBeLessThan(2 * Math.sqrt(16 ** 2 / 12 / options.count));
    await expect(run([0, 1025, 1], { ...sobol, count: 128 })).rejects.toThrow(
      failure('bad-input', /drew 1025 words in one run.* dimension is 1024/),
    );
  });

  test.each([{}, sobol])('goes on from any checkpoint, and stops at a target (%#)', async (more) => {
    const options = [[0.5, 20, 1], { ...more, targetRelativeError: 0.004, streams: 2048 }];
    const resumed = (resume) => run(options[0], { ...options[1], resume });
    const { result, snapshots } = await snapshotsOf((saving) => run(options[0], { ...options[1], ...saving }));
    expect(result.error / result.mean).toBeLessThan(0.004);
    expect(result.count).toBeLessThan(2 ** 17);
    for (const resume of [snapshots[0], snapshots[5], snapshots.at(-1)]) expect(await resumed(resume)).toEqual(result);
  });

  test('finishes a stored checkpoint', async () => {
    const small = (more) => run([0.5, 20, 1], { count: 512, streams: 64, ...more });
    const resume = await fixture('integrate/mean-2.bin', async () => (await snapshotsOf(small)).snapshots[3]);
    expect((await small({ resume })).observables).toEqual((await small()).observables);
  });

  test('has its findings under its names, and fails on a value that is not finite', async () => {
    expect((await run([0.5, 20, 0], { count: 4096 })).warnings).toEqual([
      expect.stringMatching(/^last: all 4096 samples/),
    ]);
    await expect(run([0.5, 20, 3e38], { count: 128 })).rejects.toThrow(
      failure('bad-input', /simulate must return finite numbers; it gave Infinity/),
    );
  });

  test.each([
    [{ code: 'fn run() {}', observables: undefined }, /must declare fn simulate\(rng: ptr<function, Rng>\) -> f32/],
    [{ observables: undefined }, /code:2: simulate returns 2 values, but observables does not name them/],
    [{ method: 'vegas' }, /method must be one of plain, quasi-random/],
    [{ dimension: 8 }, /dimension must be left out unless the method is quasi-random/],
    [{ ...sobol, dimension: 5000 }, /dimension must be an integer from 1 to 4096/],
    [{ box: [[0, 1]] }, /no option "box"/],
  ])('is refused with bad options (%#)', async (more, message) => {
    await expect(run([0.5, 20, 1], more)).rejects.toThrow(failure('bad-input', message));
  });
});

test('a box of 99 axes has its own ends on each, and an infinite one on the last', async () => {
  const code = `fn integrand(x: RngPoint) -> f32 {
    var product = exp(-x[98]);
    for (var i = 0; i < 98; i++) { product *= 1.0 + 0.25 * (x[i] - f32(i) - 0.5); }
    return product;
  }`;
  const box = Array.from({ length: 99 }, (_, i) => (i < 98 ? [i, i + 1] : [0, Infinity]));
  const results = [];
  for (const method of ['plain', 'quasi-random'])
    results.push(await integrate(device, { code, box, method, count: 2 ** 15, seed: 1 }));
  for (const result of results) expectWithinErrors(result, 1);
  expect(results[1].error).toBeLessThan(0.7 * results[0].error);
});
