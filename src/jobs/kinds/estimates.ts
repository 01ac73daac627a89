// A task is one call of `integrate` or of `sampleMean`, on a user's WGSL.
import { refuse } from '../../base/checks.js';
import { intervalsOption } from '../../base/options.js';
import { type Integral, integrate, INTEGRATE_TABLE, planIntegral } from '../../integrate/integrate.js';
import { planSampleMean, SAMPLE_MEAN_TABLE, sampleMean, type SampleMeanResult } from '../../integrate/mean.js';
import type { MeanAndError } from '../../integrate/outputs.js';
import { defineKind, type Kind } from '../kind.js';
import { DIMENSION, prepare, PROGRAM_TABLE, type ProgramCall, type ProgramSettings } from '../wgsl/program.js';

export type EstimateOutcome = Integral | SampleMeanResult;

export type EstimateCall = ProgramCall<{ inputs: EstimateOutcome['inputs'] }, EstimateOutcome>;

const RANGE = intervalsOption('for hit-or-miss: bounds that the integrand never leaves').optional('0:1');

export const INTEGRAL_CALL: EstimateCall = {
  table: {
    ...PROGRAM_TABLE,
    ...INTEGRATE_TABLE,
    box: intervalsOption('the ends of each axis, or of all; they may be -inf and inf'),
    dimension: DIMENSION,
    range: RANGE,
  },
  optionsOf({ box, dimension, range, ...rest }, program) {
    const [bounds, ...more] = range === undefined ? [] : (RANGE.check('range', range) ?? []);
    if (more.length > 0) refuse('range', 'one pair [low, high]', range);
    return { ...rest, range: bounds, box: program.axesOf('box', box, dimension, ['integrand', 'log_integrand']) };
  },
  plan: planIntegral,
  run: integrate,
};

export const MEAN_CALL: EstimateCall = {
  table: { ...PROGRAM_TABLE, ...SAMPLE_MEAN_TABLE },
  optionsOf: (settings) => settings,
  plan: planSampleMean,
  run: sampleMean,
};

/** The values of a result and their ratios, by name. `lone` names a value that has no name. */
export function estimatesIn(result: EstimateOutcome, lone: string): Record<string, MeanAndError> {
  const { mean, error, ratios, integrals, observables } = result as Integral & SampleMeanResult;
  return { ...(integrals ?? observables ?? { [lone]: { mean, error } }), ...ratios };
}

const kindOf = (call: EstimateCall, lone: string, own: readonly string[]): Kind =>
  defineKind<ProgramSettings>({
    table: call.table,
    released: ['code', 'data', ...own, 'method', 'constants', 'count'],
    axis: 'count',
    plan(options, given, files) {
      const { method, count, streams, ...rest } = prepare(call, options, given.code, files).plan().inputs;
      const box = 'box' in rest ? rest.box : undefined;
      const settings = { code: given.code, ...(box && { box }), method, count };
      return { settings, streams, points: 1, work: count * (box?.length ?? 1), kept: 0 };
    },
    async run(device, options, given, files) {
      const result = await prepare(call, options, given.code, files).run(device);
      const { count, covariance, inputs, warnings, version } = result;
      const points = [estimatesIn(result, lone)];
      return { inputs, points, count, covariance, warnings, version, device: result.device, series: [] };
    },
  });

export const integral = kindOf(INTEGRAL_CALL, 'integral', ['box']);

export const mean = kindOf(MEAN_CALL, 'mean', []);
