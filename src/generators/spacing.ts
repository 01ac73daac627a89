import { gcd, isqrt } from '../math/modular.js';

/**
 * A stream spacing of about 0.618 · 2^bits: the leading bits of the golden ratio, raised to the next odd number that
 * shares no factor with `period`.
 *
 * Round spacings are flawed. Over F2, streams 2^j apart obey the generator's own recurrence across streams; and a
 * spacing near a multiple of a hidden period repeats the low bits of one stream in the next (Makino 1994).
 */
export function irregularSpacing(bits: number, period: bigint): bigint {
  const scale = 1n << BigInt(bits);
  let spacing = ((isqrt(5n * scale * scale) - scale) / 2n) | 1n;
  while (gcd(spacing, period) !== 1n) spacing += 2n;
  return spacing;
}
