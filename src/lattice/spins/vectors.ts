// Unit vectors: the XY, Heisenberg and O(n) models.
import embedding from '../../../shaders/lattice/clusters/vector-embedding.wgsl';
import xyLevels from '../../../shaders/lattice/fields/xy-levels.wgsl';
import overRelaxation from '../../../shaders/lattice/local/over-relaxation.wgsl';
import vectorBath from '../../../shaders/lattice/local/vector-bath.wgsl';
import vectorMetropolis from '../../../shaders/lattice/local/vector-metropolis.wgsl';
import localVectors from '../../../shaders/lattice/local/vectors.wgsl';
import vectorSums from '../../../shaders/lattice/measure/vectors.wgsl';
import vectors from '../../../shaders/lattice/storage/vectors.wgsl';
import { checkInteger, checkOptions, refuse } from '../../base/checks.js';
import { toSpec } from '../../base/spec.js';
import { floatBits } from '../../base/words.js';
import { constants, using, type WgslModule } from '../../gpu/link.js';
import { KEEPS_ENERGY, NO_OMEGA, VECTOR_TRIES, vectorsOnGraph } from '../graph/vectors.js';
import { plainSweep } from '../local/checkerboard.js';
import { type LocalSweep, localUpdate } from '../local/lanes.js';
import { NO_FAR_BONDS } from '../long-range/filters.js';
import { waveSums } from '../measure.js';
import {
  type Couplings,
  type FieldOptions,
  type Model,
  type ModelBase,
  pairEnergy,
  type Plan,
  type SpinModel,
  type StoredSpins,
} from './model.js';

/** How far from 1 the length of a vector may be; it is then normalized. */
const LENGTH_TOLERANCE = 1e-3;

function normalized(spins: ArrayLike<number>, components: number): Float32Array {
  const values = new Float32Array(spins.length);
  for (let at = 0; at < spins.length; at += components) {
    const vector = Array.from({ length: components }, (_, i) => spins[at + i]);
    const length = Math.hypot(...vector);
    if (!(Math.abs(length - 1) <= LENGTH_TOLERANCE)) refuse(`spin ${at / components}`, 'a vector of length 1', vector);
    // What `read` gave goes back bit for bit.
    values.set(Math.abs(length - 1) < 1e-6 ? vector : vector.map((value) => value / length), at);
  }
  return values;
}

function vectorSweep(plan: Plan, module: WgslModule, draws: number): LocalSweep {
  const table = ({ bond, field }: Couplings): number[] => {
    // About half of these Metropolis steps are accepted in an ordered lattice, whatever the temperature.
    const pull = 2 * plan.geometry.bondsPerSite * bond + Math.abs(field);
    const reach = Math.min(1, plan.model.components === 2 ? 1 / Math.sqrt(pull) : 1.5 / pull);
    return [bond, field, reach, 0].map(floatBits);
  };
  return plainSweep(plan, 2, { module: using(localVectors, module), table }, draws);
}

const bathSweep = (plan: Plan): LocalSweep =>
  vectorSweep(plan, using(vectorBath, constants({ TRIES: VECTOR_TRIES })), VECTOR_TRIES / 2);

/** On the sphere in four dimensions, the square length of two components is uniform, and so is the angle of each pair. */
function startInFour(values: StoredSpins, words: () => number): void {
  for (let i = 0; i < values.length; i += 4) {
    const [share, first, second] = [words(), words(), words()].map((word) => word / 2 ** 32);
    const halves = [
      [1 - share, first],
      [share, second],
    ];
    values.set(
      halves.flatMap(([square, turn]) => [Math.cos, Math.sin].map((f) => Math.sqrt(square) * f(2 * Math.PI * turn))),
      i,
    );
  }
}

/** What all models of unit vectors have, but for their names. A cold start points along `axis`. */
export function vectorSpins(
  owner: string,
  components: number,
  field: number,
  axis = 0,
): Omit<ModelBase, 'name' | 'structure'> {
  return {
    ...pairEnergy(owner, field),
    states: 0,
    components,
    toStored: (spins) => normalized(spins, components),
    start(values, words) {
      if (!words) return values.forEach((_, i) => (values[i] = Number(i % components === axis)));
      if (components === 4) return startInFour(values, words);
      for (let i = 0; i < values.length; i += components) {
        const [angle, height] = [2 * Math.PI * (words() / 2 ** 32), components === 3 ? 2 * (words() / 2 ** 32) - 1 : 0];
        values[i] = Math.sqrt(1 - height ** 2) * Math.cos(angle);
        values[i + 1] = Math.sqrt(1 - height ** 2) * Math.sin(angle);
        if (components === 3) values[i + 2] = height;
      }
    },
  };
}

export function unitVectors(owner: string, components: number, options: FieldOptions): SpinModel {
  checkOptions(owner, options, ['field']);
  const { field = 0 } = options;
  const model: SpinModel = {
    ...vectorSpins(owner, components, field),
    name: toSpec(owner, { field }),
    structure: owner,
    turnsFreely: (siteFields) => field === 0 && !siteFields,
    onGraph: () => vectorsOnGraph(model),
    module: using(vectors, { name: 'spin', code: `alias Spin = vec${components}f;` }),
    updates: {
      'heat-bath': (plan) => localUpdate(plan, bathSweep(plan)),
      metropolis: (plan) => localUpdate(plan, vectorSweep(plan, vectorMetropolis, 1)),
      'over-relaxation'(plan, { omega, far }) {
        if (far || omega !== undefined) return far ? NO_FAR_BONDS : NO_OMEGA;

        return { ...localUpdate(plan, vectorSweep(plan, overRelaxation, 0)), insufficiency: KEEPS_ENERGY };
      },
    },
    clusters: { embedding },
    sums: (plan) => waveSums(plan, vectorSums, plan.geometry.sites, 0),
  };
  return model;
}

/** Unit vectors in the plane, with energy −Σ σ·σ′ − field Σ σ_x. */
export function xy(options: FieldOptions = {}): Model {
  const module = using(xyLevels, constants({ TRIES: VECTOR_TRIES }));
  const model: SpinModel = {
    ...unitVectors('xy', 2, options),
    multigrid: (plan) => ({
      module,
      words: 4 + 2 * plan.geometry.dimension,
      itemSites: 1,
      draws: VECTOR_TRIES / 2,
      bath: bathSweep(plan),
    }),
  };
  return model;
}

/** Unit vectors in space, with energy −Σ σ·σ′ − field Σ σ_x. */
export function heisenberg(options: FieldOptions = {}): Model {
  return unitVectors('heisenberg', 3, options);
}

/** Unit vectors of `n` components (2 to 4; the default is 4), with energy −Σ σ·σ′ − field Σ σ_x. With 2 and 3 it is `xy` and `heisenberg`. */
export function nVector(options: FieldOptions & { n?: number } = {}): Model {
  checkOptions('n-vector', options, ['n', 'field']);
  const { n = 4, field = 0 } = options;
  if (n === 1) refuse('n of n-vector', 'from 2 to 4; one component is ising', n);
  if (checkInteger('n of n-vector', n, 2, 4) < 4) return (n === 2 ? xy : heisenberg)({ field });
  const model: ModelBase = {
    ...vectorSpins('n-vector', n, field),
    name: toSpec('n-vector', { n, field }),
    structure: 'n-vector',
    turnsFreely: (siteFields) => field === 0 && !siteFields,
    onGraph: () => vectorsOnGraph(model),
  };
  return model;
}
