// Independent walkers on a graph of constant rates.
import walker from '../../shaders/kinetic/walker.wgsl';
import type { Finding } from '../analysis/findings.js';
import { checkInteger, checkNumber, refuse } from '../base/checks.js';
import { MonteGpuError } from '../base/errors.js';
import { LIBRARY_ONLY, listOption, numberOption, readOptions, type TableOf } from '../base/options.js';
import { checkList, digest, LOCATION } from '../distributions/ranges.js';
import { aliasTable } from '../distributions/tables.js';
import { constants, using } from '../gpu/link.js';
import { calc } from '../runner/expression.js';
import { checkNames } from '../runner/options.js';
import type { ChainProgram } from '../runner/program.js';
import { byName } from '../runner/result.js';
import type { KineticEstimate } from './averages.js';
import { columnsOf, integerParts, observeCode, type Parts, sumParts } from './columns.js';
import { checkStateGraph, type Edge, type StateGraph, totalRate } from './graph.js';
import { checkTimeline, MAX_RATE_OR_TIME, type TimeOptions, TIMES } from './timeline.js';
import {
  KINETIC_TABLE,
  type KineticModel,
  type KineticOptions,
  type KineticPoint,
  type Kinetics,
  POINT_KEYS,
  runTrajectories,
} from './trajectories.js';
import { unseenStates } from './unseen.js';

/** Options of {@link simulateWalkers}. */
export interface WalkerOptions<Name extends string = string> extends KineticOptions, TimeOptions {
  /** The transitions: up to 2^20 of them, between up to 2^20 states. */
  edges: readonly Edge[];
  /** The state in which all walkers begin, or a weight for each state. The default is state 0. */
  start?: number | ArrayLike<number>;
  /** The length of one unit of displacement along each axis. The default is 1. */
  unit?: readonly number[];
  /** Functions of the state to average, each as its value in every state. */
  observables?: Readonly<Record<Name, ArrayLike<number>>>;
}

/** The walkers at one time. What concerns displacement is there if the edges have one. */
export interface WalkerPoint extends KineticPoint {
  /** The displacement from the start, along the axes that there are. */
  x?: KineticEstimate;
  y?: KineticEstimate;
  z?: KineticEstimate;
  displacementSquared?: KineticEstimate;
  /** The growth of `displacementSquared` since the time before, over 2 × the axes × the time between. */
  diffusion?: KineticEstimate;
}

/** {@link WalkerOptions} as plain data. The edges, and each list over the states, are digests. */
export interface WalkerInputs {
  edges: string;
  start: number | string;
  unit: number[];
  observables: Record<string, string>;
  times: number[];
}

export const WALKER_TABLE = {
  edges: LIBRARY_ONLY,
  start: LIBRARY_ONLY,
  unit: listOption('series', numberOption('the length of a unit of displacement along each axis', { min: 0 })).optional(
    '1',
  ),
  observables: LIBRARY_ONLY,
  times: TIMES,
  ...KINETIC_TABLE,
} satisfies TableOf<WalkerOptions>;

const AXES = ['x', 'y', 'z'] as const;
const SPREAD = ['displacementSquared', 'diffusion'];
/** Twice this many f32 fill half of the largest buffer that every device binds. */
const MAX_SPLIT_VALUES = 2 ** 23;

/** The buffers of shaders/kinetic/walker.wgsl. The first states are the edges of one more row. */
function tablesOf(
  { leaving }: StateGraph,
  first: Required<Edge>[],
  values: number[][],
  unit: number[],
): Record<string, ArrayBufferView> {
  const rows = [...leaving, first];
  const aliases = rows.map((row) =>
    row.length > 0 ? aliasTable({ first: 0, weights: row.map(({ rate }) => rate) }) : Uint32Array.of(31, 0),
  );
  const starts = [0];
  for (const table of aliases) starts.push(starts[starts.length - 1] + table.length / 2 - 1);
  const count = starts[rows.length];
  const totals = leaving.map((row, state) =>
    checkNumber(`the total rate of state ${state}`, totalRate(row), { max: MAX_RATE_OR_TIME }),
  );
  const totalBits = new Uint32Array(Float32Array.from(totals).buffer);

  const [columns, edges] = [new Uint32Array(2 * count), new Uint32Array(4 * count)];
  const labels = new Uint32Array(count + leaving.length * values.length);
  rows.forEach((row, state) => {
    const [start, table] = [starts[state], aliases[state].subarray(2)];
    table.forEach((word, i) => (columns[2 * start + i] = i % 2 ? start + word : word));
    row.forEach(({ to, displacement: [x = 0, y = 0, z = 0] }, i) => {
      edges.set(
        [totalBits[to], starts[to], (x & 0xffff) | (y << 16), (z & 0xffff) | (aliases[to][0] << 16)],
        4 * (start + i),
      );
      labels[start + i] = to;
    });
  });
  const floats = new Float32Array(labels.buffer, 4 * count);
  values.forEach((list, i) => list.forEach((value, state) => (floats[state * values.length + i] = value)));
  const settings = Uint32Array.of(0, 0, 0, starts[leaving.length], aliases[leaving.length][0], 0, 0, 0);
  new Float32Array(settings.buffer).set(unit);
  return {
    rng_walker_columns: columns,
    rng_walker_edges: edges,
    rng_walker_labels: labels,
    rng_walker_settings: settings,
  };
}

