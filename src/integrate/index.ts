/**
 * Monte Carlo integration of a WGSL function over a box.
 * @packageDocumentation
 */
export type { IntegralProgress } from './sampling.js';
export { type Integral, integrate, type IntegrateOptions } from './integrate.js';
export type { IntegrationMethod } from './methods.js';
export * from './sobol/exports.js';
