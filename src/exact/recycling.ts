import type { Digits } from '../math/digits.js';
import type { Fraction } from '../math/fraction.js';
import { gcd } from '../math/modular.js';

/** The leftover is kept this many times larger than the total weight, so that a rejection is rare. */
const HEADROOM = 2n ** 24n;

/**
 * Indices in proportion to weights, at little more than the entropy of the law in digits.
 *
 * What a choice does not use of a uniform integer is uniform and independent of it, and is kept for the next one. Occil,
 * after Devroye and Gravel (2020), would instead reuse the bits on which the ends of a shrinking interval agree. Those are
 * biased, because whether a bit is ready depends on its value.
 */
export function recycledChoices(digits: Digits, weights: Fraction[], count: number): Uint32Array<ArrayBuffer> {
  const common = weights.reduce(
    (multiple, { denominator }) => (multiple / gcd(multiple, denominator)) * denominator,
    1n,
  );
  const starts = [0n];
  for (const { numerator, denominator } of weights)
    starts.push(starts[starts.length - 1] + (numerator * common) / denominator);
  const total = starts[weights.length];
  const choices = new Uint32Array(count);
  // `value` is uniform below `range`, whatever has been chosen.
  for (let [done, value, range] = [0, 0n, 1n]; done < count;) {
    while (range < total * HEADROOM)
      [value, range] = [value * digits.bigBase + BigInt(digits.next()), range * digits.bigBase];
    const rounds = range / total;
    if (value >= rounds * total) {
      [value, range] = [value - rounds * total, range - rounds * total];
      continue;
    }
    const point = value / rounds;
    let [low, high] = [0, weights.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= point) low = middle;
      else high = middle;
    }
    choices[done++] = low;
    [value, range] = [value - starts[low] * rounds, (starts[high] - starts[low]) * rounds];
  }
  return choices;
}
