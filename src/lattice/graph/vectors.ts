// Continuous spins on a graph: the built-in unit vectors, whose pairs are products, a user's, and real fields.
import vectorClusters from '../../../shaders/lattice/graph/clusters/vectors.wgsl';
import measureVectors from '../../../shaders/lattice/graph/measure-vectors.wgsl';
import ownMetropolis from '../../../shaders/lattice/graph/own-metropolis.wgsl';
import vectorBath from '../../../shaders/lattice/graph/vector-bath.wgsl';
import vectorEnergies from '../../../shaders/lattice/graph/vector-energies.wgsl';
import vectorMetropolis from '../../../shaders/lattice/graph/vector-metropolis.wgsl';
import vectorReflection from '../../../shaders/lattice/graph/vector-reflection.wgsl';
import vectorsShader from '../../../shaders/lattice/graph/vectors.wgsl';
import unitVectors from '../../../shaders/lattice/graph/unit-vectors.wgsl';
import reals from '../../../shaders/lattice/graph/reals.wgsl';
import realUpdates from '../../../shaders/lattice/graph/real-updates.wgsl';
import measureReals from '../../../shaders/lattice/graph/measure-reals.wgsl';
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

/** What all these models share. `energies` stores the spins, and declares `pair_term` and `own_term`. */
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
    ...vectorParts(base, using(unitVectors, energies), 1),
    overflow:
      'pair_energy or site_energy is not a number, or too large to add up over the lattice; keep energies near 1',
    unsupported: UNKNOWN,
    updates: {
      metropolis(plan) {
        const { chunks, chunk, fixed } = plan.storage.tables;
        if (chunks > 0)
          return `a site of a model in WGSL can have ${chunk} neighbours, not ${plan.geometry.block.maxDegree}`;
        return update(plan, using(ownMetropolis, constants({ LARGEST_ROW: `f32(${fixed.rowBound})` })), 2);
      },
    },
    mirrors: UNKNOWN,
  };
}

/** Adler's parameter, where the slowest mode is not known beforehand. */
export const USUAL_OMEGA = 1.7;

/** The potential is part of the kernels, so a retune can change only the field. */
export function realsOnGraph(base: ModelBase, mass2: number, lambda: number, mirrors: string): GraphModel {
  const potential = constants({ SQUARE: `f32(${mass2 / 2})`, LAMBDA: `f32(${lambda})` });
  const local = (plan: GraphPlan, omega: number): GraphUpdate | string =>
    plan.couplings.some(({ bond }) => bond === 0)
      ? 'a field has no equilibrium at beta 0'
      : update(plan, using(realUpdates, constants({ OMEGA: `f32(${omega})` })), lambda > 0 ? 2 * VECTOR_TRIES : 1);
  return {
    ...vectorParts(base, using(reals, potential), 1),
    structure: `${base.structure} ${mass2} ${lambda}`,
    tunable: 'field',
    measuring: measureReals,
    overflow: 'the field is too large to measure; rescale it',
    updates: {
      'heat-bath': (plan) => local(plan, 1),
      metropolis: (plan) => local(plan, 0),
      'over-relaxation': (plan, { omega = USUAL_OMEGA, far }) => (far ? NO_FAR_BONDS : local(plan, omega)),
    },
    mirrors: { module: () => using(vectorClusters, constants({ PLANAR: false })), conserved: mirrors },
  };
}
