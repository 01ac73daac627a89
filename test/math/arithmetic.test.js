import fc from 'fast-check';
import { expect, test } from 'vitest';
import { crc32 } from '../../src/base/container.ts';
import { minimalPolynomial, powerOfZ } from '../../src/math/f2-polynomial.ts';
import { fromLimbs, isqrt, multiplyHigh } from '../../src/math/modular.ts';
import { createCpuRng, mt19937, xor128 } from '../../src/index.ts';

function polynomialOf(generator, degree) {
  const stream = createCpuRng({ generator, seed: 1 }).stream(0);
  return minimalPolynomial(2 * degree, () => stream.native() & 1);
}

test('finds the characteristic polynomial of XOR128, and its jump by 2^64', () => {
  const modulus = polynomialOf(xor128(), 128);
  expect([128, ...modulus.terms].reduce((sum, term) => sum + (1n << BigInt(term)), 0n)).toBe(
    0x1000000010046d8b3f985d65ffd3c8001n,
  );
  expect(fromLimbs(powerOfZ(2n ** 64n, modulus))).toBe(0xd8cd644ef52e65c4821e534335aac71cn);
});

test("finds the 135 terms of MT19937's", () => {
  const { degree, terms } = polynomialOf(mt19937(), 19937);
  expect([degree, terms.length + 1]).toEqual([19937, 135]);
});

test('multiplyHigh and isqrt equal whole-number arithmetic', () => {
  const word = fc.integer({ min: 0, max: 0xffffffff });
  fc.assert(
    fc.property(word, word, (a, b) => void expect(multiplyHigh(a, b)).toBe(Number((BigInt(a) * BigInt(b)) >> 32n))),
    { seed: 1, numRuns: 2000 },
  );
  fc.assert(
    fc.property(fc.bigInt(0n, 2n ** 300n), (n) => isqrt(n) ** 2n <= n && n < (isqrt(n) + 1n) ** 2n),
    { seed: 1 },
  );
});

test('crc32 has its standard check value', () => {
  expect(crc32(new TextEncoder().encode('123456789'))).toBe(0xcbf43926);
});
