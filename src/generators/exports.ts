// What the main entry point offers of this folder.
export { ggl, ranecu } from './congruential.js';
export type { CpuStream } from './cpu-stream.js';
export { f55, type F55Options } from './f55.js';
export type { GeneratorFacts, RandomGenerator, StreamLayout } from './generator.js';
export { f521, gfsr5, r250 } from './gfsr.js';
export { drand48, lcg, type LcgOptions, randu } from './lcg.js';
export { mrg32k3a, type Mrg32k3aOptions } from './mrg32k3a.js';
export { mt19937 } from './mt19937.js';
export { philox } from './philox.js';
export type { StreamOptions } from './placement.js';
export { ranlux, ranlux24, type RanluxOptions, ranluxPlanar } from './ranlux.js';
export { ranmar } from './ranmar.js';
export { listGenerators, parseGenerator } from './registry.js';
export type { ClassicSeed, Seed } from './seed.js';
export { lfsr113, xor128, xoshiro128 } from './small-f2.js';
export { threefry } from './threefry.js';
