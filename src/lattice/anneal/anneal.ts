import { type Finding, roundedUp } from '../../analysis/findings.js';
import { checkBoolean, checkChoice, checkInteger, checkNumber, refuse } from '../../base/checks.js';
import {
  booleanOption,
  choiceOption,
  integerOption,
  numberOption,
  Option,
  readOptions,
  type TableOf,
} from '../../base/options.js';
import type { RandomGenerator } from '../../generators/generator.js';
import { Placement } from '../../generators/placement.js';
import { xoshiro128 } from '../../generators/small-f2.js';
import { checkDevice } from '../../gpu/guard.js';
import { withScope } from '../../gpu/scope.js';
import {
  CHECKPOINT_TABLE,
  type ReplicaInputs,
  type ReplicaOptions,
  REPLICAS,
  STREAM_TABLE,
  streamInputs,
} from '../../runner/options.js';
import { resultOf, type RunResult } from '../../runner/result.js';
import { type CheckpointOptions, checkSameRun, resumeFrom, runWork } from '../../runner/work.js';
import { describeDevice } from '../../gpu/adapter.js';
import { checkGraph, type Graph } from '../geometry/graph.js';
import { GRAPH, type GraphFile } from '../graph-files/parse.js';
import { Annealer, GROUP, groupBytes } from './annealer.js';
import { Landscape } from './landscape.js';
import { layOut, type RowLayout } from './layout.js';
import {
  graphOfMatrix,
  Objective,
  PROBLEM_KINDS,
  type ProblemKind,
  type ProblemSettings,
  type Vartype,
} from './problem.js';
import { Ranking } from './ranking.js';
import { type AnnealProgress, FIRST_LENGTH, Search, type SearchSettings } from './search.js';
import { temperaturesFor } from './temperatures.js';

/** Options of {@link anneal}. */
export interface AnnealOptions
  extends Omit<CheckpointOptions, 'onProgress'>, Omit<ReplicaOptions, 'replicas' | 'generator'> {
  /** Arrays, what `parseGraph` returns, or the rows of a square matrix. Self-loops and the diagonal are linear terms. */
  graph: Graph | readonly ArrayLike<number>[];
  /**
   * `max-cut` maximises the weight of the edges whose ends differ. `qubo` minimises Σ w xᵢxⱼ + Σ h xᵢ, `ising` minimises
   * −Σ w sᵢsⱼ − Σ h sᵢ, and `bqm` minimises Σ w vᵢvⱼ + Σ h vᵢ, as dimod does.
   */
  problem: ProblemKind;
  /** The variables of a `bqm`: ±1, or 0 and 1. The default is what the file declares. */
  vartype?: Vartype;
  /** Whether each edge of a `qubo` or `bqm` stands for two entries of a symmetric matrix. The default is what the file shows. */
  symmetric?: boolean;
  /** How long to search. The default is 10, or 60 with a target. */
  seconds?: number;
  /** Instead of `seconds`: the sweeps of each replica, over all its anneals. With a seed, any device then gives the same result. */
  sweeps?: number;
  /** Ends the search once a value is at least this good. */
  target?: number;
  /** How many distinct states to return, the best included. The default is 10. */
  keep?: number;
  /** Rounded up to a multiple of 32. The default is `auto`, which fills the device, or with `sweeps` 256. */
  replicas?: number | 'auto';
  /** The sweeps of every anneal. By default the first has 32, and later ones follow what is found. */
  restartEvery?: number;
  /** Whether replicas are replaced by better ones of their group of 32 as they cool. The default is true above 4.5 neighbours a vertex. */
  select?: boolean;
  /** The ends of an anneal, in the units of the value. The defaults follow from the weights. */
  startTemperature?: number;
  endTemperature?: number;
  /** The default is `xoshiro128()`. */
  generator?: RandomGenerator;
  /** Ends the search early, with the best so far as its result. An abort of `signal` rejects instead. */
  stop?: AbortSignal;
  /** Called as chunks of the work finish. */
  onProgress?: (progress: AnnealProgress) => void;
}

/** A state, with one number for each vertex in order, and its value. */
export interface Solution {
  value: number;
  state: number[];
}

