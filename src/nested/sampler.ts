// The rounds of nested sampling (Skilling 2006), with many removals at a time (Baldock and others 2017, section II).
import { type Format, pack, unpack } from '../base/container.js';
import { MonteGpuError } from '../base/errors.js';
import type { Progress } from '../base/work.js';
import { submit } from '../gpu/dispatch.js';
import { guarded } from '../gpu/guard.js';
import { readBuffer } from '../gpu/readback.js';
import type { Scope } from '../gpu/scope.js';
import { saveStreams } from '../rng/snapshot.js';
import type { Streams } from '../rng/streams.js';
import type { Work } from '../runner/work.js';
import { CloneCorrelation } from './correlation.js';
import { IMPOSSIBLE, type NestedModel, PointField } from './model.js';
import { Pool, type RoundRecord } from './pool.js';
import { drawLivePoints } from './prior.js';
import { Removed, type RemovedPoints } from './removed.js';
import type { Rounds } from './settings.js';
import { Walkers } from './walkers.js';

const FORMAT: Format = { kind: 'nested', version: 1 };

interface State {
  rounds: number;
  /** The limit of the kinetic energy, or 0 if the walk has no momenta. */
  maxKinetic: number;
  /** The sum over the rounds of the pilots' acceptance. */
  accepted: number;
}

export interface SavedSampler {
  /** `luck` is a uniform number that shifts the ranks of the parents of the next round. Format version 1 fixes its name. */
  state: State & { luck: number; every: number };
  streams: Uint8Array;
  blocks: ArrayBuffer[];
}

export function unpackSampler(bytes: Uint8Array): SavedSampler {
  const { fields, blocks } = unpack<SavedSampler['state']>(FORMAT, bytes);
  return { state: fields, streams: blocks[0], blocks: blocks.slice(1).map(({ buffer }) => buffer) };
}

/** The pool to begin with, and the state that goes with it. A saved run also gives the model its steps. */
async function beginning(
  streams: Streams,
  model: NestedModel,
  size: number,
  saved?: SavedSampler,
  signal?: AbortSignal,
) {
  if (!saved) {
    const { rows, maxKinetic } = await drawLivePoints(streams.memory, model, size, signal);
    return { rows, shift: rows[PointField.uniform], rounds: 0, maxKinetic, accepted: 0 };
  }
  const [rows, steps] = saved.blocks.slice(0, 2).map((block) => new Float32Array(block));
  if (rows.length !== size * model.rowLength || steps.length !== model.steps.length)
    throw new MonteGpuError('bad-data', 'the saved pool does not fit its own inputs');
  model.steps.set(steps);
  return { ...saved.state, rows, shift: saved.state.luck };
}

/**
 * The units of this work are rounds. The device does them on its own, and the host keeps their records and says when to
 * stop. It queues only rounds that the run is sure to need, so the last one is the same however the work is cut.
 */
export class NestedSampler implements Work {
  /** After the rounds whose records have been read. */
  readonly state: State;
  readonly #streams: Streams;
  readonly #pool: Pool;
  readonly #walkers: Walkers;
  readonly #removed: Removed;
  readonly #correlation: CloneCorrelation;
  readonly #model: NestedModel;
  readonly #rounds: Rounds;
  readonly #signal: AbortSignal | undefined;
  readonly #beta: number;
  /** The fall of the logarithm of the mass in one round. */
  readonly #shrinkage: number;
  #ends: Pool['ends'];
  /** The round with the greatest mass times density so far, at the largest beta. There is none while all were impossible. */
  #peak: { round: number; ceiling: number } | undefined;
  #share = 0;
  /** Snapshots that are asked for together take turns to settle the run. */
  #settled = Promise.resolve();

