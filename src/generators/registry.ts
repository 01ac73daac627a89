import { fromSpec, type Registry, withoutOptions } from '../base/spec.js';
import { ggl, ranecu } from './congruential.js';
import { f55 } from './f55.js';
import type { RandomGenerator } from './generator.js';
import { f521, gfsr5, r250 } from './gfsr.js';
import { drand48, lcg, randu } from './lcg.js';
import { mrg32k3a } from './mrg32k3a.js';
import { mt19937 } from './mt19937.js';
import { philox } from './philox.js';
import { ranlux, ranlux24, ranluxPlanar } from './ranlux.js';
import { ranmar } from './ranmar.js';
import { lfsr113, xor128, xoshiro128 } from './small-f2.js';
import { threefry } from './threefry.js';

const registry = (): Registry<RandomGenerator> => ({
  philox: withoutOptions(philox),
  ggl: withoutOptions(ggl),
  xor128: withoutOptions(xor128),
  ranecu: withoutOptions(ranecu),
  ranmar: withoutOptions(ranmar),
  ranlux,
  'ranlux-planar': ranluxPlanar,
  ranlux24,
  mt19937: withoutOptions(mt19937),
  mrg32k3a,
  xoshiro128: withoutOptions(xoshiro128),
  threefry: withoutOptions(threefry),
  lfsr113: withoutOptions(lfsr113),
  gfsr5: withoutOptions(gfsr5),
  f521: withoutOptions(f521),
  f55,
  r250: withoutOptions(r250),
  drand48: withoutOptions(drand48),
  randu: withoutOptions(randu),
});

/** The generator that a name such as `philox` or `ranlux:level=4` stands for. */
export function parseGenerator(name: string): RandomGenerator {
  return fromSpec('generator', { ...registry(), lcg }, name);
}

/** Every built-in generator, with its default parameters. */
export function listGenerators(): RandomGenerator[] {
  return Object.keys(registry()).map(parseGenerator);
}
