/**
 * Error analysis of Monte Carlo series, on the host.
 * @packageDocumentation
 */

export { analyzeSeries } from './analyze-series.js';
export {
  type CriticalCoupling,
  searchCriticalCoupling,
  type SearchOptions,
  type SearchSample,
} from './binder-search.js';
export { binning, type BinningLevel } from './binning.js';
export { extrapolateCoupling, type Extrapolation } from './extrapolate.js';
export { jackknife, type JackknifeOptions } from './jackknife.js';
export { reweight, type Reweighting, type ReweightSample } from './reweight.js';
export type { Analysis, Estimate, Series } from './series.js';
export { type EnergyIntegral, type EnergyPoint, integrateEnergy } from './thermodynamic-integration.js';
