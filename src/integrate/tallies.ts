// From the streams' tallies to a mean and its error, in f64. The error is the scatter of independent batches (streams,
// or replicates), so the device squares nothing, and every method is judged in the same way.
import { type Finding, roundedUp } from '../analysis/findings.js';
import { heavyTailIndex } from '../analysis/tails.js';
import { MonteGpuError } from '../base/errors.js';
import { tabulate } from '../base/tabulate.js';

/** Where the fields of `RngIntegralTally` in shaders/integrate/tally.wgsl are, in words. */
const Field = { first: 0, sum: 1, carry: 2, min: 3, max: 4, nonzero: 5, count: 6 } as const;
export const TALLY_WORDS = 7;

/** Fewer hits than this leave the error itself uncertain by 7% or more, and the estimate visibly skewed. */
const MIN_HITS = 50;

/** How the remedies are worded. */
export interface Advice {
  /** What the user should scale. */
  subject: string;
  /** A better way to sample a peak, if there is one. */
  forPeaks?: string;
}

/** The mean of the tallied values. */
export interface Summary {
  mean: number;
  error: number;
  count: number;
  /** What each batch adds to the error of the mean. The product of two such vectors is the covariance of the means. */
  deviations: Float64Array;
  /** The reason to distrust the error, if there is one. */
  doubt(advice?: Advice): Finding | undefined;
  /** The greatest size of a value, and the mean size of the streams' first values. */
  largest: number;
  typical: number;
}

/**
 * A summary of each of the `values` that a sample gives. Stream s belongs to batch s mod `batches`. With `binary`, the values
 * are 0 and 1, and misses matter as hits do.
 */
export const summarize = (bytes: Uint8Array, values: number, batches: number, binary: boolean): Summary[] =>
  tabulate(values, (i) => summarizeOne(bytes.subarray(4 * TALLY_WORDS * i), TALLY_WORDS * values, batches, binary));

function summarizeOne(bytes: Uint8Array, stride: number, batches: number, binary: boolean): Summary {
  const floats = new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  const words = new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  const origin = floats[Field.first];
  const [sums, counts] = [new Float64Array(batches), new Float64Array(batches)];
  const [lows, highs]: number[][] = [[], []];
  let [total, count, hits, sizes, min, max] = [0, 0, 0, 0, origin, origin];
  for (let at = 0, stream = 0; at < words.length; at += stride, stream++) {
    const own = words[at + Field.count];
    if (own === 0) continue;
    const sum = own * (floats[at + Field.first] - origin) + floats[at + Field.sum] + floats[at + Field.carry];
    sums[stream % batches] += sum;
    counts[stream % batches] += own;
    total += sum;
    count += own;
    hits += words[at + Field.nonzero];
    sizes += Math.abs(floats[at + Field.first]);
    lows.push(floats[at + Field.min]);
    highs.push(floats[at + Field.max]);
    min = Math.min(min, floats[at + Field.min]);
    max = Math.max(max, floats[at + Field.max]);
  }
  const largest = Math.max(-min, max);
  if (!Number.isFinite(total)) {
    throw new MonteGpuError(
      'limit',
      `the sum of values as large as ${largest.toPrecision(2)} overflows f32; scale them down`,
    );
  }

  const deviations = sums.map((sum, batch) => sum - counts[batch] * (total / count));
  let [used, squares, fourths] = [0, 0, 0];
  for (let batch = 0; batch < batches; batch++) {
    const square = deviations[batch] ** 2;
    used += Number(counts[batch] > 0);
    squares += square;
    fourths += square * square;
  }
  const mean = origin + total / count;

  function doubt({ subject, forPeaks }: Advice = { subject: 'them' }): Finding | undefined {
    const missed = 'so the error is unknown: a narrow feature may have been missed';
    const remedy = largest === 0 && !binary ? `if the values may be below 1e-38, scale ${subject} up` : undefined;
    if (min === max) return { code: 'frozen', problem: `all ${count} samples gave the same value, ${missed}`, remedy };
    const instead = forPeaks ? `use ${forPeaks}, or ` : '';
    if (hits < MIN_HITS)
      return {
        code: 'few-hits',
        problem: `too few hits to trust the error: only ${hits} of ${count} samples were not zero`,
        severity: MIN_HITS - hits,
        remedy: `${instead}raise count to ${roundedUp((2 * MIN_HITS * count) / Math.max(1, hits))}`,
      };
    if (binary && count - hits < MIN_HITS)
      return {
        code: 'few-hits',
        problem: `too few misses to trust the error: only ${count - hits} of ${count} samples`,
      };
    if (squares === 0) return { code: 'frozen', problem: `every batch gave the same mean, ${missed}` };
    const heavy = {
      code: 'heavy-tails',
      severity: 0,
      remedy: `${instead}raise count to ${16 * count} in case the values have a bound`,
    };
    const farthest = Float64Array.from(lows, (low, i) => Math.max(mean - low, highs[i] - mean));
    const strata = batches < farthest.length;
    const index = heavyTailIndex(farthest, count, { strata });
    if (index !== undefined) {
      const problem = `heavy tails: large values thin out as the power -${index.toFixed(1)}, so the variance may be infinite and the error too small`;
      return { ...heavy, problem, evidence: { index }, severity: 1 / index };
    }
    // This is the relative variance of the variance, which is about 2 / used for normal batches. The bound lets
    // through 32 exponential ones, which is what evenly spread points make of a logarithmic singularity.
    if (fourths / squares ** 2 - 1 / used <= Math.max(0.1, (strata ? 13 : 10) / used)) return undefined;
    return {
      ...heavy,
      problem: 'heavy tails: a few samples make up most of the variance, so the error may be too small',
    };
  }
  const error = Math.sqrt((squares * used) / (used - 1)) / count;
  const unit = Math.sqrt(used / (used - 1)) / count;
  return {
    mean,
    error,
    count,
    deviations: deviations.map((value) => unit * value),
    doubt,
    largest,
    typical: sizes / lows.length,
  };
}
