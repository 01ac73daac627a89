// Unit vectors on a graph: the built-in models, whose pairs are products, and a user's.
import vectorClusters from '../../../shaders/lattice/graph/clusters/vectors.wgsl';
import measureVectors from '../../../shaders/lattice/graph/measure-vectors.wgsl';
import ownMetropolis from '../../../shaders/lattice/graph/own-metropolis.wgsl';
import vectorBath from '../../../shaders/lattice/graph/vector-bath.wgsl';
import vectorEnergies from '../../../shaders/lattice/graph/vector-energies.wgsl';
import vectorMetropolis from '../../../shaders/lattice/graph/vector-metropolis.wgsl';
import vectorReflection from '../../../shaders/lattice/graph/vector-reflection.wgsl';
import vectorsShader from '../../../shaders/lattice/graph/vectors.wgsl';
import { floatBits } from '../../base/words.js';
import { constants, using, type WgslModule } from '../../gpu/link.js';
import { NO_FAR_BONDS } from '../long-range/filters.js';
import type { ModelBase } from '../spins/model.js';
import type { GraphModel, GraphPlan, GraphUpdate } from './model.js';
import { graphUpdate } from './sweep.js';

/** The heat bath of unit vectors rejects at most this many times. */
export const VECTOR_TRIES = 16;
export const NO_OMEGA = 'omega is only for gaussian and phi4';
export const KEEPS_ENERGY = 'it never changes the energy; add another update, as in heat-bath+over-relaxation';

/** For XXZ: the factor on the product of the z components, and the energy of z². Its field lies along z. */
export interface Anisotropy {
  delta: number;
  ownEnergy: number;
}

const update = (plan: GraphPlan, module: WgslModule, draws: number): GraphUpdate =>
  graphUpdate(plan, { rules: [{ module }], loops: draws, draws });

/** What all vector models share. `energies` declares `pair_term` and `own_term`. */
function vectorParts(base: ModelBase, energies: WgslModule, ownEnergy?: number, delta?: number) {
  const stored = { name: 'spin', code: `alias Stored = vec${base.components === 2 ? 2 : 4}f;` };
  const settings = constants({
    FIELD_AXIS: delta === undefined ? 0 : 2,
    AXIS_COUPLINGS: `vec4f(1.0, 1.0, f32(${delta ?? 1}), 1.0)`,
    OWN_ENERGY: ownEnergy !== undefined,
    TRIES: VECTOR_TRIES,
  });
  return {
    ...base,
    couplings: (beta, bonds) => ({ ...base.couplings(beta, bonds), beta, ownEnergy }),
    module: using(vectorsShader, energies, stored, settings),
    field: { words: 4, loops: 1 },
    measuring: measureVectors,
    units: { pair: 16, field: 1, alignment: 2 ** 20, wave: 2 ** 20 },
    ownEnergy,
    rules: ({ storage: { tables } }) => ({
      name: 'vector_rules',
      words: ({ bond, field, beta = 0, ownEnergy = 0 }) =>
        [bond / tables.fixed.weightScale, field, beta / tables.fixed.fieldScale, -beta * ownEnergy].map(floatBits),
    }),
  } satisfies Partial<GraphModel>;
}

export function vectorsOnGraph(base: ModelBase, anisotropy?: Anisotropy): GraphModel {
  const { delta, ownEnergy } = anisotropy ?? {};
  const planar = constants({ PLANAR: anisotropy !== undefined });
  return {
    ...vectorParts(base, vectorEnergies, ownEnergy, delta),
    updates: {
      'heat-bath': (plan) =>
        ownEnergy
          ? 'with a single-ion anisotropy, the law of a spin has no simple sampler; use metropolis'
          : update(plan, vectorBath, VECTOR_TRIES + 1),
      metropolis: (plan) => update(plan, vectorMetropolis, 2),
      'over-relaxation'(plan, { omega, far }) {
        if (far || omega !== undefined) return far ? NO_FAR_BONDS : NO_OMEGA;
        return { ...update(plan, vectorReflection, 1), insufficiency: KEEPS_ENERGY };
      },
    },
    mirrors: {
      module: () => using(vectorClusters, planar),
      conserved: anisotropy && 'its reflections never change the size of z',
    },
  };
}

const UNKNOWN = 'nothing is known of the form of its energy; use metropolis';

/** `energies` calls the user's WGSL. */
export function ownVectorsOnGraph(base: ModelBase, energies: WgslModule): GraphModel {
  return {
    ...vectorParts(base, energies, 1),
    overflow: 'pair_energy or site_energy is not a number, or too large to add up over the lattice; keep energies near 1',
    unsupported: UNKNOWN,
    updates: {
      metropolis(plan) {
        const { chunks, chunk, fixed } = plan.storage.tables;
        if (chunks > 0) return `a site of a model in WGSL can have ${chunk} neighbours, not ${plan.geometry.block.maxDegree}`;
        return update(plan, using(ownMetropolis, constants({ LARGEST_ROW: `f32(${fixed.rowBound})` })), 2);
      },
    },
    mirrors: UNKNOWN,
  };
}
