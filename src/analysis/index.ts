/**
 * Error analysis of Monte Carlo series, on the host.
 * @packageDocumentation
 */

export { analyzeSeries } from './analyze-series.js';
export { jackknife, type JackknifeOptions } from './jackknife.js';
export type { Analysis, Estimate, Series } from './series.js';
