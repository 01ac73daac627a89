import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { aliasTable } from '../../src/distributions/tables.ts';
import {
  bernoulli,
  binomial,
  categorical,
  createCpuRng,
  geometric,
  integer,
  logUniformInteger,
  monotone,
  packTables,
  parseDistribution,
  parseGenerator,
  poisson,
  unimodal,
} from '../../src/index.ts';
import { expectSame, openRng } from '../support/device.js';
import { failure } from '../support/errors.js';
import { pinned } from '../support/fixtures.js';
import { expectPlausible, expectWithinErrors, histogramFit, meanAndError } from '../support/statistics.js';
import { caller, devices, draws, expectFit } from './fit.js';
import { casesOf, counts, poissonCdf, weightsCdf } from './references.js';

const COUNT = 2 ** 17;
const badParameter = failure('bad-input', /parameter outside its range/);

/** The law fits, and the CPU gives the same integers. */
async function expectLaw(law, cdf, on, options) {
  const values = await draws(law, COUNT, on, options);
  expectFit(values, cdf, law.name);
  expectSame(createCpuRng({ seed: law.name, streams: 256, ...options }).sample(law, 2000), values.subarray(0, 2000));
  return values;
}

/** Bins cannot see a comb, such as a float that skips odd counts would leave. */
function expectEvenResidues(values, what) {
  const residues = Array(64).fill(0);
  for (const value of values) residues[value % 64]++;
  expectPlausible(histogramFit(residues, Array(64).fill(1 / 64)), `residues of ${what}`);
}

function logUniformCdf(high, base) {
  const bands = high === 1 ? 1 : 1 + (high - 1).toString(base).length;
  return (k) => {
    if (k <= 0) return (k + 1) / bands;
    const digits = k.toString(base).length;
    const least = base ** (digits - 1);
    return (digits + (k + 1 - least) / (Math.min(high, least * base) - least)) / bands;
  };
}

const hump = Array.from({ length: 1000 }, (_, k) => (k < 20 ? 0 : 1 / (1 + ((k - 300) / 7) ** 2)));
const calls = {
  poisson: 'rng_poisson(&rng, a.x)',
  binomial: 'rng_binomial(&rng, n.x, a.y)',
  geometric: 'rng_geometric(&rng, a.x)',
};

