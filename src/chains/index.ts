/**
 * Ensembles of Markov chains that are written in WGSL.
 * @packageDocumentation
 */
/// <reference types="@webgpu/types" preserve="true" />

export { type ChainOptions, runChains } from './chains.js';
export { type DensityChains, sampleDensity } from './density.js';
export type { DensityOptions } from './density-options.js';
export type { DensityEstimate } from './summary.js';
export type { ChainEstimate, Chains, SamplingOptions } from './sample.js';
