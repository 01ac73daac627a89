import jstat from 'jstat';
import { expect, test } from 'vitest';
import { isqrt } from '../../src/math/modular.ts';
import { failure } from '../support/errors.js';
import { draw } from '../support/generators.js';
import { expectPlausible } from '../support/statistics.js';
import { continuousFit, over, samplerOf, valueOf } from './support.js';

function squareRoot({ numerator, denominator }, bits) {
  const root = isqrt((numerator << BigInt(2 * bits)) / denominator);
  return [root, root + 1n].map((units) => over(units, 1n << BigInt(bits)));
}
const square = ({ numerator, denominator }) => over(numerator ** 2n, denominator ** 2n);
/** The quantile of a Lomax law, which is infinite at 1. */
const odds = ({ numerator, denominator }) => over(numerator, denominator - numerator);

test.each([2, 10])('the square of a uniform, whose density is unbounded, in base %i', (base) => {
  const sampler = samplerOf(1, base);
  const law = { cdf: squareRoot, density: (x, bits) => squareRoot(over(x.denominator, x.numerator), bits) };
  const values = draw(10_000, () => sampler.fallingDensity(law).toFloat32());
  expectPlausible(continuousFit(values, (x) => jstat.beta.cdf(x, 0.5, 1)));
});

test('a density that ends before 1', () => {
  const sampler = samplerOf(1);
  const inside = ({ numerator, denominator }) => 3n * numerator < denominator;
  const law = { density: (x) => Number(inside(x)), cdf: (x) => (inside(x) ? x : over(1, 3)) };
  expectPlausible(
    continuousFit(
      draw(3000, () => sampler.fallingDensity(law).toFloat32()),
      (x) => 3 * x,
    ),
  );
});

test.each([
  ['an unbounded quantile', { quantile: odds }, (u) => u / (1 - u)],
  ['a known slope', { quantile: square, slope: 2 }, (u) => u * u],
  ['a known window', { quantile: squareRoot, window: 2 ** -20 }, Math.sqrt],
])('%s comes within the tolerance', (_, options, truth) => {
  const sampler = samplerOf(1);
  for (let i = 0; i < 500; i++) {
    const uniform = sampler.uniform();
    const found = valueOf(sampler.quantile({ ...options, uniform, tolerance: 2 ** -10 }));
    expect(Math.abs(found - truth(uniform.toNumber()))).toBeLessThanOrEqual(2 ** -10);
  }
});

test('a slope fixes the digits, and the same uniform gives the same deviate more closely', () => {
  const sampler = samplerOf(1, 10);
  sampler.quantile({ quantile: square, slope: 2, tolerance: over(1, 1000) });
  expect(sampler.digitsUsed).toBe(4);
  const uniform = sampler.uniform();
  const [rough, fine] = [1e-3, 1e-50].map((tolerance) =>
    valueOf(sampler.quantile({ quantile: odds, tolerance, uniform })),
  );
  expect(Math.abs(rough - fine)).toBeLessThanOrEqual(1e-3);
  expect(fine).toBeCloseTo(uniform.toNumber() / (1 - uniform.toNumber()), 10);
});

test('functions that break their promises are errors', () => {
  const sampler = samplerOf(1);
  const quantile = (options) => () => sampler.quantile({ tolerance: 1e-6, ...options });
  const falling = (law) => () => draw(50, () => sampler.fallingDensity(law));
  expect(quantile({ quantile: () => [0, 1] })).toThrow(failure('unfinished', /bounds must close/));
  expect(quantile({ quantile: (x) => -valueOf(x) })).toThrow(failure('bad-input', /never fall/));
  expect(quantile({ quantile: (x) => x, slope: 0.01 })).toThrow(failure('bad-input', /rises faster/));
  expect(quantile({ quantile: () => NaN })).toThrow(failure('bad-input', /what quantile returns/));
  expect(falling({ density: (x) => x, cdf: square })).toThrow(failure('bad-input', /never rise/));
  expect(falling({ density: () => 1, cdf: () => 1 })).toThrow(failure('limit', /tend to 0/));
  expect(falling({ density: () => 0, cdf: (x) => x })).toThrow(failure('unfinished', /still open/));
});
