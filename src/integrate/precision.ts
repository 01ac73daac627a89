// What f32 may have done to an integral, beyond the error of sampling: underflow, and rounding, which is worst at a face.
import type { Finding } from '../analysis/findings.js';
import type { Face } from './box.js';

/** The size of `RngIntegralLosses` in shaders/integrate/tally.wgsl, in words. */
export const LOSS_WORDS = 3;

/** The samples that counted as 0 only because of f32. */
export interface Losses {
  onFace: number;
  noDensity: number;
  /** A bound on the sum of the ratios whose integrand alone underflowed. On infinite axes, the sum of those that nearly did. */
  hidden: number;
}

export function sumLosses(bytes: Uint8Array): Losses {
  const words = new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  const floats = new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  const losses = { onFace: 0, noDensity: 0, hidden: 0 };
  for (let at = 0; at + LOSS_WORDS <= words.length; at += LOSS_WORDS) {
    losses.onFace += words[at];
    losses.noDensity += words[at + 1];
    losses.hidden += floats[at + 2];
  }
  return losses;
}

/** A finished integral. All sizes are in its own units: those of the integrand are multiplied by the volume. */
export interface IntegralOutcome {
  mean: number;
  error: number;
  count: number;
  /** The mean and the greatest size of the integrand. */
  typical: number;
  largest: number;
  /** The step of f32 along the coarsest axis, as a fraction of its width. */
  resolution: number;
  /** Whether the points are independent and uniform, so that the error gives the variance of the integrand. */
  uniform: boolean;
  losses?: Losses;
  /** Whether the losses are those of a change of variable, and not of importance sampling. */
  stretched?: boolean;
  /** The share of VEGAS's points that fall in bins narrower than a float. */
  unresolved?: number;
  /** The face with the most of the integral in its last step of f32, if that could matter. */
  face?: Face & { mass: number };
}

/** A peak that holds the variance on fewer floats than this is not resolved. */
const MIN_PEAK_FLOATS = 32;

const rough = (value: number): string => value.toPrecision(1);
const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

export function underflowFinding({ error, count, largest, losses, stretched }: IntegralOutcome): Finding | undefined {
  if (!losses) return undefined;
  const { noDensity, hidden } = losses;
  const lost = (noDensity * largest + hidden) / count;
  // With nothing else to go by, a bound that is itself near the end of f32 shows only an integrand that is truly 0.
  if (largest > 0 ? lost <= error / 2 : noDensity === 0 && lost < 1e-30) return undefined;
  if (stretched)
    return {
      code: 'underflow',
      problem: `the integrand is near the end of f32, 1e-38, where ${rough(lost)} of the integral lies, and more may have underflowed`,
      remedy: 'declare log_integrand in place of integrand',
      evidence: { lost },
    };
  return {
    code: 'underflow',
    problem:
      noDensity > 0
        ? `the density underflows f32 at ${percent(noDensity / count)} of the points, which count as 0`
        : `the integrand underflows f32 where the density is tiny too, which may hide up to ${rough(lost)} of the integral`,
    remedy: 'declare log_integrand and log_density in place of integrand and density',
    evidence: { lost, share: noDensity / count },
  };
}

/** The greatest of the ways in which rounding may move the result by more than its error. */
export function roundingFinding(outcome: IntegralOutcome): Finding | undefined {
  const { mean, error, count, typical, largest, resolution, uniform, losses, face, unresolved = 0 } = outcome;
  const covers = 'the error covers sampling only, and rounding in f32 may move the result by more';
  const found = (code: string, rounding: number, where = '', remedy?: string): Finding => ({
    code,
    problem: `${covers}: about ${rough(rounding)}${where}`,
    remedy,
    evidence: { rounding },
    severity: rounding / error,
  });
  // Rounding scales with the values that are added, however much of them cancels.
  const bulk = resolution * Math.max(Math.abs(mean), typical);
  const toZero = 'use the distance from that face as the variable';

  const share = (losses?.onFace ?? 0) / count;
  // A proposal may also fall exactly on a face by the chance of one float, which the bulk covers.
  if (share > 4 * resolution && share * largest > Math.max(error, bulk)) {
    const where = `, since ${percent(share)} of the proposals fall on a face of the box, and count as 0`;
    return found('rounding-at-face', share * largest, where, toZero);
  }
  if (face && face.mass > Math.max(error, 4 * bulk)) {
    if (!Number.isFinite(face.end)) {
      const where = `, which lies beyond ${face.nearest.toPrecision(1)} on box[${face.axis}], where no point can go`;
      return found('rounding-at-face', face.mass, where, 'change the variable, so that the tail falls faster');
    }
    const where = `, which lies within one step of the face of box[${face.axis}] at ${face.end}`;
    return found('rounding-at-face', face.mass, where, face.end === 0 ? 'use importance sampling' : toZero);
  }
  const narrow = uniform && count * (error / largest) ** 2 < MIN_PEAK_FLOATS * resolution;
  const peak = narrow ? resolution * largest : unresolved * typical;
  if (peak > Math.max(error, 4 * bulk))
    return found('rounding', peak, ', at a peak that is only a few floats wide', 'shift the variable to put it at 0');
  return error > 0 && error < Math.max(bulk, face?.mass ?? 0)
    ? found('rounding', Math.max(bulk, face?.mass ?? 0))
    : undefined;
}
