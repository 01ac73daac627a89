/**
 * Monte Carlo integration of a WGSL function over a box, and the mean of any simulation.
 * @packageDocumentation
 */
export { type Integral, integrate, type IntegrateOptions } from './integrate.js';
export { sampleMean, type SampleMeanOptions, type SampleMeanResult } from './mean.js';
export type { IntegrationMethod } from './methods.js';
export type { MeanAndError } from './outputs.js';
export type { IntegralProgress } from './problem.js';
export * from './sobol/exports.js';
