import { fromSpec, type Registry, withoutOptions } from '../base/spec.js';
import { ggl, ranecu } from './congruential.js';
import type { RandomGenerator } from './generator.js';
import { mt19937 } from './mt19937.js';
import { philox } from './philox.js';
import { ranlux, ranlux24, ranluxPlanar } from './ranlux.js';
import { ranmar } from './ranmar.js';
import { xor128 } from './xor128.js';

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
});

/** The generator that a name such as `philox` or `ranlux:level=4` stands for. */
export function parseGenerator(name: string): RandomGenerator {
  return fromSpec('generator', registry(), name);
}

/** Every built-in generator, with its default parameters. */
export function listGenerators(): RandomGenerator[] {
  return Object.keys(registry()).map(parseGenerator);
}
