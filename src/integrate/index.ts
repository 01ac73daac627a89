/**
 * Monte Carlo integration of a WGSL function over a box.
 * @packageDocumentation
 */
export { type Integral, type IntegralProgress, integrate, type IntegrateOptions } from './integrate.js';
export type { IntegrationMethod } from './methods.js';
