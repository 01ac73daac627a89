// Sweeps that update one colour of the lattice at a time.
import measuredPhase from '../../../shaders/lattice/local/measured-phase.wgsl';
import multiSpin from '../../../shaders/lattice/local/multi-spin.wgsl';
import withField from '../../../shaders/lattice/local/with-field.wgsl';
import withoutField from '../../../shaders/lattice/local/without-field.wgsl';
import { constants, using } from '../../gpu/link.js';
import type { Plan } from '../spins/model.js';
import type { PackedStorage } from '../storage/packed.js';
import { ergodicChance, glauberChance, threshold } from './chances.js';
import { depthFor, type LocalSweep, type Rule } from './lanes.js';

/** The rounds for the trailing bits of a cell's spins: 1.3 on average, and more than 6 once in 10^9 cells. */
export const TRAILING_ROUNDS = 4;

/** An item of work holds at most this many cells. */
const LONGEST_SPAN = 16;

/** The rules of shaders/lattice/local/sliced-uniforms.wgsl, for sites with at most six `neighbours`. */
export function slicedRules(neighbours: number, bath: boolean): LocalSweep['rules'] {
  const accept = bath ? glauberChance : ergodicChance;
  /** The change in the sum of pairs when a spin with `broken` unsatisfied bonds flips. */
  const gainWith = (broken: number): number => 4 * broken - 2 * neighbours;
  const symmetric: LocalSweep['rules'][number] = {
    suits: (couplings) => couplings.every(({ field }) => field === 0),
    module: withoutField,
    table: ({ bond }) => [
      ...[0, 1, 2, 3].map((broken) => threshold(accept(Math.abs(bond) * gainWith(broken), 0))),
      ...[bath || bond === 0, bond < 0, false, false].map((set) => (set ? 0xffffffff : 0)),
    ],
  };
  const general: Rule = {
    module: withField,
    table: ({ bond, field }) =>
      Array.from({ length: 16 }, (_, i) => threshold(accept(bond * gainWith(i % 8), (i < 8 ? 2 : -2) * field))),
  };
  return neighbours === 4 || neighbours === 6 ? [symmetric, general] : [general];
}

export function multiSpinSweep(
  plan: Plan,
  { rows, plane, replicasPerGroup }: PackedStorage,
  bath: boolean,
): LocalSweep {
  const depth = depthFor(plan, plane);
  let span = Math.min(depth, LONGEST_SPAN);
  while (rows % span !== 0) span--;
  const shape = constants({ SPAN: span });
  return {
    phases: 2,
    items: plane / span,
    lanes: Math.ceil(plane / span / Math.ceil(depth / span)),
    loops: span * (1 + TRAILING_ROUNDS),
    draws: span * (8 + TRAILING_ROUNDS),
    ...(replicasPerGroup === 1 && { measured: { main: measuredPhase, loops: span } }),
    rules: slicedRules(2 * plan.geometry.dimension, bath).map((rule) => ({
      ...rule,
      module: using(multiSpin, rule.module, shape),
    })),
  };
}

/** A sweep with `items` in each colour, each of which takes at most `draws` draws of four words. */
export function colourSweep(plan: Plan, items: number, rule: Rule, draws: number): LocalSweep {
  const lanes = Math.ceil(items / depthFor(plan, items));
  return { phases: plan.geometry.bipartite ? 2 : 3, items, lanes, loops: draws, draws, rules: [rule] };
}

/** The same, where an item is `perItem` neighbouring sites along x. */
export function plainSweep(plan: Plan, perItem: number, rule: Rule, draws: number): LocalSweep {
  const { size, sites } = plan.geometry;
  return colourSweep(plan, (Math.ceil(size[0] / perItem) * sites) / size[0], rule, draws);
}
