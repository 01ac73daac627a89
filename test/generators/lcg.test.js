import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createCpuRng, drand48, lcg, native, parseGenerator, randu } from '../../src/index.ts';
import { primeFactors } from '../../src/math/factor.ts';
import { expectSame, openRng } from '../support/device.js';
import { failure } from '../support/errors.js';
import { draw } from '../support/generators.js';

const first = (generator, classicSeed, count) => [
  ...createCpuRng({ generator, classicSeed, streams: 1 }).sample(native(), count),
];

test('gives the published outputs of well-known settings', () => {
  expect(first(parseGenerator('lcg:a=1664525,c=1013904223,m=4294967296'), 0, 4)).toEqual([
    0x3c6ef35f, 0x47502932, 0xd1ccf6e9, 0xaaf95334,
  ]);
  // GSL's rand, and minstd_rand of C++.
  expect(first(lcg({ a: 1103515245, c: 12345, m: 2 ** 31 }), 1, 10_000).at(-1)).toBe(1910041713);
  expect(first(lcg({ a: 48271, m: 2 ** 31 - 1 }), 1, 10_000).at(-1)).toBe(399268537);
  expect(first(drand48(), [0x330e, 5, 0], 3)).toEqual(first(drand48(), 5, 3));
});

test.each([
  [1664525n, 1013904223n, 2n ** 32n, 2n ** 32n],
  [13n ** 13n, 0n, 2n ** 59n, 2n ** 57n],
  [6364136223846793005n, 1442695040888963407n, 2n ** 64n, 2n ** 64n],
  [1279461511n, 0n, 2n ** 32n - 5n],
  [427419669081n, 0n, 999999999989n, 999999999988n],
  [3141592621n, 1n, 10n ** 10n, 10n ** 10n],
  [2n ** 64n - 1000n, 2n ** 64n - 60n, 2n ** 64n - 59n],
])('a = %s, c = %s, m = %s equals whole-number arithmetic on the device', async (a, c, m, period) => {
  const generator = lcg({ a, c, m });
  if (period) expect(generator.facts.period).toBe(period);
  expect(parseGenerator(generator.name).facts).toEqual(generator.facts);
  let x = m - 3n;
  const shift = BigInt(Math.max(0, (m - 1n).toString(2).length - 32));
  const sequence = draw(4096, () => Number((x = (a * x + c) % m) >> shift));
  const rng = await openRng({ generator, classicSeed: m - 3n, streams: 1 });
  expectSame(await rng.sample(native(), 2048), sequence.slice(0, 2048));
  await rng.skip(1024);
  expectSame(await rng.sample(native(), 1024), sequence.slice(3072));
  const many = { generator, seed: 1, streams: 24 };
  expectSame(await (await openRng(many)).sample(native(), 1536), createCpuRng(many).sample(native(), 1536));
});

test('the period is that which stepping finds, for any modulus', () => {
  let accepted = 0;
  const moduli = fc.oneof(fc.integer({ min: 2 ** 16, max: 2 ** 19 }), fc.constantFrom(2 ** 18, 3 ** 11, 524287));
  const property = fc.property(moduli, fc.integer({ min: 2, max: 65535 }), fc.nat(65535), (m, a, c) => {
    let generator;
    try {
      generator = lcg({ a, c, m });
    } catch (error) {
      return void expect(error).toEqual(failure('bad-input', /factor in common|period/));
    }
    accepted++;
    const start = createCpuRng({ generator, seed: a, streams: 1 }).stream(0).native();
    let steps = 1;
    for (let x = (a * start + c) % m; x !== start; x = (a * x + c) % m) steps++;
    expect(BigInt(steps)).toBe(generator.facts.period);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
  expect(accepted).toBeGreaterThan(20);
});

test('factoring copes with large primes, squares and pseudoprimes', () => {
  for (const primes of [[4294967279n, 4294967291n], [65537n, 65537n], [151n, 751n, 28351n], [2n ** 61n - 1n]]) {
    expect(primeFactors(primes.reduce((a, b) => a * b)).sort((a, b) => Number(a - b))).toEqual(primes);
  }
});

test.each([
  ['lcg', /m of lcg/],
  ['lcg:a=5,c=3,m=16', /from 65536 to 18446744073709551616/],
  ['lcg:a=6,c=1,m=1048576', /factor in common/],
  ['lcg:a=2,m=2147483647', /period .* at least 65536; got 31/],
  ['lcg:a=5,m=1e19', /bigint/],
  ['lcg:a=5,b=1,m=1048576', /no option "b"/],
])('%s is refused', (name, message) => {
  expect(() => parseGenerator(name)).toThrow(failure('bad-input', message));
});

test('a seed with a short cycle is refused', () => {
  expect(() => first(randu(), 2, 1)).toThrow(failure('bad-input', /odd/));
  expect(() => first(lcg({ a: 48271, m: 2 ** 31 - 1 }), 0, 1)).toThrow(failure('bad-input', /full period/));
});
