import antithetic from '../../shaders/integrate/antithetic.wgsl';
import hitOrMiss from '../../shaders/integrate/hit-or-miss.wgsl';
import importance from '../../shaders/integrate/importance.wgsl';
import plain from '../../shaders/integrate/plain.wgsl';
import quasiRandom from '../../shaders/integrate/quasi-random.wgsl';
import stratified from '../../shaders/integrate/stratified.wgsl';
import vegas from '../../shaders/integrate/vegas/sample.wgsl';
import type { WgslModule } from '../gpu/link.js';

/** How `integrate` chooses its points. */
export type IntegrationMethod =
  'plain' | 'hit-or-miss' | 'antithetic' | 'stratified' | 'importance' | 'quasi-random' | 'vegas';

export interface Method {
  module: WgslModule;
  /** The random words that the kernel draws for one sample. */
  words(dimensions: number): number;
  /** Evaluations of the integrand in one sample. */
  evaluations: 1 | 2;
  /** Whether points are spread evenly, so that only whole replicates are independent, and not streams. */
  replicated: boolean;
}

/** With 32, Student's t puts the truth within one error bar 67.5% of the time; more would make each less even. */
export const REPLICATES = 32;

export const METHODS: Record<IntegrationMethod, Method> = {
  plain: { module: plain, words: (dimensions) => dimensions, evaluations: 1, replicated: false },
  'hit-or-miss': { module: hitOrMiss, words: (dimensions) => dimensions + 1, evaluations: 1, replicated: false },
  antithetic: { module: antithetic, words: (dimensions) => dimensions, evaluations: 2, replicated: false },
  stratified: { module: stratified, words: (dimensions) => dimensions, evaluations: 1, replicated: true },
  importance: { module: importance, words: () => 0, evaluations: 1, replicated: false },
  'quasi-random': { module: quasiRandom, words: () => 0, evaluations: 1, replicated: true },
  vegas: { module: vegas, words: (dimensions) => dimensions, evaluations: 1, replicated: true },
};
