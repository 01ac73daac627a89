// The direction numbers of Joe and Kuo (2008). Here and on the device, the leading binary digit of a coordinate is bit 0.
import { lazy } from '../../base/memo.js';

/** The axes that joe-kuo.ts holds. */
export const MAX_SOBOL_DIMENSION = 4096;

const POLYNOMIAL_BITS = 17;

export function reverseBits(word: number): number {
  let x = ((word >>> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  x = ((x >>> 2) & 0x33333333) | ((x & 0x33333333) << 2);
  x = ((x >>> 4) & 0x0f0f0f0f) | ((x & 0x0f0f0f0f) << 4);
  return ((x >>> 24) | ((x >>> 8) & 0xff00) | ((x & 0xff00) << 8) | (x << 24)) >>> 0;
}

const packedNumbers = lazy(async () => atob((await import('./joe-kuo.js')).JOE_KUO));

/** The 32 direction numbers of each axis, axis by axis. Number k is what bit k of a point's Gray code adds to its digits. */
export async function loadDirections(dimension: number): Promise<Uint32Array> {
  const packed = await packedNumbers();
  let at = 0;
  function take(bits: number): number {
    let value = 0;
    for (const end = at + bits; at < end; at++) value = 2 * value + ((packed.charCodeAt(at >> 3) >> (~at & 7)) & 1);
    return value;
  }
  const directions = new Uint32Array(32 * dimension);
  for (let k = 0; k < 32; k++) directions[k] = 1 << k;
  for (let axis = 1; axis < dimension; axis++) {
    const own = directions.subarray(32 * axis);
    const polynomial = take(POLYNOMIAL_BITS);
    const degree = 31 - Math.clz32(polynomial);
    for (let k = 0; k < degree; k++) own[k] = reverseBits((2 * take(k) + 1) << (31 - k));
    // The recurrence of Bratley and Fox (1988).
    for (let k = degree; k < 32; k++) {
      own[k] = own[k - degree] << degree;
      for (let i = 1; i <= degree; i++) if ((polynomial >> (degree - i)) & 1) own[k] ^= own[k - i];
    }
  }
  return directions;
}
