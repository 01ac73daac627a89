import { parseModel } from '../../src/lattice/index.ts';
import { Lattice } from '../../src/lattice/lattice.ts';
import { startEngine } from '../../src/lattice/open.ts';
import { designLattice } from '../../src/lattice/settings.ts';
import { device, own } from '../support/device.js';

/** Options with a fixed seed, and the model given by its name. */
export const optionsFor = ({ model = 'ising', ...options }) => ({
  seed: 1,
  beta: 0.4,
  ...options,
  model: parseModel(model),
});

export const storageOf = (options) => designLattice(optionsFor(options)).storage.kind;

/** Like `createLattice`, but it compiles no kernel for a retune, and `stepwise` can turn off the resident kernels. */
export async function open({ stepwise, ...options }, on = device) {
  return own(new Lattice(await startEngine(on, designLattice(optionsFor(options)), { retunable: false, stepwise })));
}

/** The values of one beta, from those of all. */
export const ofBeta = (values, index, replicas) => values.subarray(index * replicas, (index + 1) * replicas);