/** {@link AnnealOptions} as plain data, with every default filled in. */
export interface AnnealInputs extends ProblemSettings, SearchSettings, ReplicaInputs {
  graph: { vertices: number; edges: number; checksum: number };
  keep: number;
}

/** What {@link anneal} returns. Nothing in it shows that no better state exists. */
export interface Annealing extends RunResult<AnnealInputs> {
  /** What was maximised or minimised. */
  formula: string;
  /** `found` of the `anneals` ended at this value, the first of them after `foundAfter` sweeps. */
  best: Solution & { found: number; foundAfter: number };
  /** The next best distinct states that were seen, the better first. */
  others: Solution[];
  /** How many independent anneals there were. With `select`, 32 replicas together make one. */
  anneals: number;
  /** The sweeps that each replica did. */
  sweeps: number;
  /** The option that ended the search. */
  endedBy: 'seconds' | 'sweeps' | 'target' | 'stop';
  /** The name of each vertex, if the file has names. */
  labels?: string[];
}

const DEFAULT_SECONDS = { plain: 10, withTarget: 60 };
/** With fewer neighbours, states differ in small clusters, and combining them gains more than selecting, which makes them alike. */
const MIN_SELECTED_DEGREE = 4.5;
const REPLICAS_WITH_SWEEPS = 256;
/** What `auto` aims at on a GPU. A long anneal is worth more than many short ones, so it is just enough to fill one. */
const AUTO = { threads: 2 ** 15, replicas: 2 ** 16, bytes: 2 ** 27 };
/** A software device gets a group for each core. Node 20 does not say how many there are. */
const CORES = { unknown: 2, max: 16 };
const MAX_THREADS = 2 ** 22;
/** The steps that the host plans in one chunk, should the device be very fast. */
const MAX_CHUNK_STEPS = 2 ** 20;

export const ANNEAL_TABLE = {
  graph: GRAPH,
  problem: choiceOption('what to make of the graph', PROBLEM_KINDS),
  vartype: choiceOption('the variables of a bqm: ±1, or 0 and 1', ['spin', 'binary']).optional('as the file declares'),
  symmetric: booleanOption("count each edge of a qubo or bqm twice, as in Biq Mac's .sparse files").optional(
    'as the file shows',
  ),
  seconds: numberOption('how long to search', { above: 0 }).optional('10, or 60 with a target'),
  sweeps: integerOption(
    'instead of seconds, the sweeps of each replica; a seed then fixes the result',
    1,
    2 ** 48,
  ).optional(),
  target: numberOption('end once a value is at least this good', {}).optional(),
  keep: integerOption('distinct states to return, the best included', 1, 1000).or(10),
  replicas: REPLICAS.optional('auto, or 256 with sweeps'),
  restartEvery: integerOption('the sweeps of every anneal', 1, 2 ** 48).optional('from 32 up, as the problem needs'),
  select: booleanOption('replace replicas by better ones as they cool').optional('above 4.5 neighbours a vertex'),
  startTemperature: numberOption('where an anneal starts', { above: 0 }).optional('from the weights'),
  endTemperature: numberOption('where it ends', { above: 0 }).optional('from the weights'),
  ...STREAM_TABLE,
  generator: STREAM_TABLE.generator.optional('xoshiro128'),
  stop: new Option(undefined, '', (name, value) =>
    value instanceof AbortSignal ? value : refuse(name, 'an AbortSignal', value),
  ).optional(),
  ...CHECKPOINT_TABLE,
} satisfies TableOf<AnnealOptions>;

type Given = ReturnType<typeof readOptions<typeof ANNEAL_TABLE>>;

