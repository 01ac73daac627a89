// What the command `simulate` and the kind `lattice` add to the library's options.
import { dataOption } from '../base/options.js';
import { SIMULATE_TABLE, type SimulateOptions } from '../lattice/simulate.js';
import { discreteModel, type DiscreteModelOptions } from '../lattice/spins/own-discrete.js';

const { model: MODEL } = SIMULATE_TABLE;

/** The options of a command or a job, whose `model` may also be the tables of a discrete one. */
export const LATTICE_RUN_TABLE = {
  ...SIMULATE_TABLE,
  model: dataOption(`${MODEL.help}; or the tables of discrete`, undefined, MODEL),
};

/** Turns any such tables into a model. */
export const withModel = (options: SimulateOptions): SimulateOptions =>
  typeof options.model === 'object' && !('couplings' in options.model && typeof options.model.couplings === 'function')
    ? { ...options, model: discreteModel(options.model as unknown as DiscreteModelOptions) }
    : options;

/** The temperature of a beta, as it was given if it was. */
export const temperatureOf = (beta: number, { temperature }: Pick<SimulateOptions, 'temperature'>): number =>
  [temperature ?? []].flat().find((given) => 1 / given === beta) ?? 1 / beta;
