// Whether what the warm-up of VEGAS saw agrees with the result.
import type { Finding } from '../../analysis/findings.js';
import type { MeanAndError } from '../outputs.js';
import type { IntegralOutcome } from '../precision.js';
import type { WarmupPlan } from '../problem.js';

/** The estimate of one iteration. `size` is that of the integral of the absolute value. */
export interface Iteration extends MeanAndError {
  size: number;
}

/**
 * A place is neglected if a point there would be this many times the largest of the run. It matters if it holds this many
 * errors, which allows for a single point's standing for it.
 */
const NEGLECT = { largest: 8, errors: 4 };
/** A point that would be this many times the largest lies on the flank of something else, however little it weighed itself. */
const FOREIGN = 64;
const MAX_SIGMAS = 4.5;
/** These last iterations have about the final grid. */
const SETTLED = 2;
const REMEDY = 'make warmup and count 4 times as large, or split the box between the peaks';

/** `massAbove` gives what the warm-up found in places where a point of the final grid would have a value above a limit. */
export function neglect(massAbove: (limit: number) => number, outcome: IntegralOutcome): Finding | undefined {
  const { error, count, largest } = outcome;
  const mass = massAbove(Math.max(NEGLECT.largest * largest, error * count));
  const weighty = mass > NEGLECT.errors * error;
  if (!weighty && !(massAbove(FOREIGN * largest) > 0)) return undefined;
  const found = weighty ? `about ${mass.toPrecision(1)} of the integral` : 'a trace of the integrand';
  return {
    code: 'neglected-peak',
    problem: `the warm-up found ${found} where the final grid puts almost no points, so a peak may be missing`,
    remedy: REMEDY,
    evidence: { mass },
  };
}

/**
 * An early iteration that has not found a peak yet is too small, with too small an error, and that is no fault of the result.
 * So it counts only if it saw as much of the integrand as the last did.
 */
export function disagreement(
  iterations: readonly Iteration[],
  { points, cellBits }: Pick<WarmupPlan, 'points' | 'cellBits'>,
  result: Pick<IntegralOutcome, 'mean' | 'error' | 'count'>,
): Finding | undefined {
  const sigmas = iterations.map(({ mean, error, size }, i) => {
    if (i < iterations.length - SETTLED && size < iterations[iterations.length - 1].size) return 0;
    // The few points of a cell may all fall on one side of an edge. No iteration is better than a cell, or than the result.
    const least = Math.max(size / 2 ** cellBits, result.error * Math.sqrt(result.count / points));
    return Math.abs(mean - result.mean) / Math.hypot(Math.max(error, least), result.error) || 0;
  });
  const worst = Math.max(...sigmas);
  if (!(worst > MAX_SIGMAS)) return undefined;
  const index = sigmas.indexOf(worst);
  const { mean, error } = iterations[index];
  const gave = `iteration ${index + 1} of ${iterations.length} gave ${mean.toPrecision(4)} ± ${error.toPrecision(2)}`;
  return {
    code: 'iterations-disagree',
    problem: `the warm-up disagrees with the result: ${gave}, so the grid may miss a part of the integrand`,
    remedy: REMEDY,
    evidence: { iteration: index + 1, sigmas: worst },
  };
}
