/**
 * Self-avoiding walks, sampled on a WebGPU device.
 * @packageDocumentation
 */
/// <reference types="@webgpu/types" preserve="true" />

export type { WalkOptions, WalkSettings } from './settings.js';
export { simulateWalks, type SimulateWalksOptions, type WalkMeasurements, type WalkSimulation } from './simulate.js';
