import { expect, test } from 'vitest';
import { createCpuRng, uniform } from '../../src/index.ts';
import { integrate } from '../../src/integrate/index.ts';
import {
  cube,
  expectCoverage,
  expectInfiniteBox,
  EXPONENTIAL,
  INFINITE_CASES,
  METHOD_CASES,
  peaks,
} from '../integrate/cases.js';
import { device, swiftShader } from '../support/device.js';
import { expectWithinErrors, SIGMAS, sigmasOff } from '../support/statistics.js';

test('sums stay accurate past 2^32 samples, with a mean ten million times the spread', async () => {
  const count = 2 ** 32 + 2 ** 28 + 1;
  const code = 'fn integrand(x: f32) -> f32 { return 4096.0 + select(0.0, 0x1p-10f, x < 0.25); }';
  // Few streams make long sums: 4.5 million terms each.
  const result = await integrate(device, { code, box: cube(1), count, streams: 1024, seed: 1 });
  expect(result.count).toBe(count);
  expectWithinErrors(result, 4096 + 2 ** -12);
  expect(Math.abs(result.error / (2 ** -10 * Math.sqrt(3 / 16 / count)) - 1)).toBeLessThan(0.1);
});

test('sums stay accurate with more than 2^24 terms in each stream', async () => {
  const code = 'fn integrand(x: f32) -> f32 { return x * x; }';
  const result = await integrate(device, { code, box: cube(1), count: 2 ** 32 + 1, streams: 128, seed: 1 });
  expectWithinErrors(result, 1 / 3);
  expect(Math.abs(result.error / Math.sqrt(4 / 45 / 2 ** 32) - 1)).toBeLessThan(0.28);
});

test.each(METHOD_CASES)('the bars of $method cover the truth 68% of the time', async (problem) => {
  await expectCoverage(device, { ...problem, count: 2 ** 15 }, 3000);
});

test.each(METHOD_CASES)('they still do when $method stops at a target', async ({ truth, ...problem }) => {
  // A target that is the very error at one of the looks gives luck the most room.
  const { error } = await integrate(device, { ...problem, count: 2 ** 16, seed: 'pilot' });
  await expectCoverage(device, { ...problem, truth, targetError: error, streams: 1024 }, 1000);
});

test.each(['stratified', 'quasi-random'])('the bars of %s hold on an integrand with an edge', async (method) => {
  const code = 'fn integrand(x: vec2f) -> bool { return dot(x, x) < 1.0; }';
  await expectCoverage(device, { code, box: cube(2), method, count: 50_000, truth: Math.PI / 4 }, 2000);
});

test.each(INFINITE_CASES)('$method integrates over an infinite box, on two devices (%#)', async (problem) => {
  for (const on of [device, await swiftShader()]) await expectInfiniteBox(on, problem);
});

test('the bars of vegas hold when it stops at a target', async () => {
  const problem = { ...EXPONENTIAL, method: 'vegas', warmup: 2 ** 12, iterations: 4, streams: 1024 };
  const { truth, ...pilot } = problem;
  const { error } = await integrate(device, { ...pilot, count: 2 ** 16 + 2 ** 12, seed: 'pilot' });
  await expectCoverage(device, { ...problem, truth, targetError: error }, 600);
});

test('vegas finds a peak of width 0.06 anywhere well inside the 10-D cube to 0.2%, from 2^21 points', async () => {
  const draws = createCpuRng({ seed: 'centres', streams: 1 });
  for (let seed = 0; seed < 40; seed++) {
    const centre = Array.from(draws.sample(uniform(), 10), (draw) => 0.2 + 0.6 * draw);
    const { truth, ...problem } = peaks(0.06, { centre });
    const result = await integrate(device, { ...problem, count: 2 ** 21, seed });
    expectWithinErrors(result, truth);
    expect(Math.abs(result.mean / truth - 1)).toBeLessThan(0.002);
    expect(result.warnings).toEqual([]);
  }
});

test('of two peaks that its warm-up has barely the points for, vegas seldom loses one without a warning', async () => {
  const at = (place) => ({ centre: Array(8).fill(place), weight: 0.5 });
  const { truth, ...problem } = peaks(0.07, at(1 / 3), at(2 / 3));
  let silent = 0;
  for (let seed = 0; seed < 100; seed++) {
    const result = await integrate(device, { ...problem, count: 2 ** 18, seed });
    silent += Number(sigmasOff(result, truth) > SIGMAS && result.warnings.length === 0);
  }
  console.log(`two peaks: ${silent} of 100 runs are wrong without a warning`);
  expect(silent).toBeLessThanOrEqual(5);
});

test('vegas warns of a tail that reaches further than any point', async () => {
  const code = 'fn integrand(x: f32) -> f32 { return pow(-x, -1.1); }';
  const { warnings } = await integrate(device, {
    code,
    box: [[-Infinity, -1]],
    method: 'vegas',
    count: 2 ** 20,
    seed: 1,
  });
  expect(warnings).toContainEqual(expect.stringMatching(/lies beyond -1e\+12 on box\[0\]/));
});

test("Sobol' points integrate over 1,024 axes, the last of which matters most", async () => {
  const code = `fn integrand(x: RngPoint) -> f32 {
    var product = 2.0 * x[1023];
    for (var i = 0; i < 1023; i++) { product *= 1.0 + 0.02 * (x[i] - 0.5); }
    return product;
  }`;
  const result = await integrate(device, { code, box: cube(1024), method: 'quasi-random', count: 2 ** 16, seed: 1 });
  expectWithinErrors(result, 1);
  // Each axis alone is integrated almost exactly. Among so many planes, 2,048 points do no better than random ones with
  // the rest of the variance, which is 0.0122 of 0.38. The replicates fix an error to 13%.
  expect(result.error).toBeLessThan((1 + SIGMAS * 0.13) * Math.sqrt(0.0122 / 2 ** 16));
});

test('a loop that llvmpipe cuts in the warm-up of vegas is run again, to the same result', async () => {
  const code = `@group(0) @binding(0) var<uniform> turns: u32;
    fn integrand(x: f32) -> f32 {
      var done = 0u;
      for (var i = 0u; i < turns; i++) { done += u32(f32(i) + x > 0.0); }
      return x * x * f32(done == turns);
    }`;
  const options = { code, box: cube(1), method: 'vegas', count: 2 ** 13, iterations: 2, streams: 64, seed: 1 };
  const run = (turns) => integrate(device, { ...options, buffers: { turns: Uint32Array.of(turns) } });
  const { mean, error, iterations } = await run(1);
  expect(await run(9000)).toMatchObject({ mean, error, iterations });
});

test('vegas resolves a peak of 170 floats, and warns of one that is narrower than a float', async () => {
  const code = `@group(0) @binding(0) var<uniform> width: f32;
    fn integrand(x: f32) -> f32 { return width / (width * width + (x - 0.75) * (x - 0.75)); }`;
  const run = (width) =>
    integrate(device, {
      code,
      box: cube(1),
      method: 'vegas',
      count: 2 ** 18,
      seed: 1,
      buffers: { width: Float32Array.of(width) },
    });
  const resolved = await run(1e-5);
  expectWithinErrors(resolved, Math.atan(0.75e5) + Math.atan(0.25e5));
  expect(resolved.warnings).toEqual([]);
  expect((await run(3e-8)).warnings).toContainEqual(expect.stringMatching(/only a few floats wide/));
});
