/**
 * Lattice models, simulated on a WebGPU device.
 * @packageDocumentation
 */
/// <reference types="@webgpu/types" preserve="true" />

export { type ExactIsing, exactIsing, ISING_CRITICAL_BETA } from './exact-ising.js';
export {
  createLattice,
  type Lattice,
  type LatticeOptions,
  type LatticeSettings,
  type Measurements,
  type Update,
} from './lattice.js';
export { ising, type Model, parseModel } from './models.js';
export { type Point, simulate, type SimulateOptions, type Simulation } from './simulate.js';
