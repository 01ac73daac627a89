/**
 * Samplers on the host that make no approximation: given fair digits, their output follows the law exactly.
 * @packageDocumentation
 */
export type { ExactReal } from '../math/exact-real.js';
export type { Fraction, Rational } from '../math/fraction.js';
export type { Enclosure, FallingDensity, QuantileOptions } from './enclosures.js';
export { createExactSampler, type DigitSource, type ExactSampler } from './sampler.js';
