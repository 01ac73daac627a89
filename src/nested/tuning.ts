// Steps are tuned on pilots: clones that walk beside the others and are then thrown away, so that no walk has a step that
// depends on its own course (Baldock and others 2017, section IV A). shaders/nested/pool/tune.wgsl does it.
import type { NestedModel, Walk } from './model.js';

/** The acceptance that tuning aims at, and the one below which a round is done again. */
export const targetAcceptance = (kind?: Walk['kind']): { best: number; min: number } =>
  kind === 'hamiltonian' ? { best: 0.75, min: 0.5 } : { best: 0.5, min: 0.25 };

/** It keeps steps clear of the floats that devices flush to zero. */
export const MIN_STEP = 1e-30;

/** The data that the kernel binds. */
export function tuningOf(model: NestedModel, sweeps: number): Record<'tuning' | 'rules', Float32Array> {
  const { walk, rules, balancedAxes } = model;
  return {
    tuning: Float32Array.of(sweeps, targetAcceptance(walk.kind).min, MIN_STEP, balancedAxes),
    rules: Float32Array.from(
      rules.flatMap(({ field, moves, longest, bySpeed, best, min }) => [field, moves, longest, +bySpeed, best, min]),
    ),
  };
}
