// Polynomials over F2, as words whose bit i (counted through the array) is the coefficient of z^i.

export type F2Polynomial = Uint32Array<ArrayBuffer>;

export const coefficient = (polynomial: Uint32Array, i: number): number => (polynomial[i >>> 5] >>> (i & 31)) & 1;

/** A monic modulus: z^degree plus the lower powers in `terms`. */
export interface F2Modulus {
  degree: number;
  terms: readonly number[];
}

/** The 32 coefficients from z^i up. */
function wordAt(polynomial: Uint32Array, i: number): number {
  const [index, shift] = [i >>> 5, i & 31];
  return shift === 0 ? polynomial[index] : (polynomial[index] >>> shift) | (polynomial[index + 1] << (32 - shift));
}

/** Adds `word` times z^i. */
function addWordAt(polynomial: Uint32Array, i: number, word: number): void {
  polynomial[i >>> 5] ^= word << (i & 31);
  if ((i & 31) !== 0) polynomial[(i >>> 5) + 1] ^= word >>> (32 - (i & 31));
}

/** The characteristic polynomial of a bit sequence, from twice as many bits as its degree (Berlekamp and Massey). */
export function minimalPolynomial(length: number, nextBit: () => number): F2Modulus {
  const words = (length >>> 5) + 3;
  // The sequence is kept backwards, so that a discrepancy is the parity of a word-wise product.
  const reversed = new Uint32Array(words);
  let connection = Uint32Array.from({ length: words }, (_, i) => +(i === 0));
  let previous = connection.slice();
  let [degree, previousDegree, gap] = [0, 0, 1];
  for (let n = 0; n < length; n++, gap++) {
    addWordAt(reversed, length - 1 - n, nextBit());
    let sum = 0;
    for (let i = 0; i <= degree; i += 32) sum ^= connection[i >>> 5] & wordAt(reversed, length - 1 - n + i);
    for (let shift = 16; shift > 0; shift >>= 1) sum ^= sum >>> shift;
    if ((sum & 1) === 0) continue;
    const updated = connection.slice();
    for (let i = 0; i <= previousDegree; i += 32) addWordAt(updated, i + gap, previous[i >>> 5]);
    if (2 * degree <= n) [previous, previousDegree, degree, gap] = [connection, degree, n + 1 - degree, 0];
    connection = updated;
  }
  const powers = Array.from({ length: degree }, (_, i) => i);
  return { degree, terms: powers.filter((i) => coefficient(connection, degree - i) === 1) };
}

/** Puts a zero above each of the low 16 bits, which squares them as a polynomial. */
function spreadBits(half: number): number {
  let x = half & 0xffff;
  x = (x | (x << 8)) & 0x00ff00ff;
  x = (x | (x << 4)) & 0x0f0f0f0f;
  x = (x | (x << 2)) & 0x33333333;
  return (x | (x << 1)) & 0x55555555;
}

/** The square of `polynomial`, times z if `raise` is 1, reduced. */
export function squareModulo(polynomial: F2Polynomial, { degree, terms }: F2Modulus, raise = 0): F2Polynomial {
  const wide = new Uint32Array(2 * polynomial.length + 2);
  for (let i = 0; i < polynomial.length; i++) {
    wide[2 * i] = spreadBits(polynomial[i]) << raise;
    wide[2 * i + 1] = spreadBits(polynomial[i] >>> 16) << raise;
  }
  for (let excess = degree & ~31; excess >= 0; excess -= 32) {
    // A term close to the leading one folds part of the word back onto itself, hence the inner loop.
    for (let word = wordAt(wide, degree + excess); word !== 0; word = wordAt(wide, degree + excess)) {
      addWordAt(wide, degree + excess, word);
      for (const term of terms) addWordAt(wide, term + excess, word);
    }
  }
  return wide.slice(0, polynomial.length);
}

/** z^exponent, reduced. */
export function powerOfZ(exponent: bigint, modulus: F2Modulus): F2Polynomial {
  let result = new Uint32Array(Math.ceil(modulus.degree / 32));
  result[0] = 1;
  for (const digit of exponent.toString(2)) result = squareModulo(result, modulus, Number(digit));
  return result;
}
