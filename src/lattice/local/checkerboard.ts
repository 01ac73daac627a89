// Updates of one colour at a time: heat bath, Metropolis and over-relaxation.
import otherState from '../../../shaders/lattice/local/other-state.wgsl';
import overRelaxation from '../../../shaders/lattice/local/over-relaxation.wgsl';
import pottsBath from '../../../shaders/lattice/local/potts-bath.wgsl';
import vectorBath from '../../../shaders/lattice/local/vector-bath.wgsl';
import vectorMetropolis from '../../../shaders/lattice/local/vector-metropolis.wgsl';
import withField from '../../../shaders/lattice/local/with-field.wgsl';
import withoutField from '../../../shaders/lattice/local/without-field.wgsl';
import { floatBits } from '../../base/words.js';
import { constants, using, type WgslModule } from '../../gpu/link.js';
import { adlerSweep, fieldBathSweep, fieldMetropolisSweep } from '../fields/sweeps.js';
import type { Couplings } from '../models.js';
import { PackedStorage } from '../storage/packed.js';
import type { Plan } from '../update.js';
import { ergodicChance, glauberChance, metropolisChance, moveTable, threshold } from './chances.js';
import { depthFor, type LocalSweep, type Rule } from './lanes.js';

/** The rounds for the trailing bits of a cell's spins: 1.3 on average, and more than 6 once in 10^9 cells. */
const TRAILING_ROUNDS = 4;
/** Of the XY heat bath's rejection. */
const TRIES = 16;
/** The most cells in an item. */
const LONGEST_SPAN = 16;

function multiSpinSweep(plan: Plan, { rows, plane }: PackedStorage, bath: boolean): LocalSweep {
  const { dimension } = plan.geometry;
  const accept = bath ? glauberChance : ergodicChance;
  const depth = depthFor(plan, plane);
  let span = Math.min(depth, LONGEST_SPAN);
  while (rows % span !== 0) span--;
  const shape = constants({ SPAN: span });
  /** Twice the bonds that a flip mends, less those that it breaks. */
  const gainWith = (broken: number): number => 4 * (broken - dimension);
  return {
    phases: 2,
    items: plane / span,
    lanes: Math.ceil(plane / span / Math.ceil(depth / span)),
    loops: span * (1 + TRAILING_ROUNDS),
    draws: span * (8 + TRAILING_ROUNDS),
    rules: [
      {
        suits: (couplings) => couplings.every(({ field }) => field === 0),
        module: using(withoutField, shape),
        table: ({ bond }) => [
          ...[0, 1, 2, 3].map((broken) => threshold(accept(Math.abs(bond) * gainWith(broken), 0))),
          ...[bath || bond === 0, bond < 0, false, false].map((set) => (set ? 0xffffffff : 0)),
        ],
      },
      {
        module: using(withField, shape),
        table: ({ bond, field }) =>
          Array.from({ length: 16 }, (_, i) => threshold(accept(bond * gainWith(i % 8), (i < 8 ? 2 : -2) * field))),
      },
    ],
  };
}

/** `perItem` is the number of sites along x in an item. */
function plainSweep(plan: Plan, perItem: number, rule: Rule, draws: number): LocalSweep {
  const { size, sites, bipartite } = plan.geometry;
  const items = (Math.ceil(size[0] / perItem) * sites) / size[0];
  const lanes = Math.ceil(items / depthFor(plan, items));
  return { phases: bipartite ? 2 : 3, items, lanes, loops: draws, draws, rules: [rule] };
}

function vectorSweep(plan: Plan, module: WgslModule, draws: number): LocalSweep {
  const table = ({ bond, field }: Couplings): number[] => {
    // About half of these Metropolis steps pass in an ordered lattice, whatever the temperature.
    const pull = 2 * plan.geometry.dimension * bond + Math.abs(field);
    const reach = Math.min(1, plan.model.components === 2 ? 1 / Math.sqrt(pull) : 1.5 / pull);
    return [bond, field, reach, 0].map(floatBits);
  };
  return plainSweep(plan, 2, { module, table }, draws);
}

export function heatBathSweep(plan: Plan): LocalSweep {
  const { model, storage } = plan;
  if (storage instanceof PackedStorage) return multiSpinSweep(plan, storage, true);
  if (model.kind === 'scalar') return fieldBathSweep(plan);
  if (model.kind === 'vector') return vectorSweep(plan, using(vectorBath, constants({ TRIES })), TRIES / 2);
  const [module, accept] = model.states === 2 ? [otherState, glauberChance] : [pottsBath, metropolisChance];
  return plainSweep(plan, 4, { module, table: moveTable(plan, accept) }, 1);
}

export function metropolisSweep(plan: Plan): LocalSweep {
  const { model, storage } = plan;
  if (storage instanceof PackedStorage) return multiSpinSweep(plan, storage, false);
  if (model.kind === 'scalar') return fieldMetropolisSweep(plan);
  if (model.kind === 'vector') return vectorSweep(plan, vectorMetropolis, 1);
  const table = moveTable(plan, model.states === 2 ? ergodicChance : metropolisChance);
  return plainSweep(plan, 4, { module: otherState, table }, 1);
}

export const overRelaxationSweep = (plan: Plan, omega?: number): LocalSweep =>
  plan.model.kind === 'scalar' ? adlerSweep(plan, omega) : vectorSweep(plan, overRelaxation, 0);
