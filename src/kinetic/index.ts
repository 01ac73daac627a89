/**
 * Kinetic Monte Carlo: ensembles of jump processes in continuous time.
 * @packageDocumentation
 */
/// <reference types="@webgpu/types" preserve="true" />

export type { KineticEstimate } from './averages.js';
export { type BasinOptions, reduceBasins } from './basins.js';
export { type ChannelOptions, simulateChannels } from './channels.js';
export { type CoolingOptions, type CoolingPoint, simulateCooling } from './cooling.js';
export type { Edge } from './graph.js';
export type { Reaction } from './network.js';
export { type ReactionOptions, simulateReactions } from './reactions.js';
export type { KineticOptions, KineticPoint, Kinetics } from './trajectories.js';
export { simulateWalkers, type WalkerOptions, type WalkerPoint } from './walkers.js';
