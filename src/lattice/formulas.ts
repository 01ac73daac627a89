// The results at one beta, as functions of the means of the columns. They hold for thermal means, for a population and for
// the average over disorder samples alike.
import { overlapEdges } from './moments.js';
import type { ModelBase } from './spins/model.js';

/** The mean of each column by its name, with the {@link PRODUCTS}. */
export type Means = Record<string, number>;
export type ResultFormula = (means: Means) => number;

/** What the formulas need to know of a point. */
export interface PointFacts {
  model: ModelBase;
  sites: number;
  waveMomentum: number | undefined;
  beta: number;
  /** Whether the mean magnetization can be other than 0. */
  inField: boolean;
}

/**
 * The squares of thermal means, by their names, with the column of each. Under a disorder average the square must be taken
 * in each sample first, and of two independent replicas.
 */
export const PRODUCTS = {
  energyProduct: 'energy',
  magnetizationProduct: 'magnetization',
  absProduct: 'absMagnetization',
} as const;

/** The means of one ensemble, with their squares. */
export function withProducts(means: Means): Means {
  for (const [name, column] of Object.entries(PRODUCTS)) means[name] = means[column] ** 2;
  return means;
}

/** The formulas of these give their squares, which unlike the roots are smooth near 0. */
export const LENGTHS = ['correlationLength', 'overlapLength'];

/** The root of an estimate. Near zero, its error is the root of the error. */
export function rootOf<Square extends { mean: number; error: number }>(square: Square): Square {
  const mean = Math.sqrt(Math.max(0, square.mean));
  return { ...square, mean, error: Math.min(Math.sqrt(square.error), mean > 0 ? square.error / (2 * mean) : Infinity) };
}

/** Columns that are no results themselves. */
const MOMENTS =
  /^(magnetization|absMagnetization|structureFactor|overlap|overlapWave|twistStiffness|(energy|magnetization|staggered|overlap|twistCurrent)[24])$/;

const binderOf = (second: number, fourth: number): number => (second > 0 ? 1 - fourth / (3 * second ** 2) : 0);

/** `magnetic` has those that mean nothing if the magnetization is conserved. */
export function formulasOf(
  facts: PointFacts,
  columns: readonly string[],
): Record<'thermal' | 'magnetic' | 'others', Record<string, ResultFormula>> {
  const { model, sites, waveMomentum, beta, inField } = facts;
  const lengthSquared = (susceptibility: number, wave: number): number =>
    wave > 0 ? (susceptibility / wave - 1) / (waveMomentum as number) ** 2 : 0;
  const thermal: Record<string, ResultFormula> = {
    energy: (m) => m.energy,
    specificHeat: (m) => beta ** 2 * sites * (m.energy2 - m.energyProduct),
  };
  const magnetic: Record<string, ResultFormula> = {
    ...(model.observables?.(inField) ?? (inField && { magnetization: (m) => m.magnetization })),
    absMagnetization: (m) => m.absMagnetization,
    susceptibility: (m) => sites * m.magnetization2,
    binder: (m) => binderOf(m.magnetization2, m.magnetization4),
    ...(waveMomentum && {
      correlationLength: (m) =>
        lengthSquared(sites * (m.magnetization2 - (inField ? m.magnetizationProduct : 0)), m.structureFactor),
    }),
    connectedSusceptibility: (m) => sites * (m.magnetization2 - (inField ? m.magnetizationProduct : m.absProduct)),
  };
  const edges = overlapEdges(sites);
  const others: Record<string, ResultFormula> = {};
  for (const name of columns) {
    if (!MOMENTS.test(name) && !(name in thermal) && !(name in magnetic)) others[name] = (m) => m[name];
    if (name === 'staggeredMagnetization') {
      others.staggeredSusceptibility = (m) => sites * m.staggered2;
      others.staggeredBinder = (m) => binderOf(m.staggered2, m.staggered4);
    }
    if (name === 'overlapSquared') others.overlapBinder = (m) => 1.5 * binderOf(m.overlapSquared, m.overlap4);
    // In a field the overlap has a mean, which would pass for order of any range.
    if (name === 'overlapWave' && waveMomentum && !inField)
      others.overlapLength = (m) => lengthSquared(sites * m.overlapSquared, m.overlapWave);
    // The column is the chance of the bin, and the result its density.
    const bin = Number(/^overlapDistribution\[(\d+)/.exec(name)?.[1]);
    if (bin >= 0) others[name] = (m) => (m[name] * sites) / (2 * (edges[bin + 1] - edges[bin]));
    if (name === 'twistStiffness') others.helicityModulus = (m) => m.twistStiffness - beta * m.twistCurrent2;
  }
  return { thermal, magnetic, others };
}
