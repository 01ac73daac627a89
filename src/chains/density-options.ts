// The options of `sampleDensity`, and all that can be checked of them without a device.
import { checkInteger, refuse } from '../base/checks.js';
import {
  booleanOption,
  codeOption,
  integerOption,
  LIBRARY_ONLY,
  listOption,
  numberOption,
  Option,
  readOptions,
  specOption,
  type TableOf,
} from '../base/options.js';
import { tabulate } from '../base/tabulate.js';
import { checkList, LOCATION, SCALE } from '../distributions/ranges.js';
import { checkNames, MAX_REPLICAS, MAX_SERIES_VALUES, measurementsIn } from '../runner/options.js';
import { UserProgram } from '../runner/user-program.js';
import type { Checksums } from '../user-code/user-code.js';
import { Axis } from './bounds.js';
import { SAMPLING_TABLE, type SamplingInputs, samplingInputs, type SamplingOptions } from './sample.js';

/** Options of {@link sampleDensity}. */
export interface DensityOptions<Name extends string = string> extends SamplingOptions {
  /**
   * WGSL that declares `fn log_density(x: RngPoint) -> f32`, up to a constant, which returns `RNG_IMPOSSIBLE` where the
   * density is 0. `RngPoint` is `array<f32, RNG_DIMENSION>`; `f32` or a vector may stand in its place. It may also declare
   * `fn gradient(x: RngPoint) -> RngPoint`, and `fn observe(x: RngPoint) -> array<f32, N>`; without that the coordinates
   * are observed.
   */
  code: string;
  /** The ends of each of 1 to 256 axes, between which the chains begin at random. Wide ones let R-hat see other modes. */
  start: readonly (readonly [low: number, high: number])[];
  /**
   * For each axis, the ends that it never reaches; an infinite one or `null` is no end. The library adds the Jacobian, so
   * `code` and `start` stay in your own coordinates.
   */
  bounds?: readonly (readonly [low: number | null, high: number | null] | null)[];
  /** The names of what is observed. For the coordinates, the default is `x0`, `x1`, …. */
  observables?: readonly Name[];
  /**
   * The standard deviation of a proposal before the warm-up tunes it, for all axes or for each. The default is a tenth of
   * the width of `start`, or 1 where that is 0. On an axis with bounds it is that of the logarithm or the logit.
   */
  step?: number | readonly number[];
  /**
   * Whether to take Hamiltonian steps, with the code's `gradient`. By default they are taken if it has one that agrees with
   * differences of `log_density`. With `true`, one that is missing or wrong is an error.
   */
  gradient?: boolean;
  /** The acceptance that Hamiltonian steps are tuned to. The default is 0.8; a higher one makes divergences rarer. */
  targetAcceptance?: number;
  /** The probabilities of the quantiles of each observable. The default is 0.05, 0.25, 0.5, 0.75 and 0.95. */
  quantiles?: readonly number[];
  /** How many evenly spaced measurements of each chain the result holds, up to 2^27 values in all. */
  draws?: number;
  /** For many short chains: the number of equal groups whose chains share a start. It gives nested R-hat. */
  superchains?: number;
}

/** What {@link DensityOptions} adds, as plain data. The optional ones are absent at their defaults. */
export interface DensityInputs {
  code: string;
  start: number[][];
  observables: string[];
  step: number[];
  buffers: Checksums;
  bounds?: (number | null)[][];
  /** Present if Hamiltonian steps were taken. */
  gradient?: true;
  targetAcceptance?: number;
  quantiles?: number[];
  draws?: number;
  superchains?: number;
}

export const MAX_AXES = 256;
export const DEFAULT_QUANTILES = [0.05, 0.25, 0.5, 0.75, 0.95];
export const DEFAULT_ACCEPTANCE = 0.8;
const MAX_QUANTILES = 1001;
const PROBABILITY = { above: 0, below: 1 };

/** `planDensity` checks the ends, of which those of `bounds` may be null. */
const endsOption = (help: string): Option => new Option({ type: 'intervals' }, help, LIBRARY_ONLY.check);

export const DENSITY_TABLE = {
  code: codeOption('WGSL that declares log_density, and perhaps gradient and observe'),
  start: endsOption('for each axis, the ends between which chains begin, such as -2:2,0:5'),
  bounds: endsOption('for each axis, the ends that it never reaches, such as -inf:inf,0:inf').optional('none'),
  observables: listOption('list', specOption('the names of the axes, or of what observe returns')).optional(
    'x0, x1, …',
  ),
  step: listOption('series', numberOption('the first size of a proposal, for all axes or for each', SCALE)).optional(
    'a tenth of the width of start',
  ),
  gradient: booleanOption("take Hamiltonian steps, with the code's gradient").optional('if it has a right one'),
  targetAcceptance: numberOption('the acceptance that Hamiltonian steps are tuned to', { min: 0.5, max: 0.999 }).or(
    DEFAULT_ACCEPTANCE,
  ),
  quantiles: listOption('list', numberOption('the probabilities of the quantiles', PROBABILITY)).optional(
    DEFAULT_QUANTILES.join(),
  ),
  draws: integerOption('evenly spaced measurements to keep of each chain', 0, MAX_SERIES_VALUES).or(0),
  superchains: integerOption('groups of chains that share a start, for nested R-hat', 2, MAX_REPLICAS / 2).optional(
    'none',
  ),
  ...SAMPLING_TABLE,
} satisfies TableOf<DensityOptions>;

