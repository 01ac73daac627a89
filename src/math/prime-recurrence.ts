// Jumps of a short linear recurrence modulo a prime.
import { mod, power } from './modular.js';

/** x[n + k] = Σ factors[i] · x[n + i], where k is the number of factors. */
export interface PrimeRecurrence {
  modulus: bigint;
  factors: readonly bigint[];
}

/** z^exponent modulo the characteristic polynomial, lowest coefficient first. */
export function primePowerOfZ({ modulus, factors }: PrimeRecurrence, exponent: bigint): bigint[] {
  const degree = factors.length;
  const monomial = (i: number): bigint[] => factors.map((_, j) => BigInt(i === j));
  return power(monomial(1), exponent, monomial(0), (a, b) => {
    const product = Array<bigint>(2 * degree - 1).fill(0n);
    for (let i = 0; i < degree; i++) for (let j = 0; j < degree; j++) product[i + j] += a[i] * b[j];
    for (let i = product.length - 1; i >= degree; i--)
      for (let j = 0; j < degree; j++) product[i - degree + j] += factors[j] * product[i];
    return product.slice(0, degree).map((term) => mod(term, modulus));
  });
}

/** The terms, oldest first, as far ahead of `terms` as the power of z that `polynomial` is. */
export function primeJump({ modulus, factors }: PrimeRecurrence, polynomial: bigint[], terms: bigint[]): bigint[] {
  const x = [...terms];
  const dot = (weights: readonly bigint[], from: number): bigint =>
    mod(
      weights.reduce((sum, weight, i) => sum + weight * x[from + i], 0n),
      modulus,
    );
  for (let from = 0; from < terms.length - 1; from++) x.push(dot(factors, from));
  return terms.map((_, from) => dot(polynomial, from));
}
