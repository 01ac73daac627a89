/** The remainder in [0, modulus), also of a negative value. */
export function mod(value: bigint, modulus: bigint): bigint {
  return ((value % modulus) + modulus) % modulus;
}

/** `base` to the power `exponent`, in any monoid, by square and multiply. */
export function power<T>(base: T, exponent: bigint, one: T, multiply: (a: T, b: T) => T): T {
  let result = one;
  for (const digit of exponent.toString(2)) {
    result = multiply(result, result);
    if (digit === '1') result = multiply(result, base);
  }
  return result;
}

export function powMod(base: bigint, exponent: bigint, modulus: bigint): bigint {
  return power(base, exponent, 1n, (a, b) => (a * b) % modulus);
}

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

/** The square root, rounded down. */
export function isqrt(value: bigint): bigint {
  if (value < 2n) return value;
  let root = 1n << BigInt(Math.ceil(value.toString(2).length / 2));
  for (let next = (root + value / root) / 2n; next < root; next = (root + value / root) / 2n) root = next;
  return root;
}

/** The lowest `count` digits of `value` in base 2^bits, lowest first. */
export function toLimbs(value: bigint, count: number, bits = 32): Uint32Array<ArrayBuffer> {
  return Uint32Array.from({ length: count }, (_, i) => Number(BigInt.asUintN(bits, value >> BigInt(i * bits))));
}

export function fromLimbs(limbs: ArrayLike<number>, bits = 32): bigint {
  return Array.from(limbs).reduceRight((value, limb) => (value << BigInt(bits)) + BigInt(limb), 0n);
}

/** The high word of the product of two unsigned words. */
export function multiplyHigh(a: number, b: number): number {
  // The rounding error of the double product is far below the 2^31 that rounding to a whole word forgives.
  return Math.round((a * b - (Math.imul(a, b) >>> 0)) / 2 ** 32);
}
