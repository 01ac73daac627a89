// A task is one call of `sampleDensity`, on a user's WGSL.
import { intervalsOption } from '../../base/options.js';
import { type DensityChains, sampleDensity } from '../../chains/density.js';
import { DENSITY_TABLE, type DensityPlan, planDensity } from '../../chains/density-options.js';
import { measurementsIn } from '../../runner/options.js';
import { defineKind, type SeriesArray } from '../kind.js';
import { DIMENSION, prepare, PROGRAM_TABLE, type ProgramCall, type ProgramSettings } from '../wgsl/program.js';

const FUNCTIONS = ['log_density'];
const START = [[-2, 2]];

export const POSTERIOR_CALL: ProgramCall<DensityPlan, DensityChains> = {
  table: {
    ...PROGRAM_TABLE,
    ...DENSITY_TABLE,
    start: intervalsOption('the ends between which chains begin, for each axis or for all').optional('-2:2'),
    bounds: intervalsOption('the ends that are never reached, for each axis or for all, such as :,0:inf').optional(
      'none',
    ),
    dimension: DIMENSION,
  },
  optionsOf({ start = START, bounds, dimension, observables, ...rest }, program) {
    const named = program.find('observe') ? undefined : (observables ?? program.membersOf(FUNCTIONS));
    // Any list with an item for each axis says how many there are.
    const listed = [start, bounds, named].find((list) => Array.isArray(list) && list.length > 1) as
      unknown[] | undefined;
    const axesOf = (name: string, ranges: unknown) =>
      program.axesOf(name, ranges, dimension, FUNCTIONS, listed?.length);
    return {
      ...rest,
      start: axesOf('start', start),
      bounds: bounds === undefined ? undefined : axesOf('bounds', bounds),
      observables: observables ?? named,
    };
  },
  plan: planDensity,
  run: sampleDensity,
};

/** One array by chain, measurement and observable, which is how ArviZ takes draws. */
export function byChain(name: string, kept: Record<string, Float64Array[]>): SeriesArray {
  const columns = Object.values(kept);
  const shape = [columns[0].length, columns[0][0].length, columns.length];
  const values = new Float64Array(shape[0] * shape[1] * shape[2]);
  columns.forEach((chains, column) =>
    chains.forEach((own, chain) =>
      own.forEach((value, i) => (values[(chain * shape[1] + i) * shape[2] + column] = value)),
    ),
  );
  return { name, shape, values };
}

export const posterior = defineKind<ProgramSettings>({
  table: POSTERIOR_CALL.table,
  released: ['code', 'data', 'start', 'replicas', 'stepsPerSweep', 'warmup', 'measureEvery', 'constants', 'sweeps'],
  axis: 'sweeps',
  detailed: true,
  plan(options, given, files) {
    const { inputs } = prepare(POSTERIOR_CALL, options, given.code, files).plan();
    const { start, replicas, stepsPerSweep, warmup, sweeps, measureEvery, observables, draws = 0 } = inputs;
    return {
      settings: { code: given.code, start, replicas, stepsPerSweep, warmup, measureEvery, sweeps },
      streams: replicas,
      points: 1,
      work: replicas * stepsPerSweep * (warmup + sweeps) * start.length,
      kept: replicas * observables.length * (draws + (options.series ? measurementsIn(inputs) : 0)),
    };
  },
  async run(device, options, given, files) {
    const { observables, series, draws, ...rest } = await prepare(POSTERIOR_CALL, options, given.code, files).run(
      device,
    );
    const arrays = Object.entries({ series, draws }).flatMap(([name, kept]) => (kept ? byChain(name, kept) : []));
    return { ...rest, points: [observables], series: arrays };
  },
});
