// What a spin model provides. No other file asks which model it has: each takes the part that it needs, and refuses a
// model that lacks it. ARCHITECTURE.md says how to add one.
import { checkNumber, refuse } from '../../base/checks.js';
import type { RandomGenerator } from '../../generators/generator.js';
import type { WgslModule } from '../../gpu/link.js';
import { calc, type Expression } from '../../runner/expression.js';
import type { LatticeCode } from '../code.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Grid } from '../geometry/grid.js';
import type { GraphModel } from '../graph/model.js';
import type { LocalSweep } from '../local/lanes.js';
import type { Filter } from '../long-range/filters.js';
import type { SpinFormat, Storage } from '../storage/storage.js';
import type { Update } from '../update.js';

/** What lives on the sites, and its energy. */
export interface Model {
  /** Its name with all parameters, as `parseModel` and the command line take it. */
  readonly name: string;
}

/**
 * One replica, with x running fastest: ±1 for Ising (`Int8Array`), 0 or 1 for the lattice gas and the state for Potts
 * (`Uint8Array`), φ for a real field, and the components of each site in turn for vectors (`Float32Array`). Blume-Capel
 * spins are −1, 0 and 1 (`Int8Array`), and those of other discrete models their states.
 */
export type Spins = Int8Array | Uint8Array | Float32Array;

/** The numbers of one replica as storages take them: a byte for each discrete spin, and otherwise floats. */
export type StoredSpins = Uint8Array | Float32Array;

/**
 * The weight of a state is exp(bond × Σ pair + field × Σ alignment). A pair counts s·s′ for two-state spins (s = ±1,
 * times the bond's sign), 1 if equal for Potts spins, and σ·σ′ for vectors. The alignment is s, 1 in state 0, or σ_x.
 * With long-range couplings a pair counts σ·D·σ′, in the unit of the tensors.
 * For a real field the alignment is φ, and Σ pair stands for minus all the rest of the energy.
 */
export interface Couplings {
  bond: number;
  field: number;
  /** For a real field: beta times the coefficients of φ² and φ⁴ in the energy. */
  square?: number;
  quartic?: number;
  /** On a graph: beta itself, and the strength of a spin's own energy. */
  beta?: number;
  ownEnergy?: number;
}

/** What is known of a lattice before anything is on the device. */
export interface Plan<Shape extends Geometry = Grid, Kind extends ModelBase = SpinModel> {
  readonly geometry: Shape;
  readonly model: Kind;
  /** One for each beta. */
  readonly couplings: readonly Couplings[];
  readonly generator: RandomGenerator;
  readonly storage: Storage;
  /** About how many streams an update should share its work among, if the user has chosen. */
  readonly wantedStreams?: number;
}

/** A plan on the grid or on a graph. */
export type AnyPlan = Plan<Geometry, ModelBase>;

/** The parameters of the local updates, checked. */
export interface LocalOptions {
  omega?: number;
  density?: number;
  /** For the updates of long-range models that sum only the bonds within `radius`, and sample the others. */
  far?: { radius: number; filter: Filter };
}

/** How Swendsen-Wang and Wolff see the spins. */
export interface ClusterRules {
  /** For continuous spins: the module that embeds an Ising model in them. */
  embedding?: WgslModule;
  /** For discrete spins: how far a pair, or the alignment, falls when a spin leaves its state. */
  gap?: number;
  /** Why the cluster update of this name cannot reach equilibrium alone, if it cannot. */
  insufficiency?(update: string): string;
  /** Why the improved estimator does not hold at these couplings, if it does not. */
  improvedRefusal?(couplings: readonly Couplings[]): string | undefined;
}

/** How multigrid keeps and updates the coarse levels. */
export interface LevelRules {
  /** What shaders/lattice/fields/levels.wgsl expects. */
  module: WgslModule;
  /** The words of a coarse site, the sites in an item of work, and the draws of four words that an item takes. */
  words: number;
  itemSites: number;
  draws: number;
  /** The heat bath on the lattice itself. */
  bath: LocalSweep;
}

/** A kernel that adds to a record. */
export interface SumKernel {
  main: WgslModule;
  invocations: number;
  loops: number;
}

/** A part of the energy beside the pairs and the alignment. */
export interface EnergyTerm {
  /** Its index in the record, and what a term of 1 adds there. */
  sum: number;
  unit: number;
  /** The energy of a term of 1. */
  energy(couplings: Couplings): number;
}

/** How a replica is summed on the device; shaders/lattice/measure/sums.wgsl describes the record. */
export interface SumRules {
  layout: { SUMS: number; SUM_WORDS: number; SCALE: number };
  /** What one aligned spin adds to its sum. The same holds for a pair, and SCALE for a wave, unless they are given. */
  unit: number;
  pairUnit?: number;
  waveUnit?: number;
  terms?: readonly EnergyTerm[];
  /** Where the staggered sum of each component begins, and the pairs, the total, the wave and the bins of the overlap. */
  staggered?: number;
  overlap?: number;
  /** The kernels of a graph, for a device that wants `threads`. Unless `whole`, they take only what the energy needs. */
  kernels?(threads: number, whole: boolean): SumKernel[];
  /** The values of the model's `ownMeasurements`. `sum(i)` is the i-th sum of the replica. */
  own?(sum: (index: number) => Expression): Expression[];
  /** A sum that must be 0, and the message of the error if it is not. */
  overflow?: { sum: number; problem: string };
}

