// Any discrete model on a graph, from tables of what its states and pairs count. Ising spins are bits, and others bytes.
import bitFlips from '../../../shaders/lattice/graph/bit-flips.wgsl';
import bits from '../../../shaders/lattice/graph/bits.wgsl';
import byteBath from '../../../shaders/lattice/graph/byte-bath.wgsl';
import byteMetropolis from '../../../shaders/lattice/graph/byte-metropolis.wgsl';
import bytes from '../../../shaders/lattice/graph/bytes.wgsl';
import cellFlips from '../../../shaders/lattice/graph/cell-flips.wgsl';
import discreteClusters from '../../../shaders/lattice/graph/clusters/discrete.wgsl';
import equalPairs from '../../../shaders/lattice/graph/equal-pairs.wgsl';
import measureBits from '../../../shaders/lattice/graph/measure-bits.wgsl';
import measureBytes from '../../../shaders/lattice/graph/measure-bytes.wgsl';
import productPairs from '../../../shaders/lattice/graph/product-pairs.wgsl';
import slicedFlips from '../../../shaders/lattice/graph/sliced-flips.wgsl';
import tablePairs from '../../../shaders/lattice/graph/table-pairs.wgsl';
import { constants, using } from '../../gpu/link.js';
import { slicedRules, TRAILING_ROUNDS } from '../local/checkerboard.js';
import type { Couplings, ModelBase } from '../spins/model.js';
import type { GraphModel, GraphPlan, GraphUpdate, RuleTable } from './model.js';
import { graphUpdate } from './sweep.js';

/** The energy is −coupling Σ pair − field Σ alignment + ownEnergy Σ own; the model's `couplings` have the first two factors. */
export interface StateTables {
  /** `product` multiplies the values that users see, `equal` counts 1 for equal states, and a table must be symmetric. */
  pairs: 'product' | 'equal' | readonly (readonly number[])[];
  alignment: readonly number[];
  /** For a magnetization of two components: the plane vector of each state. Otherwise it is the alignment. */
  vectors?: readonly (readonly number[])[];
  /** Numbers of size at most 1. */
  own?: readonly number[];
  ownEnergy?: number;
  /** Whether the states are −1 and 1, with products for pairs. */
  ising?: boolean;
}

/** Below this coupling nearly every Wolff cluster is one site. */
const WEAK_BOND = 0.01;
/** The bits of the largest logarithm of a weight, and of the fraction of a cost; see chance.wgsl and states.wgsl. */
const LOG_BITS = 28;
const COST_BITS = 26;

const largest = (values: readonly number[]): number => values.reduce((most, x) => Math.max(most, Math.abs(x)), 0) || 1;

/** The bits by which a sum of pairs is moved up, to lie above 2^28. */
const pairShift = (bound: number): number => Math.max(0, 29 - Math.ceil(Math.log2(bound)));

/** The logarithm of each state's own weight, and the largest that a site can have with a row of weights within `bound`. */
function logWeights(
  { storage, model }: GraphPlan,
  { alignment, own }: StateTables,
  { bond, field, beta = 0, ownEnergy = 0 }: Couplings,
  bound: number,
): { terms: number[]; most: number } {
  const { weightScale, fieldBound } = storage.tables.fixed;
  const terms = alignment.map((value, state) => field * value - beta * ownEnergy * (own?.[state] ?? 0));
  const ofPairs = (Math.abs(bond) * bound) / (weightScale * model.units.pair);
  return { terms, most: ofPairs + beta * fieldBound * largest(alignment) + largest([...terms, 1]) };
}

function stateRules(plan: GraphPlan, hubs: boolean, tables: StateTables): RuleTable {
  const { weightScale, fieldScale, rowBound, hubBound, fieldBound } = plan.storage.tables.fixed;
  const [{ units }, { alignment }] = [plan.model, tables];
  const bound = hubs ? hubBound : rowBound;
  const pairUnit = weightScale * units.pair;
  return {
    name: 'state_rules',
    words(couplings) {
      const { bond, beta = 0 } = couplings;
      const { terms, most } = logWeights(plan, tables, couplings, bound);
      const shift = Math.max(0, Math.ceil(Math.log2(most * Math.LOG2E)) + COST_BITS - LOG_BITS);
      // What a natural logarithm of 1 counts.
      const unit = Math.LOG2E * 2 ** (COST_BITS - shift);
      const pairFactor = (bond * unit) / (pairUnit * 2 ** pairShift(bound));
      const fieldFactor = fieldBound > 0 ? (beta * unit * largest(alignment)) / (64 * fieldScale) : 0;
      const weak = (Math.abs(bond) * rowBound) / pairUnit < 4 * WEAK_BOND;
      const words = [pairFactor * 2 ** 31, fieldFactor * 2 ** 31, Math.min(shift, 31), Number(weak)];
      return [...words, ...terms.map((term) => term * unit)].map((x) => Math.sign(x) * Math.round(Math.abs(x)));
    },
  };
}

function shifts({ storage }: GraphPlan) {
  const { rowBound, hubBound } = storage.tables.fixed;
  return constants({ ROW_SHIFT: pairShift(rowBound), HUB_SHIFT: pairShift(hubBound) });
}

