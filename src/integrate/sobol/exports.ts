export { createSobol, type Sobol, type SobolFillOptions, type SobolOptions, type SobolRange } from './source.js';
