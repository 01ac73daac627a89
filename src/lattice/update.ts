// What an update has to provide. The table of updates is in update-table.ts.
import type { Dispatch } from '../gpu/dispatch.js';
import type { Scope } from '../gpu/scope.js';
import type { Streams } from '../rng/streams.js';
import type { Expression, FieldReader } from '../runner/expression.js';
import type { GraphPlan } from './graph/model.js';
import type { GridMeasuring, Measuring } from './measure.js';
import type { AnyPlan, Couplings, Plan } from './spins/model.js';

/** A lattice on a device, as its updates see it. Bindings 0 to 9 of group 0 are the lattice's; use those from 10. */
export type Context<Where extends AnyPlan = Plan> = Where &
  DeviceContext<Where extends Plan ? GridMeasuring : Measuring>;

interface DeviceContext<Measurer> {
  readonly device: GPUDevice;
  /** Shared by all the updates of a schedule, which use them one after another. */
  readonly streams: Streams;
  /** `spins` and the buffers of the bonds, for the kernels that use `storage.module`. */
  readonly resources: Readonly<Record<string, GPUBuffer>>;
  readonly measuring: Measurer;
  /** Whether `retune` may be called, so that every kernel it could need must be compiled at once. */
  readonly retunable: boolean;
  /** Whether `roundTrips` will be asked for, so that snapshots must hold them. */
  readonly countsTrips?: boolean;
  /** For tests: take no short cut that is only a launch shape, such as many sweeps in one dispatch. */
  readonly stepwise?: boolean;
  /** Owns the update's buffers, and frees them with the lattice. */
  readonly scope: Scope;
}

/** Dispatches on their way to the device, in order. */
export interface Queue {
  push(...dispatches: Dispatch[]): void;
  /** Submits what has been pushed. Only an update that must read something back needs to call it. */
  flush(): Promise<void>;
}

/**
 * Numbers that an update reports with each measurement, such as improved estimators. Its kernels add to `buffer`, or
 * overwrite it; the lattice takes the words at each measurement, leaves zeros, and keeps them in snapshots.
 */
export interface Tally {
  /** Their means become fields of each point; see `UpdateEstimates`. */
  readonly names: readonly string[];
  /** It holds `words` words for each replica. */
  readonly buffer: GPUBuffer;
  readonly words: number;
  /** The number of each of `names`, from a replica's words. They cover `sweeps` calls of `sweep`, at least 1. */
  values(read: FieldReader, sweeps: number): Expression[];
  /** A word that is 0 unless the numbers are unsound, and the message of that error. */
  readonly failure?: { word: number; problem: string };
}

/** Where measurements go: from record `first` on. The tally of record n lies n tallies after the word `tallyStart`. */
export interface RecordPlace {
  buffer: GPUBuffer;
  first: number;
  tallyStart: number;
}

/** An update at work on one lattice. Nothing that it does may depend on the device or on timing. */
export interface Updater {
  /** Queues one sweep of all replicas. Reuse `Dispatch` objects. */
  sweep(queue: Queue): void | Promise<void>;
  /**
   * A faster way to the same trajectory: `count` times, does `every` sweeps, and then, if `records` is given, measures into
   * record `first`, `first + 1` and so on. Those are given only if the update is the whole schedule, and either has no
   * tally or `takesTally` into the records itself.
   */
  sweepMany?(queue: Queue, every: number, count: number, records?: RecordPlace): void | Promise<void>;
  readonly takesTally?: boolean;
  /** Takes new couplings, for which the update is known to be valid. It must not compile anything. */
  retune(couplings: readonly Couplings[]): void;
  /** Called in warm-up, with everything submitted, after its sweeps 1, 2, 4, 8, … and after its `last`. */
  tune?(last: boolean): Promise<void>;
  /** Called after `tune`, while there is time left to settle. It may give other betas for the lattice. */
  placeBetas?(betas: readonly number[]): Promise<number[] | undefined>;
  /** The round trips of each ladder since the warm-up, if they are known. */
  roundTrips?(): Promise<number[] | undefined>;
  readonly tally?: Tally;
  /** State that outlives a sweep, beside spins, streams and tally. Scratch needs no saving. */
  save?(): Promise<Uint8Array>;
  restore?(state: Uint8Array): void;
}

/** An update as it applies to one lattice. */
export interface Update<Where extends AnyPlan = Plan> {
  /** The streams that it uses, from stream 0. This must not depend on the device. */
  readonly streams: number;
  /** If it cannot reach equilibrium without another update: why, and what to add, as the end of "NAME is not enough: …". */
  readonly insufficiency?: string;
  /** For an update that conserves the number of spins in each state: those numbers, which the start will have. */
  readonly composition?: number[];
  /** Allocates and compiles. It runs under `guarded`, so it must not wait. */
  open(context: Context<Where>): Updater;
}

/** A way to update spins, with its parameters. */
export interface UpdateMethod {
  /** The spec that names the update, with all its parameters. */
  readonly name: string;
  /** Whether it can work on packed or folded spins. They are packed only if the whole schedule can. */
  readonly packable?: boolean;
  /** Whether it flips whole clusters, so that no domain wall can trap it. */
  readonly clusters?: boolean;
  /** The update on a lattice, or else the end of "NAME cannot update MODEL: …". It is asked again before a retune. */
  on?(plan: Plan): Update | string;
  /** The same on a graph. An update that has only this one takes every lattice to the graph engine. */
  onGraph?(plan: GraphPlan): Update<GraphPlan> | string;
  /** Whether it couples replicas 0 and 1, 2 and 3, and so on. */
  readonly paired?: boolean;
  /** If it passes states between betas: how many of those the warm-up is to place, if any. */
  readonly ladder?: { betas?: number | 'auto' };
}
