import fc from 'fast-check';
import jstat from 'jstat';
import { describe, expect, test } from 'vitest';
import { headsByRejection } from '../../src/exact/binomial.ts';
import { powerCoin } from '../../src/exact/coins.ts';
import { surprisal } from '../../src/exact/log-binomial.ts';
import { atMost, minus } from '../../src/math/fraction.ts';
import { isqrt } from '../../src/math/modular.ts';
import { failure } from '../support/errors.js';
import { draw } from '../support/generators.js';
import { expectPlausible, expectWithinErrors, SIGMAS, sigmasOff, TAIL } from '../support/statistics.js';
import { continuousFit, digitsOf, discreteFit, over, samplerOf, valueOf } from './support.js';

function frequency(count, p, coin) {
  return { mean: draw(count, coin).filter(Boolean).length / count, error: Math.sqrt((p * (1 - p)) / count) };
}

const choose = (n, r) => draw(r, () => 0).reduce((ways, _, i) => (ways * BigInt(n - i)) / BigInt(i + 1), 1n);

describe('binomial', () => {
  const fair = (n) => (k) => valueOf(over(choose(n, k), 1n << BigInt(n)));
  /** The chance of keeping each count, with the exponent stair − n + `offset`, and the chance of proposing it. */
  const staircase = (n, offset) =>
    Array.from({ length: n + 1 }, (_, k) => {
      const width = Number(isqrt(BigInt(n))) + 1;
      const stair = Math.floor((k < n / 2 ? n / 2 - k - 1 : k - n / 2) / width);
      return { kept: fair(n)(k) * width * 2 ** (stair + offset), proposed: 2 ** -(stair + 2) / width };
    });

  test('the chance of keeping a try stays below 1/e, where the printed one passes 1 and spoils the law', () => {
    for (let n = 4; n <= 200; n += 2)
      expect(Math.max(...staircase(n, -2).map(({ kept }) => kept))).toBeLessThan(1 / Math.E);
    const printed = staircase(100, 2).map(({ kept, proposed }) => Math.min(1, kept) * proposed);
    const digits = digitsOf(1);
    const values = draw(2000, () => headsByRejection(digits, 100n));
    expectPlausible(discreteFit(values, 101, fair(100)));
    expect(discreteFit(values, 101, (k) => printed[k] / jstat.sum(printed))).toBeLessThan(TAIL);
  });

  test('the bounds on the logarithm hold to any precision', () => {
    const property = fc.property(
      fc.integer({ min: 4, max: 3000 }),
      fc.nat(),
      fc.constantFrom(16, 64, 256),
      (n, pick, precision) => {
        const r = pick % (n + 1);
        const [low, high] = surprisal(BigInt(n), BigInt(r), 3n, BigInt(n), precision);
        // With the coefficient as the factor, the three factorials cancel, and only one plain logarithm is left.
        const [direct] = surprisal(0n, 0n, 3n * choose(n, r), BigInt(n), precision + 64);
        expect(atMost(low, direct) && atMost(direct, high)).toBe(true);
        expect(valueOf(low)).toBeCloseTo(n * Math.LN2 - jstat.combinationln(n, r) - Math.log(3), 4);
        expect(atMost(minus(high, low), over(2, 1n << BigInt(precision)))).toBe(true);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test.each([
    [0, 1, 2],
    [10, 0, 1],
    [10, 1, 1],
  ])('n = %i, p = %i/%i is certain', (n, top, bottom) => {
    expect(samplerOf(1).binomial({ n, p: over(top, bottom) })).toBe(BigInt(n * top));
  });

  test.each([
    [20, 1, 3, 10_000],
    [301, 7, 10, 1500],
  ])('n = %i, p = %i/%i follows the law', (n, top, bottom, count) => {
    const sampler = samplerOf(1);
    const values = draw(count, () => sampler.binomial({ n, p: over(top, bottom) }));
    expectPlausible(
      discreteFit(values, n + 1, (k) =>
        valueOf(
          over(
            choose(n, k) * BigInt(top) ** BigInt(k) * BigInt(bottom - top) ** BigInt(n - k),
            BigInt(bottom) ** BigInt(n),
          ),
        ),
      ),
    );
  });

  test('n = 10^30 is normal in the large and uniform in its last digit', () => {
    const [sampler, n] = [samplerOf(1), 10n ** 30n];
    const values = draw(800, () => sampler.binomial({ n, p: 0.25 }) - n / 4n);
    expectPlausible(continuousFit(values, (x) => jstat.normal.cdf(Number(x), 0, Math.sqrt(3e30 / 16)), 10));
    expectPlausible(
      discreteFit(
        values.map((x) => x & 7n),
        8,
        () => 1 / 8,
      ),
    );
  });
});

describe('geometric', () => {
  test.each([
    [1, 10],
    [2, 3],
    [1, 64],
  ])('p = %i/%i follows the law, with and without a bound', (top, bottom) => {
    const [sampler, p] = [samplerOf(1), top / bottom];
    const law = (k) => jstat.negbin.pdf(k, 1, p);
    expectPlausible(
      discreteFit(
        draw(10_000, () => sampler.geometric({ p: over(top, bottom) })),
        300,
        law,
      ),
    );
    const bounded = draw(5000, () => Number(sampler.geometric({ p: over(top, bottom), most: 11 })));
    expect(Math.max(...bounded)).toBeLessThanOrEqual(11);
    expectPlausible(discreteFit(bounded, 12, law));
  });

  test('p = 10^-40 is exponential in the large, and p = 1 never fails', () => {
    const sampler = samplerOf(1);
    const values = draw(3000, () => sampler.geometric({ p: over(1, 10n ** 40n) }));
    expectPlausible(continuousFit(values, (x) => jstat.exponential.cdf(Number(x), 1e-40)));
    expect(sampler.geometric({ p: 1 })).toBe(0n);
  });

  test('the coin (39/40)^27 lacks the bias of 0.0048 that the printed one has', () => {
    const [digits, p] = [digitsOf(1), (39 / 40) ** 27];
    const found = frequency(500_000, p, () => powerCoin(digits, over(1, 40), 27n));
    expectWithinErrors(found, p);
    for (const bias of [-0.0048, 0.0048]) expect(sigmasOff(found, p + bias)).toBeGreaterThan(SIGMAS);
  });
});

// The printed listing gives 0.607 at 5/2.
test.each([
  [1, 3],
  [1, 1],
  [5, 2],
  [4, 1],
])('the coin exp(−%i/%i)', (top, bottom) => {
  const [sampler, p] = [samplerOf(1), Math.exp(-top / bottom)];
  expectWithinErrors(
    frequency(50_000, p, () => sampler.bernoulliExp({ x: over(top, bottom) })),
    p,
  );
});

test('coins at their ends, and integers and chances in an odd base', () => {
  const sampler = samplerOf(1, 7);
  expect([0, 1e300].map((x) => sampler.bernoulliExp({ x }))).toEqual([true, false]);
  expect([0, 1].map((p) => sampler.bernoulli({ p }))).toEqual([false, true]);
  expectWithinErrors(
    frequency(50_000, 0.3, () => sampler.bernoulli({ p: 0.3 })),
    0.3,
  );
  expectPlausible(
    discreteFit(
      draw(20_000, () => sampler.integer({ low: -5, high: 25 }) + 5n),
      30,
      () => 1 / 30,
    ),
  );
});

// The printed listing has the mean 1.31 at rate 1.
test.each([
  [1, 1, 4],
  [7, 2, 6],
  [1, 50, 0],
])('ExpoExact at rate %i/%i to %i places is the exponential rounded down', (top, bottom, precision) => {
  const sampler = samplerOf(1);
  const values = draw(10_000, () => sampler.flooredExponential({ rate: over(top, bottom), precision }));
  expect(values[0].denominator).toBe(1n << BigInt(precision));
  const cdf = (k) => jstat.exponential.cdf(k / 2 ** precision, top / bottom);
  expectPlausible(
    discreteFit(
      values.map(({ numerator }) => numerator),
      300,
      (k) => cdf(k + 1) - cdf(k),
    ),
  );
});

test('ExpoExact is quick at a tiny rate', () => {
  const sampler = samplerOf(1);
  const values = draw(1000, () => valueOf(sampler.flooredExponential({ rate: 1e-20, precision: 0 })));
  expectPlausible(continuousFit(values, (x) => jstat.exponential.cdf(x, 1e-20), 20));
});

describe('recycling', () => {
  test('choices are independent, and cost their entropy', () => {
    const [sampler, law] = [samplerOf(1), [0.9, 0, 1 / 30, 2 / 30]];
    const choices = sampler.categorical({ weights: [9, 0, over(1, 3), over(2, 3)], count: 200_000 });
    const pairs = Array.from({ length: 100_000 }, (_, i) => 4 * choices[2 * i] + choices[2 * i + 1]);
    expectPlausible(discreteFit(pairs, 16, (k) => law[k >> 2] * law[k & 3]));
    const information = choices.reduce((sum, choice) => sum - Math.log2(law[choice]), 0);
    expect(sampler.digitsUsed - information).toBeGreaterThan(0);
    expect(sampler.digitsUsed - information).toBeLessThan(64);
  });

  test('the printed extractor would be biased', () => {
    // A Knuth-Yao tree for 1/3 = 0.0101…: given that outcome, the interval is [0, 3/4) or lies within [3/4, 1).
    // Only the second kind has a leading bit ready, and it is 1; otherwise the next bit is a fresh one.
    const digits = digitsOf(1);
    const nextBitAfterOutcome = () => {
      for (;;) {
        let depth = 1;
        while (digits.next() === 1) depth++;
        if (depth % 2 === 1) continue;
        const [low, high] = [1 - 2 ** (2 - depth), 1 - 2 ** -depth];
        return low >= 0.5 ? 1 : high <= 0.5 ? 0 : digits.next();
      }
    };
    expectWithinErrors(frequency(20_000, 5 / 8, nextBitAfterOutcome), 5 / 8);
  });
});

test.each([
  ['binomial', { n: -1, p: 0.5 }, /n of binomial/],
  ['binomial', { n: 1e30, p: 0.5 }, /as a bigint/],
  ['binomial', { n: 1, p: over(3, 2) }, /p of binomial must be at most 1; got "3\/2"/],
  ['geometric', { p: 0 }, /p of geometric must be above 0/],
  ['bernoulli', { p: NaN }, /p of bernoulli must be a finite number/],
  ['bernoulliExp', { x: over(1, 0) }, /x of bernoulliExp/],
  ['flooredExponential', { rate: -1, precision: 3 }, /rate of flooredExponential/],
  ['integer', { low: 3, high: 3 }, /high of integer must be an integer of at least 4/],
  ['categorical', { weights: [0], count: 1 }, /weight above 0/],
  ['normal', { sd: 2 }, /no option "sd"/],
])('%s refuses bad input %#', (law, options, message) => {
  expect(() => samplerOf(1)[law](options)).toThrow(failure('bad-input', message));
});
