/**
 * WebGPU devices in Node, through Dawn.
 * @packageDocumentation
 */
/// <reference types="@webgpu/types" preserve="true" />

export { type DeviceKind, type DeviceOptions, listDevices, openDevice } from './device.js';
