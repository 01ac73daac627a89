import { checkInteger, checkNumber, checkOptions, refuse } from '../base/checks.js';
import { fromSpec, toSpec } from '../base/spec.js';

/**
 * The weight of a state is exp(bond × Σ pair + field × Σ alignment). A pair counts s·s′ for two-state spins (s = ±1,
 * times the bond's sign), 1 if equal for Potts spins, and σ·σ′ for vectors. The alignment is s, 1 in state 0, or σ_x.
 */
export interface Couplings {
  bond: number;
  field: number;
}

/** What lives on the sites, and its energy. */
export interface Model {
  /** Its name with all parameters, as `parseModel` and the command line take it. */
  readonly name: string;
  /** @internal */
  readonly family: 'ising' | 'lattice-gas' | 'potts' | 'xy' | 'heisenberg';
  /** @internal The lattice gas is two-state, with an occupied cell as an up spin. */
  readonly kind: 'two-state' | 'potts' | 'vector';
  /** @internal The values that a discrete spin can take; 0 for vectors. */
  readonly states: number;
  /** @internal Of the magnetization. */
  readonly components: number;
  /** @internal The chance that a bond has its sign reversed, and which realization of the signs this is. */
  readonly disorder?: { chance: number; sample: number };
  /** @internal */
  couplings(beta: number, dimension: number): Couplings;
  /** @internal The energy, from the two sums of {@link Couplings}; all three are per site. */
  energy(pairs: number, alignment: number, dimension: number): number;
}

/** Beyond this, products with beta would leave the range of a shader's floats. */
export const STRONGEST = 1e6;

const checkStrength = (name: string, value: unknown): number =>
  checkNumber(name, value, { least: -STRONGEST, most: STRONGEST });

function inField(family: string, field: number, coupling = 1): Pick<Model, 'couplings' | 'energy'> {
  checkStrength(`field of ${family}`, field);
  return {
    couplings: (beta) => ({ bond: beta * coupling, field: beta * field }),
    energy: (pairs, alignment) => 0 - coupling * pairs - field * alignment,
  };
}

/** Options of every model that has a field. */
export interface FieldOptions {
  /** The default is 0. */
  field?: number;
}

/** Options of {@link ising}. */
export interface IsingOptions extends FieldOptions {
  /** Negative for an antiferromagnet. The default is 1. */
  coupling?: number;
  /** The chance that a bond has its sign reversed: 0.5 gives the ±J spin glass. The default is 0. */
  disorder?: number;
  /** Which realization of the disorder, from 0. It does not depend on the seed, and all replicas share it. */
  sample?: number;
}

/** Spins ±1 with energy −coupling Σ s·s′ − field Σ s. */
export function ising(options: IsingOptions = {}): Model {
  checkOptions('ising', options, ['field', 'coupling', 'disorder', 'sample']);
  const { field = 0, coupling = 1, disorder = 0, sample = 0 } = options;
  checkNumber('disorder of ising', disorder, { least: 0, most: 1 });
  checkInteger('sample of ising', sample, 0);
  return {
    ...inField('ising', field, checkStrength('coupling of ising', coupling)),
    name: toSpec('ising', { field, coupling, ...(disorder > 0 && { disorder, sample }) }),
    family: 'ising',
    kind: 'two-state',
    states: 2,
    components: 1,
    disorder: disorder > 0 ? { chance: disorder, sample } : undefined,
  };
}

/** Cells that hold 0 or 1 particle, with energy −Σ n·n′ and a factor `activity` in the weight for each particle. */
export function latticeGas(options: { activity: number }): Model {
  checkOptions('lattice-gas', options, ['activity']);
  const activity = checkNumber('activity of lattice-gas', options.activity, { above: 0 });
  return {
    name: toSpec('lattice-gas', { activity }),
    family: 'lattice-gas',
    kind: 'two-state',
    states: 2,
    components: 1,
    couplings: (beta, dimension) => ({ bond: beta / 4, field: (Math.log(activity) + beta * dimension) / 2 }),
    energy: (pairs, alignment, dimension) => 0 - (pairs + dimension * (1 + 2 * alignment)) / 4,
  };
}

/** Spins with `q` states (2 to 256; the default is 3). Energy is −1 for each equal pair, and −field for each spin in state 0. */
export function potts(options: FieldOptions & { q?: number } = {}): Model {
  checkOptions('potts', options, ['q', 'field']);
  const { q = 3, field = 0 } = options;
  return {
    ...inField('potts', field),
    states: checkInteger('q of potts', q, 2, 256),
    name: toSpec('potts', { q, field }),
    family: 'potts',
    kind: 'potts',
    components: 2,
  };
}

function unitVectors(family: 'xy' | 'heisenberg', components: number, options: FieldOptions): Model {
  checkOptions(family, options, ['field']);
  const { field = 0 } = options;
  return { ...inField(family, field), name: toSpec(family, { field }), family, kind: 'vector', states: 0, components };
}

/** Unit vectors in the plane, with energy −Σ σ·σ′ − field Σ σ_x. */
export function xy(options: FieldOptions = {}): Model {
  return unitVectors('xy', 2, options);
}

/** Unit vectors in space, with energy −Σ σ·σ′ − field Σ σ_x. */
export function heisenberg(options: FieldOptions = {}): Model {
  return unitVectors('heisenberg', 3, options);
}

/** The model that a name such as `ising` or `potts:q=4` stands for. */
export function parseModel(name: string): Model {
  return fromSpec('model', { ising, 'lattice-gas': latticeGas, potts, xy, heisenberg }, name);
}

export function checkModel(model: Model): Model {
  return typeof model?.couplings === 'function'
    ? model
    : refuse('model', "a model, such as ising() or parseModel('ising')", model);
}
