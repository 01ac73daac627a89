import { gcd, isqrt } from '../math/modular.js';
import type { StreamLayout } from './generator.js';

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

/** Streams at equal distances, for a span of any size: about two fifths of its bits, 32 at most, number the streams. */
export function evenLayout(span: bigint, period: bigint): StreamLayout {
  const bits = span.toString(2).length - 1;
  const streamBits = Math.min(32, Math.ceil(0.4 * bits));
  return {
    spacing: irregularSpacing(bits - streamBits, period),
    span,
    defaultStreams: 2 ** Math.min(16, streamBits),
  };
}
