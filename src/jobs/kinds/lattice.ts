// A task is one call of `simulate`.
import { dataOption } from '../../base/options.js';
import { flatEstimates, type Point } from '../../lattice/point.js';
import { planSimulation, simulate, SIMULATE_TABLE, type SimulateOptions } from '../../lattice/simulate.js';
import { checkModel } from '../../lattice/spins/model.js';
import { discreteModel, type DiscreteModelOptions } from '../../lattice/spins/own-discrete.js';
import { samplesApart } from '../averages.js';
import { defineKind } from '../kind.js';
import { namingFile } from '../wgsl/program.js';
import { pointsOutcome } from './outcomes.js';

const { model: MODEL } = SIMULATE_TABLE;

/** The options of a command or a job, whose `model` may also be the tables of a discrete one. */
export const LATTICE_RUN_TABLE = {
  ...SIMULATE_TABLE,
  model: dataOption(`${MODEL.help}; or the tables of discrete`, undefined, MODEL),
};

export const withModel = (options: SimulateOptions): SimulateOptions =>
  typeof options.model === 'object' && !('couplings' in options.model && typeof options.model.couplings === 'function')
    ? { ...options, model: discreteModel(options.model as unknown as DiscreteModelOptions) }
    : options;

/** The temperature of a beta, as it was given if it was. */
export const temperatureOf = (beta: number, { temperature }: Pick<SimulateOptions, 'temperature'>): number =>
  [temperature ?? []].flat().find((given) => 1 / given === beta) ?? 1 / beta;

/** The lists of a point that are functions of something, and what that is. */
const CURVES = { correlation: 'distance', overlapDistribution: 'q' };

export const lattice = defineKind<SimulateOptions>({
  table: LATTICE_RUN_TABLE,
  released: ['model', 'size', 'update', 'start', 'replicas', 'warmup', 'sweeps', 'measureEvery', 'series', 'beta'],
  axis: 'beta',
  otherAxis: 'temperature',
  spareAxes: ['siteDilution', 'bondDilution'],
  curves: CURVES,
  flatten: (point) =>
    flatEstimates({ ...point, correlation: undefined, overlapDistribution: undefined } as unknown as Point),
  plan(options, given) {
    const { inputs, design, kept } = namingFile(given.code).plan(() => planSimulation(withModel(options)));
    const { model, size, update, start, replicas, warmup, sweeps, measureEvery, beta, streams, samples } = inputs;
    const { sites } = design.geometry;
    const { siteDilution, bondDilution, randomBonds, randomFields, firstSample } = inputs;
    const { disorder } = checkModel('model', withModel(options).model);
    return {
      settings: {
        model,
        ...(!inputs.graph && { size }),
        ...{ update, start, replicas, warmup, sweeps, measureEvery, series: kept > 0 },
        ...(options.temperature === undefined && { beta }),
      },
      streams,
      points: beta.length,
      work: sites * (design.model.allPairs ? sites : 1) * design.geometry.replicas * (warmup + sweeps),
      // Each sample has its moments, and about as many results.
      kept: kept + 2 * (samples ?? 0) * beta.length * design.columns.length,
      ...((disorder ?? siteDilution ?? bondDilution ?? randomBonds ?? randomFields) && {
        firstSample: firstSample ?? disorder?.sample ?? 0,
      }),
    };
  },
  async run(device, options, given) {
    const result = await namingFile(given.code).run(() => simulate(device, withModel(options)));
    const points = result.points.map((point) =>
      options.temperature === undefined ? point : { ...point, temperature: temperatureOf(point.beta, options) },
    );
    return options.samples ? samplesApart({ ...result, points }) : pointsOutcome({ ...result, points });
  },
});
