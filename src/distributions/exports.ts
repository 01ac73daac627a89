// What the main entry point offers of this folder.
export type { Distribution, SampleArrays, ValueType } from './distribution.js';
export { exactExponential, exactNormal } from './exact.js';
export { parseDistribution } from './registry.js';
export { bits, native, uniform, uniform64 } from './uniform.js';
export { normal } from './normal.js';
