import type { Frame } from './frame.js';

/**
 * The sites and bonds of a lattice, and how many copies of it there are. Tempering, the observables and the engine need no
 * more. The periodic hypercubic lattice is a `Grid`, and every other a `SiteGraph`.
 */
export interface Geometry {
  /** How messages name it, such as `64x64`. */
  readonly label: string;
  readonly frame: Frame;
  readonly sites: number;
  /** The bonds over the sites, which is half the mean number of neighbours. */
  readonly bondsPerSite: number;
  readonly maxDegree: number;
  /** Whether two colours are enough to keep neighbours apart. */
  readonly bipartite: boolean;
  /** The lattice momentum of the wave that the structure factor measures: 2 sin(π/L) on a grid. A graph has no such wave. */
  readonly waveMomentum: number | undefined;
  /** Whether it has random bonds, fields or vacancies beside the model's, and whether its sites have fields of their own. */
  readonly disordered?: boolean;
  readonly siteFields?: boolean;
  readonly betas: number;
  readonly replicasPerBeta: number;
  /** Over all betas: replica `r` belongs to beta `floor(r / replicasPerBeta)`. */
  readonly replicas: number;
}

/** One disorder sample of a lattice. Without vacancies, it can be given as the option `graph`. */
export interface LatticeGraph {
  vertices: number;
  from: Uint32Array;
  to: Uint32Array;
  /** The factor on the model's coupling, which is 0 for a bond that is missing. */
  weights: Float64Array;
  /** What each site adds to the model's field. */
  fields: Float64Array;
  /** 1 for each site that dilution has removed. Its spin means nothing. */
  vacant?: Uint8Array;
}
