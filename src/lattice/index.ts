/**
 * Lattice models, simulated on a WebGPU device.
 * @packageDocumentation
 */
/// <reference types="@webgpu/types" preserve="true" />

export { fillClusters, readClusters } from './clusters/labels.js';
export { type CriticalSearch, type CriticalSearchOptions, findCriticalCoupling } from './critical-search.js';
export { type ExactIsing, exactIsing, ISING_CRITICAL_BETA } from './exact-ising.js';
export { createLattice, type Lattice, restoreLattice } from './lattice.js';
export { dipolar, longRange, type LongRangeOptions } from './spins/long-range.js';
export type { FieldOptions, Model, Spins } from './spins/model.js';
export { potts } from './spins/potts.js';
export { gaussian, phi4 } from './spins/real-field.js';
export { parseModel } from './spins/registry.js';
export { ising, type IsingOptions, latticeGas } from './spins/two-state.js';
export { heisenberg, nVector, xy } from './spins/vectors.js';
export { blumeCapel } from './spins/blume-capel.js';
export { clock } from './spins/clock.js';
export { discreteModel, type DiscreteModelOptions } from './spins/own-discrete.js';
export { vectorModel } from './spins/own-vector.js';
export { xxz, type XxzOptions } from './spins/xxz.js';
export type { LatticeGraph } from './geometry/geometry.js';
export type { GeometryOptions, GeometrySettings } from './geometry/options.js';
export type { Boundary, GraphSummary } from './geometry/structure.js';
export type { CellBond, UnitCell } from './geometry/unit-cell.js';
export { type Average, flatEstimates, type Measurements, type Point } from './point.js';
export type { PopulationOptions } from './population/options.js';
export type { PopulationAnnealing } from './population/run.js';
export type { ObservableOptions } from './probes/options.js';
export type { RoundTrips } from './round-trips.js';
export { type DisorderAverage, mergeSamples } from './samples/merge.js';
export type { LatticeOptions, LatticeSettings, RetuneOptions } from './settings.js';
export { simulate, type SimulateOptions, type Simulation } from './simulate.js';
export * from './anneal/exports.js';
