// What no sample of a feasible size would show: chosen words and arguments are fed to the shaders.
import { describe, expect, test } from 'vitest';
import { bernoulli, uniform } from '../../src/index.ts';
import { erfc, gammaAbove, gammaBelow, lnGamma } from '../../src/math/special.ts';
import { failure } from '../support/errors.js';
import { caller, devices } from './fit.js';
import { gammaCdf, normalCdf } from './references.js';

/** `expression` for each of `inputs`, which it sees as `word` and as the float `x`. */
async function evaluate(expression, inputs, on, { extra = '', ...options } = {}) {
  const declared = `@group(0) @binding(2) var<storage> inputs: array<u32>; ${extra}`;
  const text = expression.replace(/(?<!\.)\bx\b/g, 'bitcast<f32>(word)').replace(/\bword\b/g, 'inputs[i]');
  return (await caller(text, { on, extra: declared, buffers: { inputs }, ...options }))(inputs.length);
}

const worstRatio = (found, expected) => Math.max(...Array.from(found, (x, i) => Math.abs(x / expected(i) - 1)));
const powers = (from, to) => Array.from({ length: 8 * (to - from) }, (_, i) => 2 ** (from + (i + 0.37) / 8));
const EDGES = Uint32Array.of(0, 1, 0xff, 0x100, 0x7fffffff, 0x80000000, 0xffffff7f, 0xffffff80, 0xfffffffe, 0xffffffff);

/** Replaces the stream by one that repeats whatever `feed` was given. */
const feeding = `var<private> fed: u32;
  fn feed(given: u32) -> f32 { fed = given; return 0.0; }
  fn rng_bits(rng: ptr<function, Rng>) -> u32 { return fed; }
  fn rng_bits4(rng: ptr<function, Rng>) -> vec4u { return vec4u(fed); }`;