describe.each(devices)('on %s', (_, on) => {
  test.each(Object.entries(counts))('%s fits, from a table and from call to call', async (name, entry) => {
    const run = await caller(calls[name], { on, type: Uint32Array });
    for (const { spec, cdf, values: given } of casesOf(name, entry)) {
      const filled = await expectLaw(parseDistribution(spec), cdf, on);
      const called = await run(COUNT / 2, given, given);
      expectFit(called, cdf, `${spec} in a shader`);
      if (meanAndError(filled).error * Math.sqrt(COUNT) > 3000)
        for (const values of [filled, called]) expectEvenResidues(values, spec);
    }
    const certain = {
      poisson: [[[0], 0]],
      binomial: [
        [[0, 0.5], 0],
        [[9, 0], 0],
        [[4e9, 1], 4e9],
      ],
      geometric: [[[1], 0]],
    };
    for (const [given, value] of certain[name]) {
      const [{ spec }] = casesOf(name, [entry[0], undefined, given]);
      expect(new Set(await draws(parseDistribution(spec), 2 ** 14, on))).toEqual(new Set([value]));
      expect(new Set(await run(512, given, given))).toEqual(new Set([value]));
    }
    for (const bad of [-1, NaN, 1e10]) await expect(run(1, [bad, bad], [5])).rejects.toThrow(badParameter);
  });

  test('integers are unbiased', async () => {
    for (const [low, high] of [
      [0, 6],
      [-5, 5],
      [0, 2 ** 31],
      [0, 2 ** 31 + 1],
      [0, 3 * 2 ** 30],
      [0, 2 ** 32],
      [-(2 ** 31), 2 ** 31],
    ]) {
      const values = await expectLaw(integer({ low, high }), (k) => (k + 1 - low) / (high - low), on);
      expect(values).toBeInstanceOf(low < 0 ? Int32Array : Uint32Array);
      // A product without rejection would favour one residue.
      if (high === 3 * 2 ** 30) expectWithinErrors(meanAndError(values.map((k) => +(k % 3 === 0))), 1 / 3);
    }
    expect(new Set(await draws(integer({ low: 7, high: 8 }), 2 ** 14, on))).toEqual(new Set([7]));
  });

  test('Bernoulli trials and log-uniform integers fit', async () => {
    for (const p of [0.3, 0.001]) await expectLaw(bernoulli({ p }), (k) => [0, 1 - p, 1][k + 1], on);
    for (const p of [0, 1]) expect(new Set(await draws(bernoulli({ p }), 2 ** 14, on))).toEqual(new Set([p]));
    for (const [high, base] of [
      [2, 2],
      [125, 5],
      [126, 5],
      [1000, 2],
      [2 ** 32 - 1, 2],
      [2 ** 32 - 1, 10],
    ])
      await expectLaw(logUniformInteger({ high, base }), logUniformCdf(high, base), on);
    expect(new Set(await draws(logUniformInteger({ high: 1 }), 2 ** 14, on))).toEqual(new Set([0]));
  });

  test('weights fit, and a weight of 0 never comes', async () => {
    const zipf = Array.from({ length: 50_000 }, (_, k) => 1 / (k + 1));
    const cases = [
      [categorical, [1, 0, 2.5, 0, 7]],
      [categorical, [1e300, 1e300, 1e297]],
      [categorical, Float64Array.from(zipf, (weight, k) => weight * (k % 3))],
      [monotone, [10, 3, 2, 1, 1]],
      [monotone, [0, 0, 1, 1, 4, 9]],
      [monotone, zipf],
      [unimodal, [1, 3, 9, 4, 4, 0]],
      [unimodal, hump],
    ];
    for (const [law, weights] of cases) {
      const values = await expectLaw(law({ weights }), weightsCdf(weights), on);
      expect(values.every((k) => weights[k] > 0)).toBe(true);
    }
  });

  test('weights given in WGSL fit', async () => {
    const code = 'fn weight(k: u32) -> f32 { let x = (f32(k) - 3e8) / 1e7; return 1.0 / (1.0 + x * x); }';
    const angle = (k) => Math.atan((k - 3e8) / 1e7);
    const values = await draws(unimodal({ code, count: 2 ** 31, mode: 3e8 }), 2 ** 15, on);
    expectFit(values, (k) => (angle(k) - angle(0)) / (angle(2 ** 31) - angle(0)));
    expectEvenResidues(values, 'a wide law');
    await expect(draws(unimodal({ code, count: 2 ** 31 }), 2 ** 14, on)).rejects.toThrow(badParameter);
  });
});

test.each(['ranlux:level=0', 'ggl', 'ranecu'])('integers from the narrow generator %s are unbiased', async (name) => {
  for (const high of [2 ** 31, 3 * 2 ** 30])
    await expectLaw(integer({ high }), (k) => (k + 1) / high, undefined, { generator: parseGenerator(name) });
});

test("integers, trials and tables in a user's shader", async () => {
  const type = Uint32Array;
  for (const expression of ['rng_integer(&rng, n.x)', 'rng_integer4(&rng, n.x)[i % 4u]']) {
    const run = await caller(expression, { type });
    expectFit(await run(2 ** 15, [], [3 * 2 ** 30]), (k) => (k + 1) / (3 * 2 ** 30));
    await expect(run(1, [], [0])).rejects.toThrow(badParameter);
  }
  const trials = await caller('u32(rng_bernoulli(&rng, a.x)) + dot(vec4u(rng_bernoulli4(&rng, a.x)), vec4u(1u))', {
    type,
  });
  expectFit(await trials(2 ** 15, [0.25]), (k) => counts.binomial[1](k, 5, 0.25));
  await expect(trials(1, [1.5])).rejects.toThrow(badParameter);

  const laws = [categorical({ weights: [1, 2, 5] }), poisson({ mean: 3.3 }), unimodal({ weights: hump })];
  const extra = '@group(0) @binding(2) var<storage> rng_tables: array<u32>;';
  const options = { type, extra, buffers: { rng_tables: packTables(laws) } };
  const pick = await caller('rng_categorical(&rng, n.x)', options);
  expectFit(await pick(2 ** 15, [], [0]), weightsCdf([1, 2, 5]));
  expectFit(await pick(2 ** 15, [], [1]), (k) => poissonCdf(k, 3.3));
  for (const table of [2, 3]) await expect(pick(1, [], [table])).rejects.toThrow(badParameter);
  expectFit(await (await caller('rng_unimodal(&rng, 2u)', options))(2 ** 15), weightsCdf(hump));

  const direct = await caller('by_weight(&rng)', {
    type,
    extra: `fn weight(k: u32) -> f32 { return f32(min(k + 1u, 9u - k)); }
      fn by_weight(rng: ptr<function, Rng>) -> u32 { var e = rng_envelope(9u, 4u); return rng_by_weight(rng, &e); }`,
  });
  expectFit(await direct(2 ** 15), weightsCdf([1, 2, 3, 4, 5, 4, 3, 2, 1]));
});

