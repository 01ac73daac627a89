import fc from 'fast-check';
import jstat from 'jstat';
import { expect, test } from 'vitest';
import { createExactSampler } from '../../src/exact/index.ts';
import { failure } from '../support/errors.js';
import { draw } from '../support/generators.js';
import { expectPlausible, expectWithinErrors, meanAndError } from '../support/statistics.js';
import { continuousFit, over, samplerOf } from './support.js';

function reading(text, base = 10) {
  const digits = [...text].map(Number);
  return createExactSampler({ digit: () => digits.shift() }, { base });
}

test.each([
  ['471527', '+0.2...'],
  ['70314190475', '+0....'],
  ['741316317862857', '+2.2...'],
  ['201479673', '-1.6...'],
  ['61921133320', '-1.132...'],
])("Karney's Table 1: %s gives %s", (input, output) => {
  const sampler = reading(input);
  expect(String(sampler.normal())).toBe(output);
  expect(sampler.digitsUsed).toBe(input.length);
});

test('further digits are copied from the source, as in his rounding to 8 places', () => {
  expect(reading('47152771726817').normal().toFixed(8)).toBe('0.27172682');
});

/** The bits that each of many calls reads, and those in its result: the integer part in unary, a point, the fraction. */
function costs(count, call) {
  const sampler = samplerOf('costs');
  return draw(count, () => {
    const before = sampler.digitsUsed;
    const { whole, known } = call(sampler);
    return { read: sampler.digitsUsed - before, fraction: known.length, written: whole + 1 + known.length };
  });
}

test('a normal reads 30.000 bits and fixes 1.556', () => {
  // Without the swap at k = 0 these would be 31.33 and 2.356.
  const found = costs(300_000, (sampler) => sampler.normal());
  expectWithinErrors(meanAndError(found.map(({ read }) => read)), 30.0);
  expectWithinErrors(meanAndError(found.map(({ fraction }) => fraction)), 1.556);
});

test.each([
  ['karney', 3.906],
  ['von-neumann', 5.68],
])('the exponential of %s has the balance %f', (method, balance) => {
  const found = costs(100_000, (sampler) => sampler.exponential({ method }));
  expectWithinErrors(meanAndError(found.map(({ read, written }) => read - written)), balance);
});

test.each([
  ['normal', 'karney', 2],
  ['normal', 'karney', 3],
  ['normal', 'karney', 10],
  ['normal', 'karney', 2 ** 32],
  ['normal', 'kahn', 2],
  ['exponential', 'karney', 2],
  ['exponential', 'karney', 7],
  ['exponential', 'karney', 3 * 2 ** 30],
  ['exponential', 'von-neumann', 2],
])('the %s of %s follows its law in base %i', (law, method, base) => {
  const sampler = samplerOf(1, base);
  const values = draw(20_000, () => Number(sampler[law]({ method }).toFixed(4)));
  expectPlausible(
    continuousFit(values, (x) => (law === 'normal' ? jstat.normal.cdf(x, 0, 1) : jstat.exponential.cdf(x, 1))),
  );
});

test('every rounding and comparison is of one and the same number', () => {
  const property = fc.property(fc.nat(), fc.constantFrom(2, 3, 10, 256, 2 ** 32), (seed, base) => {
    const sampler = samplerOf(seed, base);
    const [x, y] = [sampler.normal(), sampler.normal()];
    const early = [x.lessThan(y), x.lessThan(over(1, 3)), x.toFixed(2), x.toFloat32(), x.toNumber()];
    // JavaScript's own parser rounds correctly.
    const [long, other] = [x, y].map((each) => Number(each.toFixed(60)));
    expect(early).toEqual([long < other, long < 1 / 3, long.toFixed(2), Math.fround(long), long]);
    expect(x.lessThan(x)).toBe(false);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('rounding carries into the integer part, and keeps the precision of a tiny number', () => {
  expect(reading('99996').uniform().toFixed(4)).toBe('1.0000');
  expect(reading('1'.repeat(25), 2).uniform().toFloat32()).toBe(1);
  const tiny = `${'0'.repeat(43)}${'123456789'.repeat(3)}`;
  expect(reading(tiny).uniform().toNumber()).toBe(Number(`0.${tiny}`));
  expect(reading(tiny).uniform().toFloat32()).toBe(Math.fround(Number(`0.${tiny}`)));
});

test('100,000 places cost their own bits and little more', () => {
  const sampler = samplerOf(1);
  expect(sampler.normal().toFixed(100_000)).toMatch(/^-?\d\.\d{100000}$/);
  expect(sampler.digitsUsed - 100_000 * Math.log2(10)).toBeLessThan(300);
});

test('a source that is stuck, runs out or is no source is refused', () => {
  expect(() => createExactSampler({ bits: () => 0 }).normal()).toThrow(failure('bad-input', /must be random/));
  expect(() => createExactSampler({ bits: () => 2 ** 32 - 1 }, { base: 10 }).normal()).toThrow(
    failure('bad-input', /must be random/),
  );
  expect(() => createExactSampler({ bits: () => 0.5 }).normal()).toThrow(
    failure('bad-input', /bits\(\) returns must be an integer/),
  );
  expect(() => reading('4715').normal()).toThrow(
    failure('bad-input', /digit\(\) returns must be an integer from 0 to 9/),
  );
  expect(() => createExactSampler(Math.random)).toThrow(failure('bad-input', /source must be/));
  expect(() => samplerOf(1, 1)).toThrow(failure('bad-input', /base must be/));
});
