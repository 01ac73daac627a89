import { refuse } from '../base/checks.js';
import { choiceOption, integerOption, readOptions, type TableOf } from '../base/options.js';
import { checkDevice } from '../gpu/guard.js';
import { resumeFrom } from '../runner/work.js';
import { checkOutputs, type MeanAndError, namesOption } from './outputs.js';
import {
  ESTIMATE_TABLE,
  type EstimateInputs,
  estimateInputs,
  type EstimateOptions,
  hasTarget,
  type Problem,
  problemOf,
} from './problem.js';
import { simulationProgram } from './program.js';
import { type EstimateResult, runProblem } from './run.js';
import { MAX_SOBOL_DIMENSION } from './sobol/directions.js';

/** Options of {@link sampleMean}. */
export interface SampleMeanOptions extends EstimateOptions {
  /** WGSL that declares `fn simulate(rng: ptr<function, Rng>) -> f32`, which may call any `rng_` function. */
  code: string;
  /** Names for up to 64 values, which `simulate` then returns as a vector or an array. */
  observables?: readonly string[];
  /** With `quasi-random`, the words that one run draws are the coordinates of a Sobol' point. The default is `plain`. */
  method?: 'plain' | 'quasi-random';
  /** For `quasi-random`: the most words that one run may draw, up to 4,096. The default is 1,024. It changes no point. */
  dimension?: number;
  /** Runs of the simulation, at least 128; the default is 2^20. With a target it is the cap, by default 2^30. */
  count?: number;
}

/** {@link SampleMeanOptions} as plain data. */
export interface SampleMeanInputs extends EstimateInputs {
  observables?: string[];
  method: 'plain' | 'quasi-random';
  dimension?: number;
}

/** The outcome of {@link sampleMean}. */
export interface SampleMeanResult extends EstimateResult<SampleMeanInputs> {
  /** With `observables`: the mean of each, by name. */
  observables?: Record<string, MeanAndError>;
}

const DEFAULT_DIMENSION = 1024;

export const SAMPLE_MEAN_TABLE = {
  observables: namesOption('names for the values that simulate returns'),
  method: choiceOption("random words, or the coordinates of Sobol' points", ['plain', 'quasi-random']).or('plain'),
  dimension: integerOption('for quasi-random: the most words that one run draws', 1, MAX_SOBOL_DIMENSION).optional(
    String(DEFAULT_DIMENSION),
  ),
  count: integerOption('runs of the simulation', 128).optional('2^20, or 2^30 with a target'),
  ...ESTIMATE_TABLE,
} satisfies TableOf<SampleMeanOptions>;

/** Checks the options, and touches no device. */
export function planSampleMean(options: SampleMeanOptions): { problem: Problem; inputs: SampleMeanInputs } {
  const given = readOptions('sampleMean', SAMPLE_MEAN_TABLE, options);
  const { method, count = hasTarget(given) ? 2 ** 30 : 2 ** 20 } = given;
  if (method === 'plain' && given.dimension)
    refuse('dimension', 'left out unless the method is quasi-random', given.dimension);
  const dimension = method === 'plain' ? undefined : (given.dimension ?? DEFAULT_DIMENSION);
  const outputs = checkOutputs('observables', given.observables, given.ratios);
  const program = simulationProgram(options, outputs, dimension);
  const task = { method, program, outputs, advice: { subject: 'them' }, range: [0, 1] as const };
  const problem = problemOf(options, given, count, task);
  return { problem, inputs: estimateInputs(given, problem, { observables: outputs.names, method, dimension }) };
}

/** The means of what a WGSL function returns, over independent runs of it. */
export async function sampleMean(device: GPUDevice, options: SampleMeanOptions): Promise<SampleMeanResult> {
  checkDevice(device);
  readOptions('sampleMean', SAMPLE_MEAN_TABLE, options);
  const { saved, seed } = resumeFrom(options);
  const { result, named } = await runProblem(device, options, planSampleMean({ ...options, seed }), saved);
  return { ...result, ...(named && { observables: named }) };
}
