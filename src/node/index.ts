/**
 * WebGPU devices in Node, through Dawn, and arrays in NumPy's files.
 * @packageDocumentation
 */
/// <reference types="@webgpu/types" preserve="true" />

export type { DeviceKind } from './adapters.js';
export { type DeviceOptions, type ListedDevice, listDevices, openDevice } from './device.js';
export { type NpyValues, writeNpy } from './npy.js';
