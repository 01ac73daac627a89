// A task is one call of `simulate`.
import { flatEstimates, type Point } from '../../lattice/point.js';
import { planSimulation, simulate, type SimulateOptions } from '../../lattice/simulate.js';
import { checkModel } from '../../lattice/spins/model.js';
import { samplesApart } from '../averages.js';
import { fileNameOf } from '../files.js';
import { defineKind } from '../kind.js';
import { LATTICE_RUN_TABLE, temperatureOf, withModel } from '../lattice-options.js';
import { namingFile } from '../wgsl/naming.js';
import { pointsOutcome } from './outcomes.js';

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
    const { inputs, design, kept } = namingFile(fileNameOf(given.code)).plan(() => planSimulation(withModel(options)));
    const { model, size, update, start, replicas, warmup, sweeps, measureEvery, beta, streams, samples } = inputs;
    const { sites } = design.geometry;
    // A population has its betas one after another. Its steps between them are not known beforehand.
    const stops = inputs.population ? beta.length : 1;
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
      work: sites * (design.model.allPairs ? sites : 1) * design.geometry.replicas * (warmup + sweeps * stops),
      // Each sample has its moments, and about as many results.
      kept: kept + 2 * (samples ?? 0) * beta.length * design.columns.length,
      ...((disorder ?? siteDilution ?? bondDilution ?? randomBonds ?? randomFields) && {
        firstSample: firstSample ?? disorder?.sample ?? 0,
      }),
    };
  },
  async run(device, options, given) {
    const result = await namingFile(fileNameOf(given.code)).run(() => simulate(device, withModel(options)));
    const points = result.points.map((point) =>
      options.temperature === undefined ? point : { ...point, temperature: temperatureOf(point.beta, options) },
    );
    return options.samples ? samplesApart({ ...result, points }) : pointsOutcome({ ...result, points });
  },
});
