// Runs the trajectories of any model, as chains whose sweeps end at the observation times.
import trajectory from '../../shaders/kinetic/trajectory.wgsl';
import { MANY_REPLICAS } from '../analysis/analyze-series.js';
import type { Finding } from '../analysis/findings.js';
import { type TableOf, valuesOf } from '../base/options.js';
import { tabulate } from '../base/tabulate.js';
import { spellList } from '../distributions/ranges.js';
import { using } from '../gpu/link.js';
import {
  CHECKPOINT_TABLE,
  keptValues,
  type ReplicaInputs,
  type ReplicaOptions,
  REPLICAS,
  SERIES,
  STREAM_TABLE,
  streamInputs,
} from '../runner/options.js';
import { type ChainProgram, MAX_STATE_BYTES } from '../runner/program.js';
import { chainFootprint, replicasFor } from '../runner/replicas.js';
import { byName, type RunResult } from '../runner/result.js';
import { planProgram, runProgram } from '../runner/run.js';
import type { CheckpointOptions } from '../runner/work.js';
import { Averages, type KineticEstimate } from './averages.js';
import { columnsOf, observablesOf, type Parts, sumParts } from './columns.js';
import { intervalTable, type Timeline } from './timeline.js';

/** Options of every kinetic simulation. Progress counts observation times, and checkpoints fall on them. */
export interface KineticOptions extends ReplicaOptions, CheckpointOptions {
  /** Independent trajectories, up to 2^20. The default is 4096. `auto` takes as many as fill the device. */
  replicas?: number | 'auto';
  /** Whether the result also holds every value of every trajectory, up to 2^27 in all. */
  series?: boolean;
}

export const KINETIC_TABLE = {
  replicas: REPLICAS.or(4096),
  series: SERIES,
  ...STREAM_TABLE,
  ...CHECKPOINT_TABLE,
} satisfies TableOf<KineticOptions>;

/** What every model reports at an observation time. */
export interface KineticPoint {
  time: number;
  /** The number of events since time 0. */
  events: KineticEstimate;
  /** The share of trajectories that had no event since the time before. */
  frozen: KineticEstimate;
  /** The time of the latest event, or 0. Once all trajectories are absorbed or frozen, it is the time that they took. */
  lastEvent: KineticEstimate;
}

export const observedAt = (point: KineticPoint, name: string): KineticEstimate =>
  (point as KineticPoint & Record<string, KineticEstimate>)[name];

/** The outcome of a kinetic simulation. */
export interface Kinetics<Point extends KineticPoint = KineticPoint, Inputs = object> extends RunResult<
  Inputs & ReplicaInputs
> {
  /** One for each observation time. */
  points: Point[];
  /** With the option `series`: each observable, by replica and time. */
  series?: Record<string, Float64Array[]>;
}

/** The columns that every model has, from `rng_kinetic_common`. */
const COMMON: Parts = {
  events: ['shared_by_all.x', 'shared_by_all.y'],
  frozen: ['shared_by_all.z'],
  lastEvent: ['shared_by_all.w'],
};
const COMMON_COLUMNS = Object.keys(COMMON);
/** Every point has these keys, so no observable may be named like one. */
export const POINT_KEYS = ['time', ...COMMON_COLUMNS];

const BURST = 64;
/** In an interval of fewer first waits than this, the clock resolves 2^-36 of one. */
const LONG_INTERVAL = 2 ** 24;

/**
 * A model, checked. Its program declares, in place of what a `ChainProgram` does:
 * - `RngKineticState`
 * - `fn rng_kinetic_start(state: ptr<function, RngKineticState>, substep: u32, rng: ptr<function, Rng>) -> bool`
 * - `fn rng_kinetic_total(state: RngKineticState, interval: u32, time: f32) -> f32`, the rate of all events
 * - `fn rng_kinetic_jump(state: ptr<function, RngKineticState>, total: f32, words: vec3u, rng: ptr<function, Rng>) -> bool`,
 *   which gets uniform words, and returns whether anything happened
 * - `fn rng_kinetic_observe(state: ptr<function, RngKineticState>) -> array<f32, N>`, if it has columns
 */
export interface KineticModel<Inputs> {
  program: ChainProgram;
  timeline: Timeline;
  /** A bound on the total rate before the first event, if one is known. It may spare the cost of dating early events. */
  firstRate?: number;
  /** Plain data that fixes the model. */
  inputs: Inputs;
  /** Reasons of its own to distrust the points. */
  judge?(points: KineticPoint[], replicas: number): Finding[] | Promise<Finding[]>;
}