/** An observable as the f32 that add up to it: a second keeps the digits that the first cannot, if the table has room. */
function valueParts(values: number[], observables: number): number[][] {
  const rest = values.map((value) => value - Math.fround(value));
  return rest.some(Boolean) && values.length * observables <= MAX_SPLIT_VALUES ? [values, rest] : [values];
}

/** `parts` are those of each of the user's observables. Lengths get their units in doubles. */
function observing(
  names: string[],
  parts: number[][][],
  unit: number[],
): Pick<ChainProgram, 'module' | 'columns' | 'results'> {
  const axes = AXES.slice(0, unit.length);
  let count = 0;
  const recorded: Parts = {
    ...byName(names, (i) => parts[i].map(() => `rng_walker_value(*state, ${count++}u)`)),
    ...byName(axes, (i) => integerParts(`(*state).position[${i}]`)),
    // These two hold the numerator and the denominator of the diffusion constant, until `results` replaces them.
    ...(axes.length > 0 && { displacementSquared: ['growth.x'], diffusion: ['growth.y'] }),
  };
  const code = observeCode(recorded, 'let growth = rng_walker_growth(state);');
  return {
    module: using(walker, { name: 'the columns of a walker', code }, constants({ RNG_WALKER_VALUES: count })),
    columns: columnsOf(recorded),
    results(columns) {
      const sums = sumParts(recorded, columns);
      if (axes.length === 0) return sums;
      const moved = axes.map((axis, i) => calc.product(sums[axis], unit[i]));
      return {
        ...sums,
        ...byName(axes, (i) => moved[i]),
        displacementSquared: calc.sum(...moved.map(calc.square)),
        diffusion: calc.quotient(sums.displacementSquared, calc.product(2 * axes.length, sums.diffusion)),
      };
    },
  };
}

/** Whether the mean displacement is real, and makes more of the mean square than its error. */
function drifts(point: WalkerPoint): boolean {
  const square = point.displacementSquared;
  return AXES.some((axis) => {
    const { mean = 0, error = 0 } = point[axis] ?? {};
    return square !== undefined && Math.abs(mean) > 5 * error && mean ** 2 > square.error;
  });
}

const DRIFT: Finding = {
  code: 'drift',
  problem: 'the walkers drift, and diffusion includes that',
  remedy: 'the sd of x, y and z gives their spread alone',
};

export function walkerModel(options: WalkerOptions): KineticModel<WalkerInputs> {
  readOptions('simulateWalkers', WALKER_TABLE, options);
  const graph = checkStateGraph(options.edges);
  const { states, axes, leaving } = graph;
  const { start = 0, observables = {} } = options;
  const timeline = checkTimeline(options);
  const unit = checkList('unit', options.unit ?? Array(axes).fill(1), { min: 1e-12, max: 1e9 }, axes, axes);
  const weights =
    typeof start === 'number'
      ? Array<number>(states)
          .fill(0)
          .with(checkInteger('start', start, 0, states - 1), 1)
      : checkList('start', start, { min: 0, max: 1e300 }, states, states);
  const first = weights.flatMap((rate, to) => (rate > 0 ? { from: states, to, rate, displacement: [] } : []));
  if (first.length === 0) refuse('start', 'not all 0', weights);
  if (typeof observables !== 'object' || observables === null || Array.isArray(observables))
    refuse('observables', 'an object of names and their values in every state', observables);
  const names = checkNames('observables', Object.keys(observables), [...POINT_KEYS, ...AXES, ...SPREAD], 0);
  const values = names.map((name) => checkList(`the observable ${name}`, observables[name], LOCATION, states, states));
  const parts = values.map((list) => valueParts(list, names.length));
  return {
    program: {
      ...observing(names, parts, unit),
      stateBytes: 80,
      costs: { start: { loops: 0, draws: 4 }, step: { loops: 0 }, observe: { loops: 0 } },
      resources: tablesOf(graph, first, parts.flat(), unit),
      explain: ({ chain }) => new MonteGpuError('limit', `the displacement of replica ${chain} reached 2^30 units`),
    },
    timeline,
    firstRate: first.reduce((max, { to }) => Math.max(max, totalRate(leaving[to])), 0),
    judge: (points, replicas) => [
      ...(drifts(points[points.length - 1]) ? [DRIFT] : []),
      ...unseenStates(
        graph,
        first.map(({ to }) => to),
        byName(names, (i) => values[i]),
        points,
        replicas,
      ),
    ],
    inputs: {
      edges: digest(leaving.flat().flatMap(({ from, to, rate, displacement }) => [from, to, rate, ...displacement])),
      start: typeof start === 'number' ? start : digest(weights),
      unit,
      observables: Object.fromEntries(names.map((name, i) => [name, digest(values[i])])),
      times: timeline.times,
    },
  };
}

/** Lets walkers hop on a graph of rates, and returns their spread and the means of functions of their state at each time. */
export async function simulateWalkers<Name extends string = never>(
  device: GPUDevice,
  options: WalkerOptions<Name>,
): Promise<Kinetics<WalkerPoint & Record<Name, KineticEstimate>, WalkerInputs>> {
  return runTrajectories(device, walkerModel(options as WalkerOptions), options);
}
