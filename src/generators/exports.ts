// What the main entry point offers of this folder.
export { ggl, ranecu } from './congruential.js';
export type { CpuStream } from './cpu-stream.js';
export type { GeneratorFacts, RandomGenerator, StreamLayout } from './generator.js';
export { mt19937 } from './mt19937.js';
export { philox } from './philox.js';
export type { StreamOptions } from './placement.js';
export { ranlux, ranlux24, type RanluxOptions, ranluxPlanar } from './ranlux.js';
export { ranmar } from './ranmar.js';
export { listGenerators, parseGenerator } from './registry.js';
export type { ClassicSeed, Seed } from './seed.js';
export { xor128 } from './xor128.js';