describe.each(devices)('on %s', (_, on) => {
  const small = powers(-100, 0).flatMap((x) => [x, -x]);
  test.each([
    ['rng_log(x)', Math.log, [...powers(-126, 127), ...powers(-23, -1).flatMap((x) => [1 + x, 1 - x])], 5e-7],
    ['rng_log1p(x)', Math.log1p, [...small, ...powers(0, 100)], 5e-7],
    ['rng_expm1(x)', Math.expm1, small, 1e-6],
    ['rng_exp(x)', Math.exp, [-87, -20, 0, 1, 50, 88.7], 2e-5],
    ['rng_cos_sin(x).y', (x) => Math.sin(2 * Math.PI * x), small, 1e-6],
    ['rng_cos_sin(x).x', (x) => Math.cos(2 * Math.PI * x), [...small, 3 / (2 * Math.PI), 100.2], 1e-6],
  ])('%s is accurate', async (expression, exact, values, tolerance) => {
    const inputs = Float32Array.from(values);
    expect(worstRatio(await evaluate(expression, inputs, on), (i) => exact(inputs[i]))).toBeLessThan(tolerance);
  });

  test('the quantile of the normal is right down to 2^-126', async () => {
    const inputs = Float32Array.from(powers(-126, -1));
    const z = await evaluate('rng_normal_quantile(vec2f(x, 1.0 - x), 0.0, 1.0)', inputs, on);
    const off = Array.from(z, (x, i) => Math.abs(Math.log(normalCdf(x, 0, 1) / inputs[i])) / (1 + x * x));
    expect(Math.max(...off)).toBeLessThan(1e-6);
  });

  test('the tail of the normal has the right mass out to 7 sigma', async () => {
    // Every one of the 2^15 largest radii, from 5.89 up, each with its share of the circle.
    const inputs = Uint32Array.from({ length: 2 ** 15 }, (_, i) => i);
    const radii = await evaluate(
      'length(rng_to_normal2(vec2u(word >> 8u, word * 0x9e377900u + (word & 0xffu))))',
      inputs,
      on,
    );
    for (const z of [6, 6.5, 7]) {
      const mass = radii.reduce((sum, radius) => sum + (radius > z ? Math.acos(z / radius) / Math.PI : 0), 0) / 2 ** 40;
      expect(Math.abs(mass / normalCdf(-z, 0, 1) - 1), `beyond ${z}`).toBeLessThan(z < 7 ? 5e-4 : 5e-3);
    }
    expect(radii[0]).toBeCloseTo(Math.sqrt(82 * Math.LN2), 5);
  });

  test('the words at the ends give finite values, with all their digits', async () => {
    const fed = (call) => evaluate(`feed(word) + ${call}`, EDGES, on, { extra: feeding });
    const p = (i) => (EDGES[i] + 0.5) / 2 ** 32;
    expect(worstRatio(await fed('rng_exponential(&rng, 1.0)'), (i) => -Math.log1p(-p(i)))).toBeLessThan(1e-6);
    expect(
      worstRatio(await fed('rng_cauchy(&rng, 9.0, 1.0)'), (i) => 9 + Math.tan(Math.PI * (p(i) - 0.5))),
    ).toBeLessThan(2e-6);
    const radius = (i) => Math.sqrt(-2 * Math.log((EDGES[i] + ((EDGES[i] & 255) + 0.5) / 256) / 2 ** 32));
    expect(worstRatio(await fed('length(rng_normal2(&rng))'), radius)).toBeLessThan(2e-6);
    const heavy = [
      'rng_pareto(&rng, 1e-20, 1e30)',
      'rng_weibull(&rng, 1e-20, 1e30)',
      'rng_power_lomax(&rng, 1e-20, 1e30, 1e-20)',
      'abs(rng_cauchy(&rng, 1e30, 1e30))',
      'rng_log_normal(&rng, 69.0, 1e12)',
    ];
    const values = await fed(heavy.map((call) => `f32(!rng_is_finite(${call}))`).join(' + '));
    expect([...values]).toEqual(Array(EDGES.length).fill(0));
  });

  test('a range in a shader is the grid of a fill, and never reaches its end', async () => {
    const options = {
      on,
      extra: `@group(0) @binding(2) var<storage> inputs: array<u32>; ${feeding}`,
      buffers: { inputs: EDGES },
    };
    const run = await caller('feed(inputs[i]) + rng_uniform_between(&rng, a.x, a.y)', options);
    for (const range of [
      [1, 2],
      [-1, 1],
      [-7.5, -0.1],
      [1e-30, 1e30],
      [-3e38, 3e38],
      [1e6, 1e6 + 1],
    ]) {
      const [low, high] = range.map(Math.fround);
      const values = await run(EDGES.length, [low, high]);
      expect(values.every((x) => x >= low && x < high)).toBe(true);
      expect([...values]).toEqual(
        Array.from(EDGES, (word) => uniform({ low, high }).sampler.cpu({ bits: () => word })),
      );
    }
    await expect(run(1, [2, 2])).rejects.toThrow(failure('bad-input', /parameter/));
  });

  test('a chance of 1e-9 is four words in 2^32', async () => {
    const words = Uint32Array.of(0, 3, 4, 0xffffffff);
    const trial = (p) => evaluate(`feed(word) + f32(rng_bernoulli(&rng, ${p}))`, words, on, { extra: feeding });
    expect([...(await trial('1e-9'))]).toEqual([1, 1, 0, 0]);
    expect([...(await trial('1.0'))]).toEqual([1, 1, 1, 1]);
    expect(Array.from(words, (word) => bernoulli({ p: 1e-9 }).sampler.cpu({ bits: () => word }))).toEqual([1, 1, 0, 0]);
  });

  test('a loop that never accepts is an error', async () => {
    for (const call of ['f32(rng_integer(&rng, 3u))', 'rng_gamma(&rng, 1.0, 1.0)'])
      await expect(
        evaluate(`feed(word) + ${call}`, Uint32Array.of(call.includes('gamma') ? 0x80000000 : 0), on, {
          extra: feeding.replace('vec4u(fed)', 'vec4u(0u, fed, fed, fed)'),
        }),
      ).rejects.toThrow(failure('unfinished', /limit of attempts/));
  });

  test.each([16, 30.5, 1e4, 1e9])("the shader's Poisson probabilities at mean %d are right to 2e-5", async (mean) => {
    const [mode, sd] = [Math.floor(mean), Math.sqrt(mean)];
    const offsets = Int32Array.from({ length: 41 }, (_, i) => Math.max(-mode, Math.round(((i - 20) * sd) / 4)));
    const law = `RngCount(${mode}u, ${(mode - mean).toFixed(1)}, ${mean}f, ${mean}f, 0xffffffffu, 0.0)`;
    const found = await evaluate(`rng_count_surprise(${law}, 0) - rng_count_surprise(${law}, i32(word))`, offsets, on);
    offsets.forEach((offset, i) => {
      let exact = 0;
      for (let k = mode + Math.min(offset, 0) + 1; k <= mode + Math.max(offset, 0); k++) exact += Math.log(mean / k);
      expect(Math.abs(found[i] - Math.sign(offset) * exact), `at ${offset}`).toBeLessThan(2e-5);
    });
  });
});

test('the special functions agree with stdlib, far into the tails', () => {
  for (const x of [-3, 0, 0.3, 1, 2, 6, 25])
    expect(erfc(x) / (2 * normalCdf(-x * Math.SQRT2, 0, 1))).toBeCloseTo(1, 11);
  for (const a of [0.01, 0.5, 3, 14.9, 15, 200]) {
    for (const x of [-8, -1, 0, 1, 3].map((z) => Math.max(a / 100, a + z * Math.sqrt(a)))) {
      expect(gammaBelow(a, x) / gammaCdf(x, a, 1)).toBeCloseTo(1, 9);
      expect(gammaAbove(a, x)).toBeCloseTo(1 - gammaCdf(x, a, 1), 11);
    }
  }
  // Ramanujan's expansion at the mean.
  const n = 1e6;
  expect(gammaBelow(n, n)).toBeCloseTo(0.5 + (1 / 3 + 1 / (540 * n)) / Math.sqrt(2 * Math.PI * n), 12);
  expect(gammaAbove(2, 500) / (501 * Math.exp(-500))).toBeCloseTo(1, 11);
  expect(lnGamma(0.5)).toBeCloseTo(Math.log(Math.PI) / 2, 13);
  expect(lnGamma(21)).toBeCloseTo(Math.log(2432902008176640000), 12);
});