  /** Make it under `guarded`. */
  private constructor(
    scope: Scope,
    streams: Streams,
    model: NestedModel,
    rounds: Rounds,
    start: Awaited<ReturnType<typeof beginning>>,
    saved?: SavedSampler,
    signal?: AbortSignal,
  ) {
    const { pool, removals } = rounds;
    const { maxKinetic, accepted, shift } = start;
    this.#shrinkage = 0;
    for (let i = 0; i < removals; i++) this.#shrinkage += 1 / (pool - i);
    // Two batches share the rounds that are sure.
    const batchRounds = Math.ceil(rounds.margin / this.#shrinkage / 2);
    const shape = { pool, removals, rowLength: model.rowLength, watched: model.watched, batchRounds };
    this.state = { rounds: start.rounds, maxKinetic, accepted };
    this.#streams = streams;
    this.#pool = new Pool(scope, shape, start);
    this.#ends = this.#pool.ends;
    this.#walkers = new Walkers(scope, streams.memory, model, this.#pool, { ...rounds, maxKinetic, shift });
    this.#correlation = new CloneCorrelation(shape, saved && new Float64Array(saved.blocks[2]));
    const kept = saved?.blocks.slice(3).map((block) => new Float32Array(block));
    this.#removed = new Removed(model, rounds, saved?.state.every, kept);
    this.#model = model;
    this.#rounds = rounds;
    this.#signal = signal;
    this.#beta = Math.max(...rounds.beta);
    if (this.#removed.count !== start.rounds * removals)
      throw new MonteGpuError('bad-data', 'the saved points do not fit their own rounds');
    for (let round = 1; round <= start.rounds; round++) this.#notePeak(round);
  }

  /** Begins a run, or takes up a saved one. */
  static async open(
    scope: Scope,
    streams: Streams,
    model: NestedModel,
    rounds: Rounds,
    saved?: SavedSampler,
    signal?: AbortSignal,
  ): Promise<NestedSampler> {
    const start = await beginning(streams, model, rounds.pool, saved, signal);
    const sampler = await guarded(
      scope.device,
      () => new NestedSampler(scope, streams, model, rounds, start, saved, signal),
    );
    await submit(scope.device, sampler.#pool.cloning);
    return sampler;
  }

  /** Ends the rounds that have been begun. */
  async #settle(): Promise<void> {
    while (this.#walkers.pending > 0) await this.#proceed(0, 1);
  }

  async save(): ReturnType<Work['save']> {
    const [walkers, removed, { state }] = [this.#walkers, this.#removed, this];
    await (this.#settled = this.#settled.then(() => this.#settle()));
    const blocks = [
      await saveStreams(this.#streams),
      await this.#pool.ordered(state.rounds),
      new Float32Array(await readBuffer(this.#streams.memory.device, walkers.steps)),
      this.#correlation.averages,
      ...removed.blocks,
    ];
    const peak = this.#peak ? -this.#peak.round * this.#shrinkage - this.#beta * this.#peak.ceiling : null;
    const fields = { ...state, peak, luck: walkers.status.shift, every: removed.every };
    return { done: state.rounds, blocks: [pack(FORMAT, fields, blocks)] };
  }

  /** The record of a run that has finished. */
  async close(): Promise<RemovedPoints> {
    return this.#removed.close(await this.#pool.ordered(this.state.rounds), this.state.maxKinetic);
  }

  /** The logarithm of mass times density over that at the peak. Differences come first, lest a huge level swamp the masses. */
  #overPeak(round: number, level: number): number {
    const peak = this.#peak;
    return peak ? this.#beta * (peak.ceiling - level) - (round - peak.round) * this.#shrinkage : Infinity;
  }

  #notePeak(round: number): void {
    const ceiling = this.#removed.level(round * this.#rounds.removals - 1);
    if (ceiling < IMPOSSIBLE && this.#overPeak(round, ceiling) > 0) this.#peak = { round, ceiling };
  }

  /**
   * By how much the logarithm of the pool's weight must still fall (appendix A). The whole pool is weighed at its lowest
   * point rather than at its ceiling, so that the run goes on once any clone has found a deep and narrow well.
   */
  get #excess(): number {
    return this.#overPeak(this.state.rounds, this.#ends.lowest) + this.#rounds.margin;
  }

  get finished(): boolean {
    return this.#excess < 0 || this.state.rounds >= this.#rounds.maxRounds;
  }

  /**
   * The rounds that an unfinished run is sure to do yet. The lowest level never rises, so the excess falls by at most the
   * shrinkage in a round, and a new peak leaves it at the margin or above. A hundredth of a round covers rounding.
   */
  get #sureRounds(): number {
    const { margin, maxRounds } = this.#rounds;
    const rounds = Math.ceil(Math.min(this.#excess, margin) / this.#shrinkage - 0.01);
    return Math.min(Math.max(1, rounds), maxRounds - this.state.rounds);
  }

  /** The rounds that are left are guessed as for a harmonic well, at the temperature of the last tenth (equation A1). */
  get progress(): Progress {
    const { state } = this;
    const done = state.rounds;
    if (this.finished) return { done, total: done };
    const capacity = (this.#model.freedoms / 2) * (state.maxKinetic > 0 ? 2 : 1);
    const lately = Math.ceil(done / 10);
    const fall = this.#removed.level((done - lately) * this.#rounds.removals) - this.#ends.highest;
    const temperature = fall / (lately * this.#shrinkage);
    const cooling = capacity * Math.log(Math.max(1, this.#beta * temperature));
    const depth = cooling + Math.min(this.#excess, this.#rounds.margin) * (1 + Math.sqrt(capacity / 5));
    // The share that is done never falls.
    const max = Math.min(this.#rounds.maxRounds, done / this.#share);
    const total = Math.max(done + 1, Math.floor(Math.min(max, done + depth / this.#shrinkage)));
    this.#share = done / total;
    return { done, total };
  }

  #note(record: RoundRecord): void {
    const { highest, lowest, accepted, rows } = record;
    this.#removed.add(rows);
    this.#removed.noteCorrelation(this.#correlation.add(record));
    this.#ends = { highest, lowest };
    this.state.accepted += accepted / this.#rounds.walkLength;
    this.#notePeak(++this.state.rounds);
  }

  async #proceed(rounds: number, batchRounds: number): Promise<void> {
    for (const record of await this.#walkers.proceed(rounds, batchRounds)) this.#note(record);
  }

  /** It leaves up to `max` more rounds queued, but none that may be the last, so that a checkpoint cannot end the run. */
  async advance(max: number): Promise<number> {
    const { state } = this;
    const from = state.rounds;
    for (;;) {
      await this.#proceed(Math.min(from + 2 * max - state.rounds, this.#sureRounds), max);
      if (this.finished || (state.rounds >= from + max && this.#walkers.pending < this.#sureRounds)) break;
      this.#signal?.throwIfAborted();
    }
    return state.rounds - from;
  }
}
