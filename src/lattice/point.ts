// The results of a run at one beta.
import type { Estimate } from '../analysis/series.js';
import { overlapEdges } from './moments.js';
import type { UpdateEstimates } from './update-table.js';

/** What is measured, per site. A probe's values have the names of {@link flatEstimates}, such as `observables.bonds`. */
export interface Measurements<Values = Float64Array> {
  energy: Values;
  /** The component of m along the field. A Potts spin counts as the plane vector at the angle 2π × state / q. */
  magnetization: Values;
  /** The length of m. */
  absMagnetization: Values;
  /** |Σ s exp(2πix/L)|² / N, for the first side L. It is 0 on a graph. */
  structureFactor: Values;
  /** For a real field: φ². */
  fieldSquared?: Values;
  /** For Blume-Capel: s². For XXZ: z². */
  density?: Values;
  zSquared?: Values;
  /** The length of the staggered magnetization. */
  staggeredMagnetization?: Values;
  /** With `overlap`: q, and its like for the products over bonds. Both replicas of a pair have the same. */
  overlap?: Values;
  linkOverlap?: Values;
  [probe: `${string}[${number}]` | `observables.${string}`]: Values;
}

/** A mean over independent samples or populations, which has no autocorrelation time. */
export type Average = Omit<Estimate, 'tau'>;

/** The results at one beta, with m = M / N as in `Measurements`. `tau` counts measurements. */
export interface Point<Value extends Average = Estimate> extends UpdateEstimates<Value> {
  beta: number;
  /** The energy per site. */
  energy: Value;
  /** ⟨|m|⟩. */
  absMagnetization: Value;
  /** β² var(E) / N. */
  specificHeat: Value;
  /** ⟨M²⟩ / N. */
  susceptibility: Value;
  /** N (⟨m²⟩ − ⟨|m|⟩²), and in a field N (⟨m²⟩ − ⟨m⟩²). */
  connectedSusceptibility: Value;
  /** 1 − ⟨m⁴⟩ / (3⟨m²⟩²). */
  binder: Value;
  /**
   * The second-moment length along the first axis, √(χ/F − 1) / (2 sin(π/L)) layers of cells, where F is the mean structure
   * factor and χ is the susceptibility, less N⟨m⟩² in a field. It is 0 where χ is below F. A `graph` has none.
   */
  correlationLength: Value;
  /** In a field: the mean of m along it. */
  magnetization?: Value;
  /** For the lattice gas: the share of cells that are occupied. For Blume-Capel: ⟨s²⟩. */
  density?: Value;
  /** For a real field: ⟨φ²⟩. For XXZ: ⟨z²⟩. */
  fieldSquared?: Value;
  zSquared?: Value;
  /** With `staggered`: `absMagnetization`, `susceptibility` and `binder` of the staggered magnetization. */
  staggeredMagnetization?: Value;
  staggeredSusceptibility?: Value;
  staggeredBinder?: Value;
  /** With `sublattices`: the mean length of each one's magnetization, per site of its own. */
  sublatticeMagnetization?: Value[];
  /** ⟨|Σ s exp(ik·r)|²⟩ / N at each of `waveVectors`. */
  structureFactors?: Value[];
  /** With `correlation`: ⟨s·s′⟩ at 0, 1, 2, … cells along the first axis. Nothing is subtracted. */
  correlation?: Value[];
  /** With `helicity`: the second derivative of the free energy of a unit volume, by a twist in angle a unit length. */
  helicityModulus?: Value;
  /** The mean over the sites of each observable in `code`. */
  observables?: Record<string, Value>;
  /** With `overlap`: ⟨q²⟩, where q = Σ s s′ / N over the sites of two replicas. */
  overlapSquared?: Value;
  /** (3 − ⟨q⁴⟩ / ⟨q²⟩²) / 2. */
  overlapBinder?: Value;
  /** `correlationLength` of the products s s′. */
  overlapLength?: Value;
  /** The mean over the bonds of the product of both ends in both replicas. */
  linkOverlap?: Value;
  /** The density of q in up to 41 bins, each with its centre and its width. */
  overlapDistribution?: (Value & { q: number; width: number })[];
  /** With `population`: ln Z of the whole system, and the entropy per site. A vector's states count by the area of its sphere. */
  logPartition?: Value;
  entropy?: Value;
  /** In place of those two for a real field, unless it is Gaussian on the periodic hypercubic lattice: each less its value at the smallest beta. */
  logPartitionChange?: Value;
  entropyChange?: Value;
  /** With `population`: how many families a population has in effect, 1 / Σ share². It can be below 1 if one population outweighs the rest. */
  families?: Value;
  /** With `samples`: each result in each sample, by its flat name, and the moments from which `mergeSamples` works. */
  samples?: { results: Record<string, number[]>; moments: Record<string, number[]> };
  /** With the option `series`: every measurement, for each replica. */
  series?: Measurements<Float64Array[]>;
}

/** The point that estimates with the names of {@link flatEstimates} make. */
export function nestedPoint<Value extends Average>(
  beta: number,
  sites: number,
  flat: Record<string, Value>,
): Point<Value> {
  const point: Record<string, unknown> = { beta };
  const edges = overlapEdges(sites);
  for (const [name, estimate] of Object.entries(flat)) {
    const [, list, index, key] = /^(\w+)(?:\[(\d+)\]|\.(\w+))$/.exec(name) ?? [];
    const [low, high] = [edges[Number(index)], edges[Number(index) + 1]];
    const bin = list === 'overlapDistribution' && {
      q: (low + high - 1) / sites - 1,
      width: (2 * (high - low)) / sites,
    };
    if (list) ((point[list] ??= key ? {} : []) as Record<string, Value>)[key ?? index] = { ...bin, ...estimate };
    else point[name] = estimate;
  }
  return point as unknown as Point<Value>;
}

/** Every estimate of a point under one name, for a table: `energy`, `correlation[3]` or `observables.bonds`. */
export function flatEstimates<Value extends Average>(point: Point<Value>): Record<string, Value> {
  const isEstimate = (value: unknown): value is Value => typeof (value as Value | undefined)?.error === 'number';
  const entries = Object.entries(point).flatMap(([name, value]: [string, unknown]): [string, unknown][] => {
    if (Array.isArray(value)) return value.map((item, i) => [`${name}[${i}]`, item]);
    return name === 'observables'
      ? Object.entries(value as object).map(([key, item]) => [`${name}.${key}`, item])
      : [[name, value]];
  });
  return Object.fromEntries(entries.filter((entry): entry is [string, Value] => isEstimate(entry[1])));
}
