import { refuse } from '../base/checks.js';
import {
  choiceOption,
  integerOption,
  listOption,
  numberOption,
  Option,
  readOptions,
  type TableOf,
} from '../base/options.js';
import { checkDevice } from '../gpu/guard.js';
import { resumeFrom } from '../runner/work.js';
import { checkBox, checkInterval, type Interval, MAX_DIMENSIONS, MAX_WIDE_DIMENSIONS } from './box.js';
import { type IntegrationMethod, METHODS } from './methods.js';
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
import { integralProgram } from './program.js';
import { type EstimateResult, runProblem } from './run.js';
import { WARMUP_KERNEL, WARMUP_TABLE, warmupSizes } from './vegas/plan.js';

/** Options of {@link integrate}. */
export interface IntegrateOptions extends EstimateOptions {
  /**
   * WGSL that declares `fn integrand(x: RngPoint) -> f32`. `RngPoint` is `array<f32, RNG_DIMENSION>`; `f32` or a vector
   * may stand in its place. For importance sampling it also declares `fn propose(rng: ptr<function, Rng>) -> RngPoint`
   * and that law's normalised `fn density(x: RngPoint) -> f32`. Where f32 would underflow, declare `log_integrand` and
   * `log_density` in their place; an optional `integrand_factor` then multiplies the integrand, and may be negative.
   */
  code: string;
  /** The ends of each axis, which may be infinite. There are 1 to 64 axes, or up to 1,024 for `plain` and `quasi-random`. */
  box: readonly (readonly [low: number, high: number])[];
  /** Names for up to 64 integrands, which `integrand` or `integrand_factor` then returns as a vector or an array. */
  integrands?: readonly string[];
  /** The default is `plain`. */
  method?: IntegrationMethod;
  /** Evaluations of the integrand, at least 128; the default is 2^24. With a target it is the cap, by default 2^30. */
  count?: number;
  /** For hit-or-miss: bounds that the integrand never leaves. The default is [0, 1]. */
  range?: readonly [low: number, high: number];
  /**
   * For VEGAS: the most evaluations, out of `count`, that adapt the grid to the first integrand. The default is a quarter of
   * `count`, up to 2^22, or up to 2^20 with a target.
   */
  warmup?: number;
  /** For VEGAS: up to 100 iterations share the warm-up, with 256 to 2^19 points each. The default is 16, or more for more axes. */
  iterations?: number;
}

/** {@link IntegrateOptions} as plain data. Infinite ends are text, since JSON cannot hold them. */
export interface IntegralInputs extends EstimateInputs {
  box: (number | string)[][];
  integrands?: string[];
  method: IntegrationMethod;
  range?: readonly number[];
  warmup?: number;
  iterations?: number;
}

/** The outcome of {@link integrate}. */
export interface Integral extends EstimateResult<IntegralInputs> {
  /** With `integrands`: the integral of each, by name. */
  integrals?: Record<string, MeanAndError>;
  /** For VEGAS: what each iteration of the warm-up made of the first integral. They are not part of the estimate. */
  iterations?: MeanAndError[];
}

/** Reads infinite ends as `inputs` and jobs spell them. `checkBox` judges all else. */
const withInfinities = (value: unknown, depth = 2): unknown =>
  Array.isArray(value) && depth > 0
    ? value.map((item) => withInfinities(item, depth - 1))
    : value === 'Infinity' || value === '-Infinity'
      ? Number(value)
      : value;

export const INTEGRATE_TABLE = {
  box: new Option({ type: 'intervals' }, 'the ends of each axis, such as 0:1,-inf:inf', (_, box) =>
    withInfinities(box),
  ),
  integrands: namesOption('names for the values that the integrand returns'),
  method: choiceOption('how points are chosen', Object.keys(METHODS) as IntegrationMethod[]).or('plain'),
  count: integerOption('evaluations of the integrand', 128).optional('2^24, or 2^30 with a target'),
  range: listOption('vector', numberOption('for hit-or-miss: the least and the greatest value', {})).optional(
    '0 and 1',
  ),
  ...WARMUP_TABLE,
  ...ESTIMATE_TABLE,
} satisfies TableOf<IntegrateOptions>;

/** The method to which each of these options belongs. */
const OWNERS = { range: 'hit-or-miss', warmup: 'vegas', iterations: 'vegas' } as const;

/** What a warning of a peak advises, where the usual advice has been taken already. */
const FOR_PEAKS: Partial<Record<IntegrationMethod, string>> = {
  vegas: 'more iterations and a longer warmup',
  importance: 'a proposal closer to the integrand or the method vegas',
};

/** Checks the options, and touches no device. */
export function planIntegral(options: IntegrateOptions): { problem: Problem; inputs: IntegralInputs } {
  const given = readOptions('integrate', INTEGRATE_TABLE, options);
  const { method, count = hasTarget(given) ? 2 ** 30 : 2 ** 24 } = given;
  const mayBeWide = method === 'plain' || method === 'quasi-random';
  const box = checkBox(
    given.box as Interval[],
    method === 'importance',
    mayBeWide ? MAX_WIDE_DIMENSIONS : MAX_DIMENSIONS,
  );
  for (const [name, owner] of Object.entries(OWNERS)) {
    const value = given[name as keyof typeof OWNERS];
    if (method !== owner && value) refuse(name, `left out unless the method is ${owner}`, value);
  }
  const range = checkInterval('range', options.range ?? [0, 1]);
  const outputs = checkOutputs('integrands', given.integrands, given.ratios);
  const program = integralProgram(options, method, box, outputs);
  const sizes = method === 'vegas' ? warmupSizes(given, count, hasTarget(given), box.sides.length) : undefined;
  const warmup = sizes && { ...sizes, program: integralProgram(options, method, box, outputs, WARMUP_KERNEL) };
  const forPeaks = program.looped ? undefined : (FOR_PEAKS[method] ?? 'the method vegas or importance sampling');
  const advice = { subject: 'the integrand', forPeaks };
  const problem = problemOf(options, given, count, { method, program, outputs, advice, box, range, warmup });
  const inputs = estimateInputs(given, problem, {
    box: box.sides.map((side) => side.map((end) => (Number.isFinite(end) ? end : String(end)))),
    integrands: outputs.names,
    method,
    range: method === 'hit-or-miss' ? range : undefined,
    warmup: sizes?.warmup,
    iterations: sizes?.iterations,
  });
  return { problem, inputs };
}

/** Integrates a WGSL function over a box. The result depends on the options, and on the device's rounding, alone. */
export async function integrate(device: GPUDevice, options: IntegrateOptions): Promise<Integral> {
  checkDevice(device);
  readOptions('integrate', INTEGRATE_TABLE, options);
  const { saved, seed } = resumeFrom(options);
  const { result, named, iterations } = await runProblem(device, options, planIntegral({ ...options, seed }), saved);
  return { ...result, ...(named && { integrals: named }), ...(iterations && { iterations }) };
}
