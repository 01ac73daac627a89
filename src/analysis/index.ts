/**
 * Error analysis of Monte Carlo series, on the host.
 * @packageDocumentation
 */

export type { Estimate } from './estimate.js';
