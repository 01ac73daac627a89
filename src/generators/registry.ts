import { fromSpec, type Registry, withoutOptions } from '../base/spec.js';
import { ggl, ranecu } from './congruential.js';
import { doubleShuffle } from './double-shuffle.js';
import { f55 } from './f55.js';
import type { RandomGenerator } from './generator.js';
import { f521, gfsr5, r250 } from './gfsr.js';
import { gm19, gm31, gm61 } from './gm.js';
import { drand48, lcg, randu } from './lcg.js';
import { leapfrog } from './leapfrog.js';
import { mrg32k3a } from './mrg32k3a.js';
import { mt19937, mt19937x64 } from './mt19937.js';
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
  'mt19937-64': withoutOptions(mt19937x64),
  mrg32k3a,
  xoshiro128: withoutOptions(xoshiro128),
  threefry: withoutOptions(threefry),
  lfsr113: withoutOptions(lfsr113),
  gm19: withoutOptions(gm19),
  gm31: withoutOptions(gm31),
  gm61: withoutOptions(gm61),
  gfsr5: withoutOptions(gfsr5),
  f521: withoutOptions(f521),
  f55,
  r250: withoutOptions(r250),
  drand48: withoutOptions(drand48),
  randu: withoutOptions(randu),
});

/** With those that are not listed: one has no default parameters, and the other cannot run on a device. */
const fullRegistry = (): Registry<RandomGenerator> => ({
  ...registry(),
  lcg,
  'double-shuffle': withoutOptions(doubleShuffle),
});

export const builtInNames = (): string[] => Object.keys(fullRegistry());

/** The generator that a name such as `philox`, `ranlux:level=4` or `ggl:leapfrog=64` stands for. */
export function parseGenerator(name: string): RandomGenerator {
  const factories = Object.entries(fullRegistry()).map(([key, factory]) => [
    key,
    ({ leapfrog: streams, ...options }: { leapfrog?: number }) =>
      streams === undefined ? factory(options as never) : leapfrog(factory(options as never), streams),
  ]);
  return fromSpec('generator', Object.fromEntries(factories), name);
}

/** Every built-in generator that runs on a device, with its default parameters. `lcg` has none, and is left out. */
export function listGenerators(): RandomGenerator[] {
  return Object.keys(registry()).map(parseGenerator);
}