test('successive Poisson fills are independent', async () => {
  const rng = await openRng({ seed: 1, streams: 256 });
  const [first, second] = [
    await rng.sample(poisson({ mean: 9 }), COUNT),
    await rng.sample(poisson({ mean: 9 }), COUNT),
  ];
  expectWithinErrors(meanAndError(Array.from(first, (k, i) => (k - 9) * (second[i] - 9))), 0);
});

/** The exact law of an alias table. */
function massesOf(table) {
  const columns = (table.length - 2) / 2;
  const masses = new Float64Array(columns);
  for (let i = 0; i < columns; i++) {
    masses[i] += table[2 + 2 * i] / 2 ** 32 / columns;
    masses[table[3 + 2 * i]] += (1 - table[2 + 2 * i] / 2 ** 32) / columns;
  }
  return masses;
}

test('an alias table holds any weights to 2^-32 in all', () => {
  const weight = fc.oneof(
    fc.constant(0),
    fc.double({ min: 1e-12, max: 1e3, noNaN: true }),
    fc.integer({ min: 1, max: 3 }),
  );
  const property = fc.property(fc.array(weight, { maxLength: 70, size: 'max' }), (some) => {
    const weights = [...some, 1];
    const total = weights.reduce((a, b) => a + b);
    const masses = massesOf(aliasTable({ first: 0, weights }));
    expect(masses.reduce((sum, mass, i) => sum + Math.abs(mass - (weights[i] ?? 0) / total), 0) / 2).toBeLessThan(
      2 ** -32,
    );
    expect(masses.every((mass, i) => mass === 0 || weights[i] > 0)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  ['poisson:mean=1e9', (k) => poissonCdf(k, 1e9)],
  ['binomial:n=1e9,p=0.3', (k) => counts.binomial[1](k, 1e9, 0.3)],
])('the table of %s is the law itself, which a normal is not', (spec, cdf) => {
  const { words } = parseDistribution(spec).sampler.table;
  let [sum, worst] = [0, 0];
  massesOf(words).forEach((mass, i) => {
    sum += mass;
    if (i % 9973 === 0) worst = Math.max(worst, Math.abs(sum - cdf(words[1] + i)));
  });
  // The nearest normal is off by 1e-6.
  expect(worst).toBeLessThan(1e-9);
});

test('integer laws keep their values', async () => {
  const laws = [
    integer({ low: -3, high: 2e9 }),
    bernoulli({ p: 0.4 }),
    poisson({ mean: 4 }),
    poisson({ mean: 1e9 }),
    binomial({ n: 100, p: 0.3 }),
    geometric({ p: 1e-4 }),
    logUniformInteger({ high: 1e6 }),
    categorical({ weights: [1, 2, 3] }),
    monotone({ weights: [10, 3, 2, 1, 1] }),
    unimodal({ weights: hump }),
  ];
  const values = Object.fromEntries(
    laws.map((law) => [law.name, [...createCpuRng({ seed: 1, streams: 1 }).sample(law, 12)]]),
  );
  expect(values).toEqual(await pinned('laws/integers', values));
});
