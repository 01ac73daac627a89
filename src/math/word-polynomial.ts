import { power } from './modular.js';

/**
 * z^exponent modulo the characteristic polynomial of x[n] = Σ factor · x[n − lag], with coefficients mod 2^32, lowest
 * first. They hold modulo any smaller power of two as well.
 */
export function laggedPowerOfZ(
  exponent: bigint,
  recurrence: readonly { lag: number; factor: number }[],
): Uint32Array<ArrayBuffer> {
  const degree = Math.max(...recurrence.map(({ lag }) => lag));
  const monomial = (i: number) => Uint32Array.from({ length: degree }, (_, j) => +(i === j));
  return power(monomial(1), exponent, monomial(0), (a, b) => {
    const product = new Uint32Array(2 * degree - 1);
    for (let i = 0; i < degree; i++) {
      if (b[i] !== 0) for (let j = 0; j < degree; j++) product[i + j] += Math.imul(b[i], a[j]);
    }
    for (let i = product.length - 1; i >= degree; i--) {
      for (const { lag, factor } of recurrence) product[i - lag] += Math.imul(factor, product[i]);
    }
    return product.slice(0, degree);
  });
}
