// What the rounds of nested sampling need of a prior, an energy and a walk.
import { MonteGpuError } from '../base/errors.js';
import type { ChainProgram } from '../runner/program.js';

/**
 * A point is a row of floats, and these are their places, as shaders/nested/round.wgsl writes them. `uniform` is a random
 * number, for the choice of parents. `accepted` counts the sweeps of the last walk that moved the point, and
 * `tuningAccepted` those that tuning counts as accepted. The pool keeps a weighted sum of the ancestors' ranks in
 * `ancestorRanks`. The model's own fields follow from `own`.
 */
export const PointField = {
  level: 0,
  key: 1,
  energy: 2,
  kinetic: 3,
  uniform: 4,
  accepted: 5,
  tuningAccepted: 6,
  ancestorRanks: 7,
  own: 8,
} as const;

/** Levels from here up stand for a density of 0. */
export const IMPOSSIBLE = 1e38;

export const WALKS = ['single-particle', 'galilean', 'hamiltonian'] as const;

/** An update, with its defaults filled in. */
export interface Walk {
  kind: (typeof WALKS)[number];
  /** The spec that names the walk, with all its parameters. */
  name: string;
  steps: number;
  /** The angle of a partial refresh of the momenta, in radians. */
  angle: number | undefined;
  maxKinetic: number | undefined;
}

/** How one step size is tuned. */
export interface StepRule {
  /** The field in which a pilot counts accepted moves, and the moves in a sweep. With none, the step stays. */
  field: number;
  moves: number;
  /** The limit on the step, or with `bySpeed` on the step times the pilots' typical momentum. */
  longest: number;
  bySpeed: boolean;
  /** The acceptance to aim at, and the one below which the round is done again. */
  best: number;
  min: number;
}

export interface NestedModel {
  readonly walk: Walk;
  /** The floats in a row: a multiple of 4. */
  readonly rowLength: number;
  /** The coordinates that a walk moves together; with `hamiltonian`, each has a momentum. */
  readonly freedoms: number;
  /** The numbers in a sample. */
  readonly dimensions: number;
  /** Where the volume is in a row, if it varies. */
  readonly volumeAt?: number;
  /** How many of the model's own fields, from the first on, a walk must make a clone forget. */
  readonly watched: number;
  /** The steps of the program in one sweep. */
  readonly stepsPerSweep: number;
  /** The step sizes to begin with, which the program binds as `rng_nested_steps`, and a rule for each of at most 64. */
  readonly steps: Float32Array;
  readonly rules: readonly StepRule[];
  /** The axes whose steps are also balanced by the gradient, which pilots then report in their own fields. */
  readonly balancedAxes: number;
  /** The advice to give if the device cuts a loop short. */
  readonly tooLong: string;
  /** The program has no columns: it writes rows. Its start and its walk are compiled apart. */
  program(starting: boolean): Omit<ChainProgram, 'columns'> & Required<Pick<ChainProgram, 'stateBytes' | 'explain'>>;
  /** The limit of the kinetic energy if the update names none, given the energies of the prior's points in rising order. */
  maxKinetic(energies: Float32Array): number;
  /** Writes the `dimensions` numbers of the row at `from`. */
  sample(rows: Float32Array, from: number, target: Float32Array, at: number): void;
}

/** An error as it is, or with the model's advice if it is that of a loop that the device cut short. */
export const explainCutLoop = ({ tooLong }: NestedModel, cause: unknown): unknown =>
  cause instanceof MonteGpuError && cause.code === 'unfinished'
    ? new MonteGpuError('unfinished', `the device ended a loop early; ${tooLong}`, { cause })
    : cause;
