import { describe, expect, test } from 'vitest';
import { beta, createCpuRng, gamma, normal, parseDistribution } from '../../src/index.ts';
import { failure } from '../support/errors.js';
import { expectWithinErrors, meanAndError, TAIL } from '../support/statistics.js';
import { caller, devices, draws, expectFit, fit } from './fit.js';
import { casesOf, continuous, gammaCdf, normalCdf, truncatedWeibull } from './references.js';

const COUNT = 2 ** 17;
const laws = [
  ...Object.entries(continuous).map(([name, entry]) => [name, name, entry]),
  ['truncated-weibull', 'weibull', truncatedWeibull],
];

describe.each(devices)('on %s', (_, on) => {
  test.each(laws)('%s fits at ordinary and extreme parameters', async (_, name, entry) => {
    for (const { spec, cdf } of casesOf(name, entry)) {
      const law = parseDistribution(spec);
      const values = await draws(law, COUNT, on);
      expectFit(values, cdf, spec);
      if (!law.sampler.cpu) continue;
      // The CPU takes the same words, so each of its values has the same rank in the law.
      const twins = createCpuRng({ seed: law.name, streams: 256 }).sample(law, 1000);
      const apart = Array.from(twins, (x, i) =>
        Math.max(Math.abs(x), Math.abs(values[i])) < 1e-35 || Math.abs(x / values[i] - 1) < 3e-7
          ? 0
          : Math.abs(cdf(x) - cdf(values[i])),
      );
      expect(Math.max(...apart), `${spec} on the CPU`).toBeLessThan(2e-6);
    }
  });

  test('the polar method and the Breit-Wigner law fit', async () => {
    const polar = await draws(normal({ mean: 2, sd: 3, method: 'polar' }), COUNT, on);
    expectFit(polar, (x) => normalCdf(x, 2, 3));
    const resonance = await draws(parseDistribution('breit-wigner:mass=91,width=2.5'), COUNT, on);
    expectFit(resonance, (x) => 0.5 + Math.atan((2 * (x - 91)) / 2.5) / Math.PI);
  });

  test('tiny shapes put the right mass at the ends', async () => {
    const shares = await draws(beta({ a: 1e-4, b: 3e-4 }), COUNT, on);
    expect(shares.every((x) => x >= 0 && x <= 1)).toBe(true);
    expectWithinErrors(meanAndError(shares), 0.25);
    const zeros = (await draws(gamma({ shape: 1e-3 }), COUNT, on)).map((x) => +(x < 2 ** -120));
    expectWithinErrors(meanAndError(zeros), gammaCdf(2 ** -120, 1e-3, 1));
    expectWithinErrors(meanAndError(await draws(beta({ a: 1e-20, b: 1e-20 }), COUNT, on)), 0.5);
  });
});

test.each(laws)("%s can be called in a user's shader, which refuses bad parameters", async (title, name, entry) => {
  const [{ values, cdf }] = casesOf(name, entry);
  const wgsl = `rng_${title === 'lomax' ? 'power_lomax' : title.replace('-', '_')}`;
  const call = `${wgsl}(&rng, ${values.map((_, i) => `a[${i}]`)})`;
  const run = await caller(name === 'normal' ? 'rng_normal_quantile(rng_probability(&rng), a.x, a.y)' : call);
  expectFit(await run(2 ** 15, values), cdf);
  const bad = [...values.keys()].flatMap((i) => [NaN, Infinity].map((x) => values.with(i, x)));
  for (const given of [...bad, values.with(-1, -7)])
    await expect(run(1, given), String(given)).rejects.toThrow(failure('bad-input', /parameter outside its range/));
});

test.each([
  ['rng_normal(&rng)', (x) => normalCdf(x, 0, 1)],
  ['dot(rng_normal2(&rng), vec2f(0.6, 0.8))', (x) => normalCdf(x, 0, 1)],
  ['dot(rng_normal4(&rng), vec4f(0.5))', (x) => normalCdf(x, 0, 1)],
  ['dot(rng_normal_polar4(&rng), vec4f(0.5))', (x) => normalCdf(x, 0, 1)],
  ['total(rng_normal16(&rng))', (x) => normalCdf(x, 0, 4)],
  ['dot(rng_exponential4(&rng, 2.0), vec4f(1.0))', (x) => gammaCdf(x, 4, 2)],
  ['total(rng_exponential16(&rng, 2.0))', (x) => gammaCdf(x, 16, 2)],
  ['rng_lomax(&rng, 3.0, 2.0)', (x) => 1 - (1 + x / 2) ** -3],
  // A shape that differs from call to call; the sum of the two does not.
  ['rng_gamma(&rng, 0.1 + f32(i % 5u), 1.0) + rng_gamma(&rng, 4.5 - f32(i % 5u), 1.0)', (x) => gammaCdf(x, 4.6, 1)],
])('%s fits', async (expression, cdf) => {
  const extra = 'fn total(x: array<vec4f, 4>) -> f32 { return dot(x[0] + x[1] + x[2] + x[3], vec4f(1.0)); }';
  expectFit(await (await caller(expression, { extra }))(2 ** 15), cdf);
});

test('the test of fit rejects a sum of twelve uniforms, and a shape that is off by 2%', async () => {
  const sum = await caller('dot(rng_uniform4(&rng) + rng_uniform4(&rng) + rng_uniform4(&rng), vec4f(1.0)) - 6.0');
  expect(fit(await sum(2 ** 20), (x) => normalCdf(x, 0, 1))).toBeLessThan(TAIL);
  expect(fit(await draws(gamma({ shape: 5.1 }), COUNT), (x) => gammaCdf(x, 5, 1))).toBeLessThan(TAIL);
});