/** The problem that the options pose, with what the user should know about how it was read. */
function readProblem(given: Given): {
  problem: Objective;
  settings: ProblemSettings;
  doubts: Finding[];
  labels?: string[];
} {
  const kind = given.problem;
  const source = (Array.isArray(given.graph) ? graphOfMatrix('graph', given.graph) : given.graph) as Partial<GraphFile>;
  const graph = checkGraph('graph', source, 'fields');

  const declared = source.vartype && checkChoice('graph.vartype', source.vartype, ['spin', 'binary']);
  const vartype = kind === 'bqm' ? (given.vartype ?? declared) : kind === 'ising' ? 'spin' : 'binary';
  if (!vartype) refuse('vartype', 'spin or binary for a bqm whose file does not declare it', vartype);
  if (given.vartype && given.vartype !== vartype)
    refuse('vartype', `${vartype} for ${kind}, or left out`, given.vartype);
  if (kind === 'bqm' && declared && declared !== vartype)
    refuse('vartype', `${declared}, as the file declares`, vartype);
  const isQuadratic = kind === 'qubo' || kind === 'bqm';
  if (given.symmetric && !isQuadratic) refuse('symmetric', `left out for ${kind}, where each edge counts once`, true);
  const symmetric = isQuadratic && checkBoolean('graph.symmetric', given.symmetric ?? source.symmetric ?? false);
  const settings = { problem: kind, vartype, symmetric, offset: checkNumber('graph.offset', source.offset ?? 0) };

  const doubts: Finding[] = [];
  if (kind === 'max-cut' && graph.fields?.some((field) => field !== 0)) {
    const problem = 'self-loops and fields are never cut, so they do not count';
    doubts.push({
      code: 'uncut-loops',
      problem,
      remedy: 'if they are linear terms, set problem to qubo, ising or bqm',
    });
  }
  if (declared && kind !== 'bqm' && !(kind === 'qubo' && declared === 'binary')) {
    const problem = `the file declares a vartype, as dimod's do, but ${kind} has another formula than dimod`;
    doubts.push({ code: 'other-formula', problem, remedy: 'for that one, set problem to bqm' });
  }
  return { problem: new Objective(graph, settings), settings, doubts, labels: source.labels };
}

function replicasFor(given: Given, layout: RowLayout, device: GPUDevice | undefined): number {
  if (typeof given.replicas === 'number') return GROUP * Math.ceil(given.replicas / GROUP);
  const cores = Math.min(globalThis.navigator?.hardwareConcurrency ?? CORES.unknown, CORES.max);
  const onHardware = Math.min(AUTO.replicas, (GROUP * AUTO.threads) / layout.lanes);
  const filling = device && describeDevice(device).software ? GROUP * cores : onHardware;
  const wanted = given.sweeps && !given.replicas ? REPLICAS_WITH_SWEEPS : filling;
  return Math.min(wanted, GROUP * Math.max(1, Math.floor(AUTO.bytes / groupBytes(layout))));
}

export interface AnnealPlan extends ReturnType<typeof readProblem> {
  landscape: Landscape;
  layout: RowLayout;
  /** Without a device, `auto` is the number of replicas for a GPU. */
  on(device?: GPUDevice): { inputs: AnnealInputs; placement: Placement };
}

/** Checks the options and does all that needs no device. */
export function planAnnealing(options: AnnealOptions): AnnealPlan {
  const given = readOptions('anneal', ANNEAL_TABLE, options);
  const { sweeps, target, keep, restartEvery, firstStream } = given;
  if (sweeps && given.seconds) refuse('seconds', 'left out when sweeps is given', given.seconds);
  const seconds = sweeps
    ? undefined
    : (given.seconds ?? DEFAULT_SECONDS[target === undefined ? 'plain' : 'withTarget']);
  const read = readProblem(given);
  const landscape = new Landscape(read.problem);
  const layout = layOut(landscape);
  const { hot, cold } = temperaturesFor(landscape);
  const startTemperature = given.startTemperature ?? Math.max(hot, given.endTemperature ?? 0);
  const endTemperature = checkNumber('endTemperature', given.endTemperature ?? Math.min(cold, startTemperature), {
    max: startTemperature,
  });
  const { vertices, from } = read.problem.graph;
  const graph = { vertices, edges: from.length, checksum: read.problem.checksum() };
  const select = given.select ?? 2 * from.length > MIN_SELECTED_DEGREE * vertices;
  const { saved, seed } = resumeFrom(options);

  const on: AnnealPlan['on'] = (device) => {
    const kept = typeof given.replicas === 'number' ? undefined : saved?.inputs.replicas;
    const replicas = checkInteger(
      'replicas of this graph',
      kept ?? replicasFor(given, layout, device),
      1,
      (GROUP * MAX_THREADS) / layout.lanes,
    );
    const streams = Math.ceil(replicas / GROUP) * layout.lanes;
    const placement = new Placement({ generator: options.generator ?? xoshiro128(), seed, streams, firstStream });
    const search = { sweeps, seconds, target, restartEvery, select, startTemperature, endTemperature };
    const inputs = { ...read.settings, graph, ...search, keep, replicas, ...streamInputs(placement) };
    checkSameRun(saved, { inputs, keptColumns: 0 });
    return { inputs, placement };
  };
  return { ...read, landscape, layout, on };
}

