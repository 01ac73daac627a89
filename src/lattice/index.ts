/**
 * Lattice models, simulated on a WebGPU device.
 * @packageDocumentation
 */
/// <reference types="@webgpu/types" preserve="true" />

export { fillClusters, readClusters } from './clusters/labels.js';
export { type CriticalSearch, type CriticalSearchOptions, findCriticalCoupling } from './critical-search.js';
export { type ExactIsing, exactIsing, ISING_CRITICAL_BETA } from './exact-ising.js';
export { createLattice, type Lattice, type Measurements, restoreLattice } from './lattice.js';
export { dipolar, longRange, type LongRangeOptions } from './spins/long-range.js';
export type { FieldOptions, Model, Spins } from './spins/model.js';
export { potts } from './spins/potts.js';
export { gaussian, phi4 } from './spins/real-field.js';
export { parseModel } from './spins/registry.js';
export { ising, type IsingOptions, latticeGas } from './spins/two-state.js';
export { heisenberg, xy } from './spins/vectors.js';
export type { Point } from './observables.js';
export type { LatticeOptions, LatticeSettings, RetuneOptions } from './settings.js';
export { simulate, type SimulateOptions, type Simulation } from './simulate.js';
export * from './anneal/exports.js';
