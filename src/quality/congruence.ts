import type { RandomGenerator } from '../generators/generator.js';
import type { SpectralOptions } from './spectral.js';

const NAMED: Record<string, SpectralOptions> = {
  ggl: { multiplier: 16807, modulus: 2 ** 31 - 1 },
  randu: { multiplier: 65539, modulus: 2 ** 31 },
  drand48: { multiplier: 25214903917, increment: 11, modulus: 2 ** 48 },
  // The one generator that its two components approximate: the multiplier is each one's, modulo its modulus.
  ranecu: { multiplier: 1968402271571654650n, modulus: 4611685301167870637n },
};

/** The recurrence of a built-in congruential generator. */
export function congruenceOf({ name }: RandomGenerator): SpectralOptions | undefined {
  if (Object.hasOwn(NAMED, name)) return NAMED[name];
  const [multiplier, increment, modulus] = /^lcg:a=(\d+),c=(\d+),m=(\d+)$/.exec(name)?.slice(1).map(BigInt) ?? [];
  return modulus === undefined ? undefined : { multiplier, increment, modulus };
}