/** On the grid, any kernel can measure a share of a replica. */
export interface GridSums extends SumRules {
  /** Declares `measure_part`. */
  module: WgslModule;
  /** Data that it binds, by name. */
  tables?: Record<string, ArrayBufferView>;
  /** The loop iterations for a whole replica. */
  loops: number;
  /** For a kernel with its own division of work: the parts of a replica, and the limit on those of one dispatch. */
  parts?: { each: number; max: number };
}

/** What a model has on any geometry. One that has no more runs on the graph engine, even where the lattice is the grid. */
export interface ModelBase extends Model, Omit<SpinFormat, 'module'> {
  couplings(beta: number, bondsPerSite: number): Couplings;
  /** The energy, from the two sums of {@link Couplings}. All three are per site. */
  energy(pairs: Expression, alignment: Expression, bondsPerSite: number): Expression;
  /** The chance that a bond has its sign reversed, and which realization of the signs this is. */
  readonly disorder?: { chance: number; sample: number };
  /** The sample that the model's own options name. */
  readonly sample?: number;
  /** `retune` takes any model with the same `structure`. For its message, `tunable` names what may differ. */
  readonly structure: string;
  readonly tunable?: string;

  /** Checks the spins that a user writes. Their number is right. */
  toStored(spins: ArrayLike<number>): StoredSpins;
  fromStored?(values: StoredSpins): Spins;
  /** Fills one replica: at random if there is a source of `words`, and otherwise in order. */
  start(values: StoredSpins, words: (() => number) | undefined, couplings: Couplings, geometry: Geometry): void;

  /** The model on a graph, or the reason why there is none. `code` is the user's WGSL. */
  onGraph?(code: LatticeCode | undefined): GraphModel | string;
  /** Whether its energies are in that code. */
  readonly takesCode?: boolean;
  /** The name of the result that gives the mean of a spin's own term, such as s². */
  readonly ownTerm?: string;
  /** Whether its magnetization can be other than 0 without a field. */
  readonly asymmetric?: boolean;
  /** The plane vector or the number that stands for each state in the magnetization, unless that is the value that users see. */
  readonly directions?: readonly (readonly number[])[];
  /** Whether turning all spins in the plane of their first two components keeps the energy, with or without fields at the sites. */
  turnsFreely?(siteFields: boolean): boolean;
  readonly defaultUpdate?: string;
  /** Why the model lacks an update, if one reason holds for all that it lacks. */
  readonly unsupported?: string;

  /** Whether a measurement visits every pair of sites, which a study weighs when it shares out tasks. */
  readonly allPairs?: boolean;
  /** Numbers that the measuring kernel binds as `potential`, and that `retune` may change. */
  readonly potential?: readonly number[];
  /** What a measurement gives beside the energy, the magnetization and the structure factor. */
  readonly ownMeasurements?: readonly string[];
  /** Results that come before the usual magnetic ones. The default is the magnetization, if there is a field. */
  observables?(inField: boolean): Record<string, (means: Record<string, number>) => number>;
}

/** A model with kernels for the grid. */
export interface SpinModel extends ModelBase, Pick<SpinFormat, 'module'> {
  /** For a model that is complete only on a lattice: the model there. */
  on?(grid: Grid): SpinModel;
  /** Throws if the model cannot be simulated at these couplings. */
  check?(plan: Plan): void;
  /** The local updates by name. Each gives the update on one lattice, or the reason why there is none. */
  readonly updates: Readonly<Record<string, ((plan: Plan, options: LocalOptions) => Update | string) | undefined>>;
  readonly clusters?: ClusterRules;
  multigrid?(plan: Plan): LevelRules;
  /** For tempering: a bound on the sum of pairs at a site. The default is the bonds per site. */
  maxPairs?(plan: Plan): number;

  sums(plan: Plan): GridSums;
}

export const runsOnGrid = (model: ModelBase): model is SpinModel => 'sums' in model;

/** Beyond this, products with beta would leave the range of a shader's floats. */
export const MAX_STRENGTH = 1e6;

export const checkStrength = (name: string, value: unknown): number =>
  checkNumber(name, value, { min: -MAX_STRENGTH, max: MAX_STRENGTH });

/** Options of every model that has a field. */
export interface FieldOptions {
  /** The external field. The default is 0. */
  field?: number;
}

/** The energy −coupling Σ pair − field Σ alignment. `owner` names the model in messages. */
export function pairEnergy(owner: string, field: number, coupling = 1): Pick<ModelBase, 'couplings' | 'energy'> {
  checkStrength(`field of ${owner}`, field);
  return {
    couplings: (beta) => ({ bond: beta * coupling, field: beta * field }),
    energy: (pairs, alignment) => calc.difference(0, calc.product(coupling, pairs), calc.product(field, alignment)),
  };
}

export function checkModel(name: string, model: unknown): ModelBase {
  return typeof (model as ModelBase)?.couplings === 'function'
    ? (model as ModelBase)
    : refuse(name, "a model, such as ising() or parseModel('ising')", model);
}
