// What a model provides on a graph. discrete.ts and vectors.ts build it from a few numbers.
import type { WgslModule } from '../../gpu/link.js';
import type { Context, Update } from '../update.js';
import type { SiteGraph } from '../geometry/site-graph.js';
import type { Couplings, LocalOptions, ModelBase, Plan } from '../spins/model.js';
import type { GraphStorage } from './storage.js';

export interface GraphPlan extends Plan<SiteGraph, GraphModel> {
  readonly storage: GraphStorage;
}

export type GraphContext = Context<GraphPlan>;
export type GraphUpdate = Update<GraphPlan>;

/** A table with some words for each beta, as a buffer of this name. */
export interface RuleTable {
  name: string;
  words(couplings: Couplings): number[];
}

/** How the spins of a model see a cluster update; shaders/lattice/graph/clusters has the modules. */
export interface Mirrors {
  module(plan: GraphPlan): WgslModule;
  /** Why they are not enough alone, if they are not. */
  conserved?: string;
}

export interface GraphModel extends ModelBase {
  /** The bits of a discrete spin. Vectors have none. */
  readonly bits?: 1 | 8;
  /** What users see is `lowestValue` plus this times the state. The default is 1. */
  readonly valueStep?: number;
  /** Declares what its kernels expect of the model. */
  readonly module: WgslModule;
  /** The words of its tables, which begin at STATES_AT. */
  readonly tables?: Int32Array;
  /** The words of the `Field` of one group, and the loop iterations that an edge adds to it. */
  readonly field: { words: number; loops: number };
  /** Declares `measure_bonds` and `measure_sites`. */
  readonly measuring: WgslModule;
  /** What its shaders count for a pair of 1 with a weight of 1, for a site's field of 1, and for an alignment of 1. */
  readonly units: { pair: number; field: number; alignment: number; wave: number };
  /** A spin's own energy is this times a term of at most 1, which counts 2^24. A model that can have one gives 0 too. */
  readonly ownEnergy?: number;
  /** The message if a term of the energy is too large to measure, for a model in which it can be. */
  readonly overflow?: string;
  /** Why a site cannot be vacant, if it cannot. */
  readonly noVacancies?: string;
  /** The rules of the kernels that take whole rows, or of those for hubs. */
  rules(plan: GraphPlan, hubs: boolean): RuleTable;
  /** The step to which it rounds βE, if that can lose a small term beside a large one. */
  stepOf?(plan: GraphPlan, couplings: Couplings): number;
  readonly updates: Readonly<
    Record<string, ((plan: GraphPlan, options: LocalOptions) => GraphUpdate | string) | undefined>
  >;
  /** Or the reason why there are none. */
  readonly mirrors: Mirrors | string;
}