function bitUpdate(plan: GraphPlan, bath: boolean): GraphUpdate {
  const { tables, lanes, sliced } = plan.storage;
  const { degree, fixed } = tables;
  if (!sliced) {
    const module = using(bitFlips, shifts(plan), constants({ HEAT_BATH: bath }));
    return graphUpdate(plan, { rules: [{ module }], loops: 80, draws: Math.ceil(lanes / 4) });
  }
  const size = fixed.weight / fixed.weightScale;
  const rules = slicedRules(degree, bath).map(({ module, table, suits }) => ({
    module: using(sliced === 'cells' ? cellFlips : slicedFlips, module, constants({ DIMENSION: degree > 4 ? 3 : 2 })),
    table: {
      name: 'rules',
      words: ({ bond, field }: Parameters<typeof table>[0]) => table({ bond: size * bond, field }),
    },
    suits,
  }));
  return graphUpdate(plan, {
    rules,
    [sliced === 'cells' ? 'itemGroups' : 'itemPlaces']: 4,
    loops: TRAILING_ROUNDS,
    draws: 8 + TRAILING_ROUNDS,
  });
}

/** Each k for which s → k − s moves some state and keeps every pair. */
function mirrorsOf(states: number, pair: (a: number, b: number) => number): number[] {
  const all = Array.from({ length: states }, (_, state) => state);
  return all.filter((k) => {
    const image = all.map((state) => (states + k - state) % states);
    return (
      all.some((a) => image[a] !== a) && all.every((a) => all.every((b) => pair(a, b) === pair(image[a], image[b])))
    );
  });
}

/** Whether mirrors, one after another, take the first state to every other. */
function reachAll(states: number, mirrors: readonly number[]): boolean {
  const reached = new Set([0]);
  for (const state of reached) for (const k of mirrors) reached.add((states + k - state) % states);
  return reached.size === states;
}

export function discreteOnGraph(base: ModelBase, tables: StateTables): GraphModel {
  const { states, lowestValue = 0 } = base;
  const { pairs, alignment, vectors, own, ownEnergy, ising } = tables;
  const valueStep = ising ? 2 : 1;
  const [pairSize, alignmentSize] = [typeof pairs === 'string' ? 1 : largest(pairs.flat()), largest(alignment)];
  const pairTable = typeof pairs === 'string' ? [] : pairs.flat().map((x) => Math.round((x / pairSize) * 2 ** 30));
  const pair = (a: number, b: number): number => {
    if (pairs === 'product') return (lowestValue + valueStep * a) * (lowestValue + valueStep * b);
    return pairs === 'equal' ? Number(a === b) : pairTable[a * states + b];
  };
  const mirrors = pairs === 'equal' && states > 2 ? alignment.map((_, k) => k) : mirrorsOf(states, pair);
  const stateTable = alignment.flatMap((value, state) => {
    const [x, y = 0] = vectors?.[state] ?? [value / alignmentSize];
    return [(value / alignmentSize) * 2 ** 30, (own?.[state] ?? 0) * 2 ** 30, x * 2 ** 20, y * 2 ** 20].map(Math.round);
  });
  const pairModule = pairs === 'product' ? productPairs : pairs === 'equal' ? equalPairs : tablePairs;
  const settings = constants({
    LOWEST: `i32(${lowestValue})`,
    MIRRORS: mirrors.length,
    MIRRORS_AT: `STATES_AT + ${stateTable.length + pairTable.length}u`,
  });
  const byteUpdate = (module: typeof byteBath, draws: number) => (plan: GraphPlan) =>
    graphUpdate(plan, { rules: [{ module: using(module, shifts(plan)) }], loops: 4 * states, draws });
  const alignmentUnit = 2 ** 20 / alignmentSize;
  return {
    ...base,
    couplings: (beta, bonds) => ({ ...base.couplings(beta, bonds), beta, ownEnergy }),
    bits: ising ? 1 : 8,
    valueStep,
    module: using(ising ? bits : bytes, pairModule, settings),
    tables: Int32Array.from([...stateTable, ...pairTable, ...mirrors]),
    field: ising ? { words: 32, loops: 9 } : { words: 4 * states, loops: states + 2 },
    measuring: ising ? measureBits : measureBytes,
    units: ising
      ? { pair: 1, field: 1, alignment: 1, wave: 32767 }
      : {
          pair: typeof pairs === 'string' ? 1 : 0.5 / pairSize,
          field: 0.5 / alignmentSize,
          alignment: alignmentUnit,
          wave: ((vectors ? 2 ** 20 : alignmentUnit) * 32767) / 32768,
        },
    ownEnergy,
    rules: (plan, hubs) => stateRules(plan, hubs, tables),
    stepOf(plan, couplings) {
      const { hubBound, rowBound, fieldBound } = plan.storage.tables.fixed;
      const { terms, most } = logWeights(plan, tables, couplings, Math.max(rowBound, hubBound / 32));
      // Bonds of one kind alone have nothing small beside them to lose.
      return typeof pairs === 'string' && fieldBound === 0 && terms.every((term) => term === 0) ? 0 : most * 2 ** -23;
    },
    updates: {
      'heat-bath': ising ? (plan) => bitUpdate(plan, true) : byteUpdate(byteBath, 1),
      metropolis: ising ? (plan) => bitUpdate(plan, false) : byteUpdate(byteMetropolis, 2),
    },
    mirrors:
      mirrors.length === 0
        ? 'no reflection of its states, s → k − s, keeps the energy of every pair'
        : {
            module: (plan) => using(discreteClusters, shifts(plan)),
            conserved: reachAll(states, mirrors) ? undefined : 'its reflections cannot reach every state',
          },
  };
}
