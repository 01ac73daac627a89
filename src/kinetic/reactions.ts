// Reaction networks with mass-action or saturating rates. Only numbers go into the shader, never the user's names.
import massAction from '../../shaders/kinetic/mass-action.wgsl';
import saturationShader from '../../shaders/kinetic/saturation.wgsl';
import { checkInteger, checkNumber, refuse } from '../base/checks.js';
import { MonteGpuError } from '../base/errors.js';
import { LIBRARY_ONLY, readOptions, type TableOf } from '../base/options.js';
import { tabulate } from '../base/tabulate.js';
import { digest } from '../distributions/ranges.js';
import { checkNames } from '../runner/options.js';
import type { ChainFailure } from '../runner/program.js';
import { byName } from '../runner/result.js';
import { RNG_PARAMETER } from '../user-code/user-code.js';
import type { KineticEstimate } from './averages.js';
import { BAD_RATE, channelList } from './channel-list.js';
import { integerParts, observeCode, type Parts, summedColumns } from './columns.js';
import { judgeReactions } from './held-reactions.js';
import { activityOf, type OneWayReaction, type Reaction, readNetwork } from './network.js';
import { unseenReactions } from './unseen.js';
import {
  checkTimeline,
  MAX_RATE_OR_TIME,
  middleOf,
  type Timeline,
  type TimeOptions,
  TIMES,
  type TimeStepOptions,
} from './timeline.js';
import {
  KINETIC_TABLE,
  type KineticModel,
  type KineticOptions,
  type KineticPoint,
  type Kinetics,
  POINT_KEYS,
  runTrajectories,
} from './trajectories.js';

/** Options of {@link simulateReactions}. */
export interface ReactionOptions<Species extends string = string> extends KineticOptions, TimeOptions, TimeStepOptions {
  /** Up to 256 species, each with its count at time 0. Counts must stay below 2^30. */
  species: Readonly<Record<Species, number>>;
  /** The reactions of the network, up to 256. One with `<->` counts as two. */
  reactions: readonly Reaction[];
}

/** {@link ReactionOptions} as plain data. A rate that depends on time is a digest of its values. */
export interface ReactionInputs {
  species: Record<string, number>;
  reactions: { equation: string; rate: number | string; reverseRate?: number | string; law?: string }[];
  times: number[];
  timeStep?: number;
}

const REACTION_TABLE = {
  species: LIBRARY_ONLY,
  reactions: LIBRARY_ONLY,
  times: TIMES,
  timeStep: LIBRARY_ONLY,
  ...KINETIC_TABLE,
} satisfies TableOf<ReactionOptions>;

const MAX_COUNT = 2 ** 30 - 1;
const MAX_TABULATED = 2 ** 24;
/** The cause of a count beyond `MAX_COUNT`. */
const TOO_MANY = 4;
/** Devices may take a smaller f32 as 0. */
const MIN_NORMAL = 2 ** -126;
/** `RNG_WIDE_SHIFT` in shaders/kinetic/mass-action.wgsl. No reaction has 2 to this power sets of reactants. */
const RATE_SHIFT = 240;

/** The rate of a reaction in each interval, or its only one. */
function ratesOf({ name: reaction, rate }: OneWayReaction, { intervals }: Timeline): number[] {
  const [name, bounds] = [`the rate of ${reaction}`, { min: 0, max: MAX_RATE_OR_TIME }];
  if (typeof rate !== 'function') return [checkNumber(name, rate, bounds)];
  return intervals.map(middleOf).map((time) => checkNumber(`${name} at time ${time}`, rate(time), bounds));
}

/** Whether some product of a constant and counts, in whatever order a compiler takes them, could leave the range of f32. */
function needsWideProduct({ orders, saturation }: OneWayReaction, rates: number[]): boolean {
  const order = orders.reduce((sum, count) => sum + count);
  const sets = (MAX_COUNT + 1) ** order;
  // The binomial's divisors may be taken before its counts.
  const outside = (rate: number): boolean => rate > 0 && (rate < 24 * MIN_NORMAL || rate * sets > 2 ** 127);
  return order > 4 || (order > 0 && (saturation !== undefined || rates.some(outside)));
}