function programOf({ program, timeline, firstRate = Infinity }: KineticModel<unknown>): ChainProgram {
  const { module, columns, results, costs, resources } = program;
  const values = [...tabulate(columns.length, (i) => `own[${i}]`), ...Object.values(COMMON).flat()];
  const code = [
    `const RNG_KINETIC_ALL_OBSERVED = ${timeline.intervals.length === timeline.times.length};`,
    `const RNG_KINETIC_LONG = ${timeline.intervals.some(({ duration }) => duration * firstRate > LONG_INTERVAL)};`,
    'fn rng_chain_observe(chain: ptr<function, RngChain>) -> array<f32, RNG_CHAIN_COLUMNS> {',
    'var state = (*chain).state;',
    columns.length > 0 ? 'let own = rng_kinetic_observe(&state);' : '',
    '(*chain).state = state;',
    'let shared_by_all = rng_kinetic_common(chain);',
    `return array(${values.join()}); }`,
  ];
  return {
    ...program,
    module: using(module, trajectory, { name: 'the columns of a trajectory', code: code.join('\n') }),
    columns: [...columns, ...columnsOf(COMMON)],
    results: (recorded) => ({
      ...(results?.(recorded) ?? byName(columns, (column) => recorded[column])),
      ...sumParts(COMMON, recorded.slice(columns.length)),
    }),
    costs: { ...costs, step: { loops: costs.step.loops, draws: 4 + (costs.step.draws ?? 0) } },
    burst: BURST,
    resources: { ...resources, rng_kinetic_intervals: intervalTable(timeline) },
  };
}

/** The size of a run, which needs no device. `kept` counts the values of its series. */
export function sizeOf(
  { program, timeline }: KineticModel<unknown>,
  options: KineticOptions,
  device?: GPUDevice,
): { replicas: number; series: boolean; kept: number } {
  const { replicas: given, series } = valuesOf(KINETIC_TABLE, options);
  const each = timeline.times.length * (program.columns.length + COMMON_COLUMNS.length);
  const words = Math.max(program.words ?? 0, (program.stateBytes ?? MAX_STATE_BYTES) / 4);
  const replicas = replicasFor(options, given, device, chainFootprint(words, series ? each : 0));
  const values = replicas * timeline.times.length * (observablesOf(program).length + COMMON_COLUMNS.length);
  return { replicas, series, kept: keptValues(series, values) };
}

function findingsOf(averages: Averages, { program, timeline }: KineticModel<unknown>, replicas: number): Finding[] {
  if (replicas < MANY_REPLICAS) {
    const problem = `the errors come from the scatter of the replicas, and ${MANY_REPLICAS} are needed to trust them`;
    return [{ code: 'few-replicas', problem, evidence: { replicas } }];
  }
  const remedy = `run ${10 * replicas} of them, if need be in several runs`;
  const lopsided = { code: 'heavy-tails', problem: 'one replica makes most of the error', remedy };
  return observablesOf(program).flatMap((name, column) =>
    timeline.times.flatMap((time, i): Finding[] =>
      averages.lopsided(i, column) ? [{ ...lopsided, quantities: [name], at: ['time', time] }] : [],
    ),
  );
}

export async function runTrajectories<Point extends KineticPoint, Inputs extends object>(
  device: GPUDevice,
  model: KineticModel<Inputs>,
  options: KineticOptions,
): Promise<Kinetics<Point, Inputs>> {
  const { times } = model.timeline;
  const { replicas, series } = sizeOf(model, options, device);
  const program = programOf(model);
  const columns = observablesOf(program);
  // To the runner, each observation time ends a sweep. This hides the `measureEvery` of cooling, which the times imply.
  const identity = { ...model.inputs, times: spellList(times), warmup: 0, sweeps: times.length, measureEvery: 1 };
  const plan = planProgram(identity, options, { replicas, keptColumns: series ? columns.length : 0 });
  const result = await runProgram(device, plan, options, {
    program,
    Sums: Averages,
    async conclude(averages, findings) {
      const points = times.map(
        (time, i) => ({ time, ...byName(columns, (column) => averages.estimate(i, column)) }) as Point,
      );
      for (const finding of findingsOf(averages, model, replicas)) findings.push(finding);
      for (const finding of (await model.judge?.(points, replicas)) ?? []) findings.push(finding);
      return { points, ...(series && { series: byName(columns, (column) => averages.series(column)) }) };
    },
  });
  return { ...result, inputs: { ...model.inputs, replicas, ...streamInputs(plan.placement) } };
}
