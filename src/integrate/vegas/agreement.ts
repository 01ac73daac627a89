// Whether the iterations of the warm-up of VEGAS agree with its result.
import type { Finding } from '../../analysis/findings.js';
import type { MeanAndError } from '../outputs.js';

/** The estimate of one iteration. `size` is that of the integral of the absolute value. */
export interface Iteration extends MeanAndError {
  size: number;
}

const MAX_SIGMAS = 4.5;
/** The rounding of an iteration's sums, as a fraction of its size. */
const ROUNDING = 1e-5;
/** These last iterations have about the final grid. */
const SETTLED = 2;

/**
 * An early iteration that has not found a peak yet is too small, with too small an error, and that is no fault of the result.
 * So it counts only if it saw as much of the integrand as the last did.
 */
export function disagreement(iterations: readonly Iteration[], result: MeanAndError): Finding | undefined {
  const sigmas = iterations.map(({ mean, error, size }, i) =>
    i >= iterations.length - SETTLED || size >= iterations[iterations.length - 1].size
      ? Math.abs(mean - result.mean) / Math.hypot(error, result.error, ROUNDING * size) || 0
      : 0,
  );
  const worst = Math.max(...sigmas);
  if (!(worst > MAX_SIGMAS)) return undefined;
  const index = sigmas.indexOf(worst);
  const { mean, error } = iterations[index];
  const gave = `iteration ${index + 1} of ${iterations.length} gave ${mean.toPrecision(4)} ± ${error.toPrecision(2)}`;
  return {
    code: 'iterations-disagree',
    problem: `the warm-up disagrees with the result: ${gave}, so the grid may miss a part of the integrand`,
    remedy: 'make warmup and count 4 times as large, or split the box between peaks',
    evidence: { iteration: index + 1, sigmas: worst },
  };
}