/** A rate constant as `rng_wide_constant` reads it. */
const storedWide = (rate: number): number => (rate < MIN_NORMAL ? -rate * 2 ** RATE_SHIFT : rate);

/** The factor of a saturating law, if the reaction has one, and a 0 where a substrate is too scarce for one event. */
function saturationFactors({ saturation, needs }: OneWayReaction, reaction: number): string[] {
  if (!saturation) return [];
  const { species, power } = saturation;
  const law = `saturations[${reaction >> 1}].${reaction & 1 ? 'zw' : 'xy'}`;
  const factor = `${power === 1 ? 'rng_michaelis_menten' : 'rng_hill'}(state[${species}], ${law})`;
  return needs[species] > 1 ? [factor, `f32(state[${species}] >= ${needs[species]})`] : [factor];
}

/** `constants` are expressions for the rates, and `wide` says which need the products of mass-action.wgsl. */
function shaderOf(equations: OneWayReaction[], constants: string[], wide: boolean[], recorded: Parts): string {
  const species = Object.keys(recorded).length;
  const state = 'state: ptr<function, RngKineticState>';
  const rates = equations.map((equation, reaction) => {
    // A binomial coefficient, as factors that are 0 before any is negative.
    const sets = equation.orders.flatMap((count, i) =>
      tabulate(count, (k) => `(f32(max(state[${i}] - ${k}, 0)) * ${1 / (k + 1)})`),
    );
    const factors = [...sets, ...saturationFactors(equation, reaction)];
    const product = wide[reaction]
      ? `rng_wide_value(${factors.reduce((rest, factor) => `rng_wide_times(${rest}, ${factor})`, `rng_wide_constant(${constants[reaction]})`)})`
      : [constants[reaction], ...factors].join(' * ');
    return `rng_channel_checked(${reaction}u, ${product})`;
  });
  const changes = tabulate(species, (i) => {
    const terms = equations.flatMap(({ changes }, reaction) =>
      changes[i] ? `select(0, ${changes[i]}, channel == ${reaction}u)` : [],
    );
    if (terms.length === 0) return '';
    const check = `rng_chain_require((*state)[${i}] <= ${MAX_COUNT}, ${TOO_MANY}u, ${i}u, 0.0);`;
    return `${terms.map((term) => `(*state)[${i}] += ${term};`).join(' ')} ${check}`;
  });
  return [
    `alias RngKineticState = array<i32, ${species}>;`,
    `@group(0) @binding(0) var<uniform> constant_rates: array<vec4f, ${Math.ceil(equations.length / 4)}>;`,
    '@group(0) @binding(1) var<storage> varying_rates: array<f32>;',
    '@group(0) @binding(2) var<storage> first_counts: RngKineticState;',
    equations.some(({ saturation }) => saturation)
      ? `@group(0) @binding(3) var<uniform> saturations: array<vec4f, ${Math.ceil(equations.length / 2)}>;`
      : '',
    `fn rng_kinetic_start(${state}, substep: u32, ${RNG_PARAMETER}) -> bool { *state = first_counts; return true; }`,
    // This replaces the library's own sum, which would compile a switch over all reactions for each of them.
    'fn rng_channel_sum(state: RngKineticState, interval: u32, time: f32) -> f32 {',
    'var sum = 0.0;',
    ...rates.map((rate, i) => `rng_channel_rates[${i}] = ${rate}; sum += rng_channel_rates[${i}];`),
    'return sum; }',
    `fn rng_channel_fire(${state}, channel: u32, word: u32, ${RNG_PARAMETER}) { ${changes.join('\n')} }`,
    observeCode(recorded),
  ].join('\n');
}

