/**
 * Ensembles of Markov chains that are written in WGSL.
 * @packageDocumentation
 */
/// <reference types="@webgpu/types" preserve="true" />

export { type ChainOptions, runChains } from './chains.js';
export { type DensityChains, type DensityOptions, sampleDensity } from './density.js';
export type { ChainEstimate, Chains, SamplingOptions } from './sample.js';
