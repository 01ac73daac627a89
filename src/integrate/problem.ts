// The options that integrals and the means of simulations share, and the checked problem that either becomes.
import { checkInteger, refuse } from '../base/checks.js';
import { codeOption, integerOption, LIBRARY_ONLY, numberOption, type Values } from '../base/options.js';
import type { Progress } from '../base/work.js';
import { conversionOf } from '../generators/conversion.js';
import type { RandomGenerator } from '../generators/generator.js';
import { philox } from '../generators/philox.js';
import { checkGenerator, Placement, STREAM_OPTIONS, type StreamOptions } from '../generators/placement.js';
import { CHECKPOINT_TABLE, STREAM_TABLE } from '../runner/options.js';
import { byName } from '../runner/result.js';
import type { CheckpointOptions } from '../runner/work.js';
import type { BufferOptions, Checksums } from '../user-code/user-code.js';
import type { Box, Interval } from './box.js';
import { type IntegrationMethod, METHODS, REPLICATES } from './methods.js';
import { namesOption, type Outputs } from './outputs.js';
import type { Program } from './program.js';
import type { Advice } from './tallies.js';

/**
 * How far a run has come, in evaluations, with the estimate so far of its first value. With a target, `total` is the cap.
 * In the warm-up of VEGAS the estimate is that of the latest iteration, and before the first the error is infinite.
 */
export interface IntegralProgress extends Progress {
  mean: number;
  error: number;
}

/** The options that {@link integrate} and {@link sampleMean} share. */
export interface EstimateOptions extends StreamOptions, BufferOptions, Omit<CheckpointOptions, 'onProgress'> {
  /** Ratios of named values, such as `['a/b']`. Their errors allow for the covariance. */
  ratios?: readonly string[];
  /** Stops once the error is at most this, and can be trusted. It concerns the ratios if there are any, and else every value. */
  targetError?: number;
  /** The same, as a fraction of the estimate. If both are given, either one is enough. */
  targetRelativeError?: number;
  /** A power of two from 64 to 2^20. The default grows with `count`, up to the generator's own default. */
  streams?: number;
  /** Called as chunks of the work finish. */
  onProgress?: (progress: IntegralProgress) => void;
}

/** {@link EstimateOptions} as plain data. Integers that may pass 2^53 are text. */
export interface EstimateInputs {
  code: string;
  count: number;
  ratios?: string[];
  targetError?: number;
  targetRelativeError?: number;
  buffers: Checksums;
  generator: string;
  seed?: string;
  classicSeed?: string[];
  streams: number;
  firstStream: number;
  skip: string;
  spacing?: string;
}

export const ESTIMATE_TABLE = {
  code: codeOption('the WGSL'),
  ratios: namesOption('ratios of named values, such as a/b'),
  targetError: numberOption('stop at this error', { above: 0 }).optional(),
  targetRelativeError: numberOption('stop at this fraction of the estimate', { above: 0 }).optional(),
  buffers: LIBRARY_ONLY,
  ...byName(STREAM_OPTIONS, () => LIBRARY_ONLY),
  ...STREAM_TABLE,
  streams: integerOption('streams of random numbers, a power of two', 64, 2 ** 20).optional('more with count'),
  ...CHECKPOINT_TABLE,
};

/** The iterations in which VEGAS adapts its grid. */
export interface WarmupPlan {
  iterations: number;
  /** The points of each, which are a multiple of the 2^`cellBits` cells. */
  points: number;
  cellBits: number;
  program: Program;
}

/** What a call makes of its own options. */
export interface Sampled {
  method: IntegrationMethod;
  program: Program;
  outputs: Outputs;
  advice: Advice;
  /** A simulation has none. */
  box?: Box;
  range: Interval;
  warmup?: WarmupPlan;
}

export interface Problem extends Sampled {
  /** The samples of all streams together after any warm-up, or their cap if there is a target. */
  samples: number;
  /** The evaluations that the warm-up takes. */
  spent: number;
  /** The error at which to stop, if there is one: the larger of the two. */
  target?: { absolute: number; relative: number };
  placement: Placement;
  skip: bigint;
}

type Given = Values<typeof ESTIMATE_TABLE>;

export const hasTarget = (given: Given): boolean => (given.targetError ?? given.targetRelativeError) !== undefined;

/** The tallies of a run's streams are read whole, so their number is kept to this. */
const MAX_DEFAULT_TALLIES = 2 ** 18;

/** Enough streams to judge the error by, and then more as long as each has enough work to pay for opening it. */
function defaultStreams(count: number, { layout }: RandomGenerator, { looped, values }: Program): number {
  const paid = looped ? count / 64 : Math.max(Math.min(count / 64, 4096), count / 1024);
  return 2 ** Math.floor(Math.log2(Math.max(64, Math.min(layout.defaultStreams, MAX_DEFAULT_TALLIES / values, paid))));
}

export function problemOf(options: StreamOptions, given: Given, count: number, task: Sampled): Problem {
  const { method, program, warmup } = task;
  const { targetError: absolute = 0, targetRelativeError: relative = 0 } = given;
  const target = hasTarget(given) ? { absolute, relative } : undefined;
  const { evaluations, replicated } = METHODS[method];
  const generator = checkGenerator(options.generator ?? philox());
  const { streams = defaultStreams(count, generator, program) } = given;
  if (streams & (streams - 1)) refuse('streams', 'a power of two', streams);
  // A stream's tally counts in 32 bits, and so does a replicate's point number.
  checkInteger(
    `count, for ${method} on ${streams} streams,`,
    count,
    128,
    Math.min(streams * 2 ** 31, replicated ? REPLICATES * 2 ** 32 : Infinity),
  );
  const placement = new Placement({ ...options, generator, streams });
  const spent = warmup ? warmup.iterations * warmup.points : 0;
  const samples = Math.ceil((count - spent) / evaluations);
  const skip = placement.checkSkip(options.skip ?? 0, 0n);
  if (!target) {
    const natives = program.words * (conversionOf(generator.facts).whole ? 1 : 2);
    placement.checkSkip(BigInt(Math.ceil((samples + spent) / streams)) * BigInt(natives), skip);
  }
  return { ...task, samples, spent, target, placement, skip };
}

/** The evaluations of the whole run, or their cap. */
export const totalOf = ({ method, samples, spent }: Problem): number => spent + samples * METHODS[method].evaluations;

/** The inputs of a run, with those that are a call's `own`. */
export function estimateInputs<Own>(given: Given, problem: Problem, own: Own): EstimateInputs & Own {
  const { program, outputs, placement, skip } = problem;
  const inputs: EstimateInputs & Own = {
    code: given.code,
    ...own,
    count: totalOf(problem),
    ratios: outputs.ratios.length > 0 ? outputs.ratios.map(({ name }) => name) : undefined,
    targetError: given.targetError,
    targetRelativeError: given.targetRelativeError,
    buffers: program.checksums,
    generator: placement.generator.name,
    seed: placement.seed,
    classicSeed: placement.classicSeed?.map(String),
    streams: placement.streams,
    firstStream: placement.firstStream,
    skip: String(skip),
    spacing: placement.spacing?.toString(),
  };
  // Through JSON, so that options which were left out have no key.
  return JSON.parse(JSON.stringify(inputs));
}
