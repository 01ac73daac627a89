// What Ising and Potts spins share: a byte for each site, tables of chances, and exact sums.
import otherState from '../../../shaders/lattice/local/other-state.wgsl';
import pottsBath from '../../../shaders/lattice/local/potts-bath.wgsl';
import byteSums from '../../../shaders/lattice/measure/bytes.wgsl';
import bytes from '../../../shaders/lattice/storage/bytes.wgsl';
import { refuse } from '../../base/checks.js';
import { ergodicChance, glauberChance, metropolisChance, moveTable } from '../local/chances.js';
import { plainSweep } from '../local/checkerboard.js';
import { compositionFor, kawasakiSweep } from '../local/kawasaki.js';
import { type LocalSweep, localUpdate } from '../local/lanes.js';
import { sequentialSweep } from '../local/serial.js';
import { waveSums } from '../measure.js';
import type { GridSums, ModelBase, Plan, SpinModel } from './model.js';

/** One colour at a time. The heat bath of two states is a flip with Glauber's chance. */
export function byteSweep(plan: Plan, bath: boolean): LocalSweep {
  const [two, many] = bath ? [glauberChance, metropolisChance] : [ergodicChance, metropolisChance];
  const binary = plan.model.states === 2;
  return plainSweep(
    plan,
    4,
    {
      module: bath && !binary ? pottsBath : otherState,
      table: moveTable(plan, binary ? two : many),
      sharesWords: true,
    },
    1,
  );
}

/** The parts of every model whose spins take the values 0 to `states` − 1. */
export function discreteSpins(states: number): Pick<SpinModel, 'states' | 'module' | 'toStored' | 'updates'> {
  return {
    states,
    module: bytes,
    toStored: (spins) =>
      Uint8Array.from(spins, (spin, site) =>
        Number.isInteger(spin) && spin >= 0 && spin < states
          ? spin
          : refuse(`spin ${site}`, `an integer from 0 to ${states - 1}`, spin),
      ),
    updates: {
      'heat-bath': (plan) => localUpdate(plan, byteSweep(plan, true)),
      metropolis: (plan) => localUpdate(plan, byteSweep(plan, false)),
      sequential: (plan) => localUpdate(plan, sequentialSweep(plan)),
      kawasaki: (plan, { density }) => ({
        ...localUpdate(plan, kawasakiSweep(plan)),
        composition: compositionFor(plan, density),
      }),
    },
  };
}

/** Starts with every state equally likely, or with all spins in the state `ordered`. */
export const uniformStates =
  (states: number, ordered: number): ModelBase['start'] =>
  (values, words) => {
    for (let i = 0; i < values.length; i++) values[i] = words ? Math.floor((words() / 2 ** 32) * states) : ordered;
  };

/** State k as the unit vector at the angle 2πk / `states`. */
export const planeVectors = (states: number): number[][] =>
  Array.from({ length: states }, (_, k) => [Math.cos, Math.sin].map((f) => f((2 * Math.PI * k) / states)));

/** The sums of spins in bytes. `directions` is how many states count as plane vectors, in the magnetization. */
export const discreteSums = (plan: Plan, directions: number): GridSums =>
  waveSums(plan, byteSums, plan.storage.groupWords, directions);