function checkStart(start: DensityOptions['start']): number[][] {
  if (!Array.isArray(start) || start.length < 1 || start.length > MAX_AXES)
    refuse('start', `a list of 1 to ${MAX_AXES} pairs [low, high]`, start);
  return Array.from(start, (side, axis) => {
    const [low, high] = checkList(`axis ${axis} of start`, side, LOCATION, 2, 2);
    return low <= high ? [low, high] : refuse(`axis ${axis} of start`, '[low, high] in that order', side);
  });
}

function axesOf(start: number[][], bounds: DensityOptions['bounds']): Axis[] {
  const { length } = start;
  if (bounds !== undefined && (!Array.isArray(bounds) || bounds.length !== length))
    refuse('bounds', `a list with a pair [low, high] or null for each of the ${length} axes of start`, bounds);
  return start.map((ends, axis) => new Axis(axis, ends, bounds?.[axis]));
}

export interface DensityPlan {
  user: UserProgram;
  axes: Axis[];
  /** The type that the user's functions take. */
  pointType: string;
  /** A statement that calls `observe`, and an expression for each observable; absent for the coordinates. */
  observed: { call: string; values: string[] } | undefined;
  /** Whether the code has a gradient that the options allow to be used. */
  hasGradient: boolean;
  inputs: DensityInputs & SamplingInputs;
}

/** Checks the options and the signatures in the code. Only `replicas: 'auto'` looks at the device. */
export function planDensity(options: DensityOptions, device?: GPUDevice): DensityPlan {
  const checked = readOptions('sampleDensity', DENSITY_TABLE, options);
  const { gradient, targetAcceptance, draws, superchains } = checked;
  const user = new UserProgram('code', options.code, options.buffers);
  const start = checkStart(options.start);
  const { length: dimensions } = start;
  const axes = axesOf(start, options.bounds ?? undefined);
  const given = options.step ?? axes.map((axis) => axis.step);
  const lone = typeof given === 'number' || given.length === 1;
  const step = checkList('step', lone ? start.flatMap(() => given) : given, SCALE, dimensions, dimensions);

  const pointType = user.definePoint('log_density', dimensions, 'start');
  user.expect('fn log_density(x: RngPoint) -> f32');
  if (gradient) user.expect('fn gradient(x: RngPoint) -> RngPoint');
  const observing = user.find('observe') !== undefined;
  const observables = checkNames(
    'observables',
    options.observables ?? (observing ? undefined : tabulate(dimensions, (i) => `x${i}`)),
  );
  if (!observing && observables.length !== dimensions)
    refuse(
      'observables',
      `a name for each of the ${dimensions} coordinates, since the WGSL declares no observe`,
      observables,
    );
  const observed = observing ? user.observe('x: RngPoint', 'rng_density_point()', observables) : undefined;
  const hasGradient = gradient ?? user.find('gradient') !== undefined;

  const words = Math.max(
    hasGradient ? 4 * dimensions + 28 : dimensions + 5,
    observables.length + 2,
    draws * observables.length,
  );
  const sampling = samplingInputs(checked, device, { words, observables: observables.length });
  const quantiles = checkList('quantiles', options.quantiles ?? DEFAULT_QUANTILES, PROBABILITY, 0, MAX_QUANTILES);
  checkInteger('draws, which are among the measurements of a chain,', draws, 0, measurementsIn(sampling));
  const kept = draws * sampling.replicas * observables.length;
  checkInteger('with draws, the values of all replicas and observables', kept, 0, MAX_SERIES_VALUES);
  if (superchains && (sampling.replicas % superchains !== 0 || sampling.replicas === superchains))
    refuse('superchains', `a divisor of the ${sampling.replicas} replicas that leaves each at least 2`, superchains);

  // A checkpoint is resumed only with equal inputs, so options are recorded only where they differ from their defaults.
  const inputs = {
    ...{ code: options.code, start, observables, step, buffers: user.checksums, ...sampling },
    ...(axes.some(({ bounded }) => bounded) && { bounds: axes.map(({ ends }) => ends) }),
    ...(targetAcceptance !== DEFAULT_ACCEPTANCE && { targetAcceptance }),
    ...(quantiles.join() !== DEFAULT_QUANTILES.join() && { quantiles }),
    ...(draws > 0 && { draws }),
    ...(superchains && { superchains }),
  };
  return { user, axes, pointType, observed, hasGradient, inputs };
}