export function reactionModel(options: ReactionOptions): KineticModel<ReactionInputs> {
  readOptions('simulateReactions', REACTION_TABLE, options);
  const { species, reactions, timeStep } = options;
  if (typeof species !== 'object' || species === null || Array.isArray(species))
    refuse('species', 'an object of names and counts, such as { A: 100, B: 0 }', species);
  const names = checkNames('species', Object.keys(species), POINT_KEYS);
  const counts = names.map((name) => checkInteger(`the count of ${name}`, species[name], 0, MAX_COUNT));
  const network = readNetwork(reactions, names);
  const equations = network.flat();
  const varying = equations.flatMap(({ rate }, i) => (typeof rate === 'function' ? i : []));
  const timeline = checkTimeline(options, varying.length > 0 ? `the rate of ${equations[varying[0]].name}` : undefined);
  const { length } = timeline.intervals;
  checkInteger('the intervals times the rates that depend on time', length * varying.length, 0, MAX_TABULATED);
  const rates = equations.map((reaction) => ratesOf(reaction, timeline));
  const constants = rates.map((_, i) =>
    varying.includes(i)
      ? `varying_rates[${varying.length}u * interval + ${varying.indexOf(i)}u]`
      : `constant_rates[${i >> 2}][${i & 3}]`,
  );
  const wide = equations.map((equation, i) => needsWideProduct(equation, rates[i]));
  const stored = rates.map((list, i) => (wide[i] ? list.map(storedWide) : list));
  const table = new Float32Array(Math.max(1, length * varying.length));
  varying.forEach((reaction, i) =>
    stored[reaction].forEach((rate, interval) => (table[interval * varying.length + i] = rate)),
  );

  const { modules, step } = channelList(equations.length);
  const explain = ({ cause, detail }: ChainFailure): MonteGpuError =>
    new MonteGpuError(
      'limit',
      cause === BAD_RATE
        ? `the rate of ${equations[detail].name}, times its sets of reactants, passed 1e30`
        : `the count of ${names[detail]} reached 2^30`,
    );
  const recorded = byName(names, (i) => integerParts(`(*state)[${i}]`));
  const held = equations.map((equation, i) => ({ ...equation, held: rates[i] }));
  const first = byName(names, (i) => counts[i]);
  const firstRates = equations.map(
    (equation, i) => activityOf(equation, counts) * rates[i].reduce((a, b) => Math.max(a, b)),
  );
  const spelled = (equation: OneWayReaction): number | string =>
    typeof equation.rate === 'number' ? equation.rate : digest(rates[equations.indexOf(equation)]);
  return {
    program: {
      module: {
        name: 'reactions',
        code: shaderOf(equations, constants, wide, recorded),
        needs: [...modules, massAction, saturationShader],
      },
      ...summedColumns(recorded),
      stateBytes: 32 + 8 * Math.floor(names.length / 2),
      costs: { start: { loops: names.length }, step, observe: { loops: 0 } },
      resources: {
        constant_rates: Float32Array.from(stored, ([rate]) => rate),
        varying_rates: table,
        saturations: Float32Array.from(
          equations.flatMap(({ saturation }) => [saturation?.half ?? 0, saturation?.power ?? 0]),
        ),
        first_counts: Int32Array.from(counts),
      },
      explain,
    },
    timeline,
    firstRate: firstRates.reduce((sum, rate) => sum + rate),
    judge: (points, replicas) => [
      ...judgeReactions(held, first, timeline, points, replicas),
      ...unseenReactions(held, first, timeline, points, replicas),
    ],
    inputs: {
      species: { ...species },
      reactions: network.map(([forward, reverse], i) => ({
        equation: reactions[i].equation,
        rate: spelled(forward),
        ...(reverse && { reverseRate: spelled(reverse) }),
        ...(forward.saturation && { law: reactions[i].law }),
      })),
      times: timeline.times,
      ...(varying.length > 0 && { timeStep }),
    },
  };
}

/** Simulates a well-stirred reaction network, and returns the mean count of each species at each time. */
export async function simulateReactions<Species extends string>(
  device: GPUDevice,
  options: ReactionOptions<Species>,
): Promise<Kinetics<KineticPoint & Record<Species, KineticEstimate>, ReactionInputs>> {
  return runTrajectories(device, reactionModel(options), options);
}