function findingsOf({ layout, doubts }: AnnealPlan, { at, settings, ranking }: Search): Finding[] {
  const findings = [...doubts];
  const { target, sweeps, seconds = 0, endTemperature } = settings;
  if (target !== undefined && at.ended && at.ended !== 'target') {
    findings.push({
      code: 'target-missed',
      problem: `the target ${target} was not reached, and the best value is ${ranking.states[0].value}`,
      remedy: `if any state is that good, try ${sweeps ? `${4 * sweeps} sweeps` : `${4 * seconds} seconds`}`,
    });
  }
  if (at.ended === 'seconds' && at.sweeps < FIRST_LENGTH) {
    findings.push({
      code: 'no-time',
      problem: `after setting up there was time for only ${at.sweeps} sweeps, which is a quench rather than an anneal`,
      remedy: `allow ${roundedUp(10 * at.seconds)} seconds or more`,
    });
  }
  if (!layout.exact && layout.unit > endTemperature / 4) {
    findings.push({
      code: 'coarse-weights',
      problem: `the search rounds weights to multiples of ${layout.unit.toPrecision(2)}, which blurs the small ones, though the values are exact`,
      remedy: `make the largest weights, such as penalties, ${Math.ceil((4 * layout.unit) / endTemperature)} times smaller`,
    });
  }
  return findings;
}

/** Runs a plan. `options` are those that it was made from, perhaps with other callbacks and signals. */
export function runAnnealing(
  device: GPUDevice,
  plan: AnnealPlan,
  options: AnnealOptions,
  started = performance.now(),
): Promise<Annealing> {
  const { problem, landscape, layout, labels } = plan;
  const { inputs, placement } = plan.on(device);
  const { saved } = resumeFrom(options);
  return withScope(device, async (scope) => {
    const annealer = await Annealer.open(scope, layout, placement, saved?.blocks, options.signal);
    const ranking = new Ranking(problem, landscape, inputs.keep);
    const search = new Search(annealer, ranking, problem, inputs, started, options.stop);
    if (saved) search.restore(saved);
    await runWork(search, options, { inputs, keptColumns: 0 }, Math.ceil(MAX_CHUNK_STEPS / layout.loops.length));
    await search.wrapUp();
    const [best, ...others] = ranking.states.map(({ value, spins }) => ({
      value,
      state: Array.from(problem.stateOf(spins)),
    }));
    return {
      formula: problem.formula,
      best: { ...best, found: ranking.found, foundAfter: ranking.foundAfter },
      others,
      anneals: search.at.anneals,
      sweeps: search.at.sweeps,
      endedBy: search.at.ended ?? 'stop',
      ...(labels && { labels }),
      ...resultOf(device, inputs, findingsOf(plan, search)),
    };
  });
}

/**
 * Searches for the best state of a max-cut, QUBO or Ising problem by simulated annealing of many replicas.
 *
 * @example
 * const graph = { from: [0, 1, 2], to: [1, 2, 0], weights: [1, 2, 3] };
 * const { best } = await anneal(device, { graph, problem: 'max-cut', sweeps: 100 }); // best.value is 5
 */
export async function anneal(device: GPUDevice, options: AnnealOptions): Promise<Annealing> {
  const started = performance.now();
  checkDevice(device);
  return runAnnealing(device, planAnnealing(options), options, started);
}
