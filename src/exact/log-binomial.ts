// Rigorous bounds on the logarithm of a binomial probability, to any precision, in fixed point.
import { memoize } from '../base/memo.js';
import { bitLength, type Bracket, fraction } from '../math/fraction.js';

/** atanh(top / bottom), or with `sign` −1 atan, times 2^bits, for a ratio of at most 1/3. It errs by under `bits` units. */
function inverseTangent(top: bigint, bottom: bigint, bits: bigint, sign = 1n): bigint {
  const square = (sign * ((top * top) << bits)) / (bottom * bottom);
  let sum = 0n;
  for (let [power, odd] = [(top << bits) / bottom, 1n]; power > 1n || power < -1n; odd += 2n) {
    sum += power / odd;
    power = (power * square) >> bits;
  }
  return sum;
}

const logOfTwo = memoize((bits: bigint) => 2n * inverseTangent(1n, 3n, bits));

function log(value: bigint, bits: bigint): bigint {
  const exponent = BigInt(bitLength(value) - 1);
  return exponent * logOfTwo(bits) + 2n * inverseTangent(value - (1n << exponent), value + (1n << exponent), bits);
}

/** ln √(2π), with π from Machin's formula. */
const stirlingConstant = memoize((bits: bigint) => {
  const pi = 16n * inverseTangent(1n, 5n, bits, -1n) - 4n * inverseTangent(1n, 239n, bits, -1n);
  return (log(2n * pi, bits) - bits * logOfTwo(bits)) / 2n;
});

/** The tangent number 1, 2, 16, 272, …: the coefficient of x^(2j − 1) / (2j − 1)! in tan x, by Seidel's triangle. */
const tangentNumber = memoize((j: bigint) => {
  let row = [1n];
  while (row.length < 2n * j) {
    let sum = 0n;
    row = [0n, ...row.reverse().map((entry) => (sum += entry))];
  }
  return row[row.length - 1];
}, 256);

/** ln(x!) by Stirling's series, whose error is below its first omitted term. From x = bits on, the terms reach 2^-bits. */
function logFactorial(x: bigint, bits: bigint): bigint {
  let [z, raised] = [x, 1n];
  while (z < bits) raised *= ++z;
  let sum = ((2n * z + 1n) * log(z, bits)) / 2n - (z << bits) + stirlingConstant(bits) - log(raised, bits);
  for (let j = 1n; ; j++) {
    const four = 4n ** j;
    const term = (tangentNumber(j) << bits) / (four * (four - 1n) * (2n * j - 1n) * z ** (2n * j - 1n));
    if (term === 0n) return sum;
    sum += j % 2n === 1n ? term : -term;
  }
}

/** Bounds on −ln(C(n, r) · factor / 2^halvings), within 2^-`precision` of it. */
export function surprisal(n: bigint, r: bigint, factor: bigint, halvings: bigint, precision: number): Bracket {
  // A logarithm errs by under 2 · bits units for each bit of its argument, and is multiplied by at most n + halvings + bits.
  // So all errors together stay far below 64 (n + halvings) bits³ units, which the guard bits exceed.
  const size = bitLength(n + halvings);
  const guard = BigInt(size + 3 * bitLength(BigInt(2 * (size + precision) + 64)) + 6);
  const bits = BigInt(precision) + guard;
  const ways = logFactorial(n, bits) - logFactorial(r, bits) - logFactorial(n - r, bits);
  const value = halvings * logOfTwo(bits) - ways - log(factor, bits);
  return [fraction(value - (1n << guard), 1n << bits), fraction(value + (1n << guard), 1n << bits)];
}
