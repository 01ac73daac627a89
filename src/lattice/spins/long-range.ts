// Unit vectors in the plane with a coupling between every pair of sites.
import longRangeSums from '../../../shaders/lattice/long-range/measure.wgsl';
import { checkOptions, refuse } from '../../base/checks.js';
import { toSpec } from '../../base/spec.js';
import { constants, using } from '../../gpu/link.js';
import type { Grid } from '../geometry/grid.js';
import { NO_OMEGA } from '../graph/vectors.js';
import { boxWithin, stripLength } from '../long-range/box.js';
import { FILTERS } from '../long-range/filters.js';
import { longRangeUpdate } from '../long-range/sweeps.js';
import { dipolarTensors, ownTensors, type Tensors } from '../long-range/tensors.js';
import { waveSums } from '../measure.js';
import type { Update } from '../update.js';
import {
  type FieldOptions,
  type GridSums,
  type LocalOptions,
  MAX_STRENGTH,
  type Model,
  pairEnergy,
  type Plan,
  type SpinModel,
} from './model.js';
import { unitVectors } from './vectors.js';

/** The loop iterations of one dispatch that sums the bonds, which keeps it short of a GPU's watchdog. */
const MAX_LOOPS = 2 ** 25;

function sumsWith(tensors: Tensors, plan: Plan): GridSums {
  const { geometry } = plan;
  const box = boxWithin(geometry, tensors, Infinity);
  const each = Math.ceil(geometry.size[0] / stripLength(geometry)) * (geometry.sites / geometry.size[0]);
  const sums = waveSums(plan, using(longRangeSums, constants(box.constants)), each * box.loops, 0);
  const max = 64 * Math.min(2 ** 15, Math.ceil(MAX_LOOPS / box.loops / 64));
  return { ...sums, tables: { ...sums.tables, box_table: box.words }, parts: { each, max } };
}

/** `digest` says whether the name must tell these couplings from others. */
function longRangeModel(owner: string, field: number, tensorsOn: (grid: Grid) => Tensors, digest: boolean): SpinModel {
  const model: SpinModel = {
    ...unitVectors(owner, 2, { field }),
    tunable: 'field',
    allPairs: true,
    clusters: undefined,
    onGraph: () => 'its couplings are its own, between all the sites of a periodic lattice',
    turnsFreely: () => false,
    defaultUpdate: 'metropolis+over-relaxation:repeat=10',
    unsupported: 'it knows only nearest neighbours; use metropolis, clock, stochastic-cutoff or tomita',
  };
  const on = (grid: Grid): SpinModel => {
    const tensors = tensorsOn(grid);
    const moves = (plan: Plan, { far }: LocalOptions): Update | string =>
      longRangeUpdate(plan, tensors, { mirrors: false, far });
    return {
      ...model,
      ...pairEnergy(owner, field, tensors.unit),
      name: toSpec(owner, { field, couplings: digest ? tensors.digest : undefined }),
      structure: `${owner} ${tensors.digest}`,
      updates: {
        ...Object.fromEntries(['metropolis', ...Object.keys(FILTERS)].map((name) => [name, moves])),
        'over-relaxation': (plan, { omega, far }) =>
          omega === undefined ? longRangeUpdate(plan, tensors, { mirrors: true, far }) : NO_OMEGA,
      },
      sums: (plan) => sumsWith(tensors, plan),
    };
  };
  return { ...model, on };
}

/**
 * Dipoles in the plane of a triangular lattice with two equal sides, of up to 256. A pair has the energy
 * (σ·σ′ − 3 (σ·r)(σ′·r) / r²) / r³, summed over all periodic images, and a spin has −field σ_x.
 */
export function dipolar(options: FieldOptions = {}): Model {
  checkOptions('dipolar', options, ['field']);
  const { field = 0 } = options;
  return longRangeModel('dipolar', field, dipolarTensors, false);
}

/** Options of {@link longRange}. */
export interface LongRangeOptions extends FieldOptions {
  /**
   * The tensor D between a site and the one at `offset` from it, as [[xx, xy], [yx, yy]] or as a number that multiplies the
   * identity. It is asked for every offset but zero, with steps of at most half their side either way. Opposite offsets must
   * give each other's transposes.
   */
  coupling: (offset: number[], size: number[]) => number | readonly (readonly number[])[];
}

/** Unit vectors in the plane, on up to 65,536 sites, with energy −Σ σ·D·σ′ over all pairs − field Σ σ_x. */
export function longRange(options: LongRangeOptions): Model {
  checkOptions('longRange', options, ['coupling', 'field']);
  const { coupling, field = 0 } = options;
  if (typeof coupling !== 'function') refuse('coupling of longRange', 'a function of the offset', coupling);
  return longRangeModel('long-range', field, (geometry) => ownTensors(geometry, coupling, MAX_STRENGTH), true);
}
