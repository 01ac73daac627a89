// The search as work for the runner. Nobody knows how slowly a problem must be cooled, so all replicas are annealed from
// random states in rounds, whose length follows what they find. The last round takes what is left of the run.
import type { Progress } from '../../base/work.js';
import { MonteGpuError } from '../../base/errors.js';
import type { SavedRun, Work } from '../../runner/work.js';
import { type Annealer, GROUP, type AnnealMove } from './annealer.js';
import type { Objective } from './problem.js';
import type { Ranking } from './ranking.js';
import { temperatureAt } from './temperatures.js';

/** How far a search has come, in sweeps if it has a number of those, and otherwise in seconds. */
export interface AnnealProgress extends Progress {
  /** The best value so far, once an anneal has ended. */
  best: number | undefined;
}

export interface SearchSettings {
  /** One of these two is given. */
  sweeps?: number;
  seconds?: number;
  target?: number;
  restartEvery?: number;
  select: boolean;
  startTemperature: number;
  endTemperature: number;
}

export const FIRST_LENGTH = 32;
/** Rounds double while that improves the best value. After that this many lengths, each half the next, get equal time. */
const SCALES = 7;
/** The last round has at least this share of the run, for problems that need slow cooling. */
const LAST_SHARE = 1 / 3;
/**
 * Tournaments are spread evenly over the part of the cooling in which states freeze. Each costs a little over a sweep.
 * The first round has none, so that a short search too sees many different states.
 */
const TOURNAMENTS = { from: 0.2, to: 0.9, max: 24, sweepsEach: 8 };
/** With the first five, a winner can take over its whole group. */
const RIVALS = [1, 2, 4, 8, 16, 3, 5, 11];
/** An anneal ends with this many sweeps at zero temperature. */
const QUENCH = 2;
/** What is left of the weight of a chunk, in the estimate of the speed, after each later one. */
const FADING = 0.8;

export class Search implements Work<AnnealProgress> {
  /** All that a checkpoint must hold beside the replicas and the ranking. */
  readonly at = {
    sweeps: 0,
    seconds: 0,
    anneals: 0,
    /** The present round: its sweeps so far and to come, and how far it has cooled, from 0 to 1. */
    length: 0,
    left: 0,
    cooled: 0,
    tournaments: { done: 0, planned: 0 },
    isLast: false,
    /** The sweeps spent in rounds of FIRST_LENGTH × 2^k, and the k of the present one. */
    spent: [] as number[],
    scale: 0,
    ended: undefined as 'sweeps' | 'seconds' | 'target' | undefined,
  };
  #stopped = false;
  /** Fading sums over the chunks, and the time to leave for a harvest, from which the last round is fitted to the clock. */
  readonly #pace = { chunks: 0, sweeps: 0, seconds: 0, harvest: 0 };
  #chunk = 1;
  #clock: number;

  constructor(
    readonly annealer: Annealer,
    readonly ranking: Ranking,
    readonly problem: Objective,
    readonly settings: SearchSettings,
    started: number,
    readonly stop?: AbortSignal,
  ) {
    this.#clock = started;
  }

  get finished(): boolean {
    return this.at.ended !== undefined || this.#stopped;
  }

  get progress(): AnnealProgress {
    const { sweeps, seconds = 0 } = this.settings;
    const total = sweeps ?? seconds;
    // Only the end may look complete.
    const done = this.at.ended ? total : Math.min(sweeps ? this.at.sweeps : this.at.seconds, total * (1 - 2 ** -20));
    return { done: sweeps ? Math.floor(done) : done, total, best: this.ranking.states[0]?.value };
  }

  #tick(): number {
    const now = performance.now();
    const seconds = (now - this.#clock) / 1000;
    this.#clock = now;
    this.at.seconds += seconds;
    return seconds;
  }

  /** The sweeps for which there is still room. */
  get #room(): number {
    const { sweeps, seconds = 0 } = this.settings;
    if (sweeps) return sweeps - this.at.sweeps;
    const pace = this.#pace;
    const left = seconds - this.at.seconds - pace.harvest;
    return left <= 0 ? 0 : pace.sweeps > 0 ? Math.floor((left * pace.sweeps) / pace.seconds) : Infinity;
  }

  async #begin(): Promise<void> {
    const { restartEvery } = this.settings;
    const length = restartEvery ?? FIRST_LENGTH * 2 ** this.at.scale;
    const { done, total } = this.progress;
    const room = this.#room;
    // The room that is not set aside for the last round.
    const spare = room * (1 - (LAST_SHARE * total) / (total - done));
    const isLast = restartEvery ? room <= length : room < 3 * length || (room < Infinity && spare < length);
    const left = isLast ? Math.max(1, room) : length;
    const selects = this.settings.select && left > FIRST_LENGTH;
    const planned = selects ? Math.min(TOURNAMENTS.max, Math.floor(left / TOURNAMENTS.sweepsEach)) : 0;
    Object.assign(this.at, { left, cooled: 0, isLast, tournaments: { done: 0, planned } });
    await this.annealer.randomize();
  }

  async #cool(max: number): Promise<number> {
    const { at } = this;
    const { startTemperature: hot, endTemperature: cold } = this.settings;
    const { from, to } = TOURNAMENTS;
    const { tournaments } = at;
    const count = Math.min(max, at.left);
    const moves: AnnealMove[] = [];
    for (let sweep = 0; sweep < count; sweep++) {
      const { done, planned } = tournaments;
      if (done < planned && at.cooled >= from + ((to - from) * done) / planned) {
        moves.push({ rival: RIVALS[tournaments.done++ % RIVALS.length] });
      }
      moves.push({ temperature: at.left > QUENCH ? temperatureAt(hot, cold, at.cooled) : 0 });
      at.cooled += (1 - at.cooled) / Math.max(1, --at.left - QUENCH);
    }
    await this.annealer.move(moves);
    at.sweeps += count;
    at.length += count;
    return count;
  }

  /** Sharing time equally among lengths is never far worse than knowing the best one (Luby, Sinclair and Zuckerman 1993). */
  #chooseScale(): void {
    const { at } = this;
    const { spent } = at;
    spent[at.scale] = (spent[at.scale] ?? 0) + at.length;
    const improved = this.ranking.foundAfter === at.sweeps && at.scale === spent.length - 1;
    const spentAfter = (scale: number): number => (spent[scale] ?? 0) + FIRST_LENGTH * 2 ** scale;
    at.scale = spent.length;
    if (improved) return;
    for (let scale = spent.length - 1; scale >= Math.max(0, spent.length - SCALES); scale--) {
      if (spentAfter(scale) < spentAfter(at.scale)) at.scale = scale;
    }
  }

  async #harvest(isLast: boolean): Promise<void> {
    const { at } = this;
    const family = at.tournaments.done > 0 ? GROUP : 1;
    await this.ranking.harvest(this.annealer, { length: at.length, sweeps: at.sweeps, family, isLast });
    if (!this.settings.restartEvery) this.#chooseScale();
    at.anneals += this.annealer.replicas / family;
    at.length = 0;
  }

  async advance(max: number): Promise<number> {
    const { at, settings } = this;
    const pace = this.#pace;
    this.#tick();
    this.#chunk = max;
    let count = 0;
    if (at.length > 0 && at.left === 0) {
      const isFirst = at.anneals === 0;
      await this.#harvest(at.isLast);
      // The first one includes compiling, and later ones take more candidates.
      pace.harvest = Math.max(pace.harvest, this.#tick() * (isFirst ? 0 : 2));
      const { sense, tolerance } = this.problem;
      const { target = NaN } = settings;
      if (sense * (this.ranking.states[0].value - target) <= tolerance) at.ended = 'target';
      else if (at.isLast || this.#room < 1) at.ended = settings.sweeps ? 'sweeps' : 'seconds';
    } else {
      if (at.length === 0) await this.#begin();
      else if (!settings.sweeps && at.left > QUENCH) {
        const stretches = at.isLast && !settings.restartEvery && this.#room < Infinity;
        at.left = Math.max(QUENCH, stretches ? this.#room : Math.min(at.left, this.#room));
      }
      count = await this.#cool(max);
      const seconds = this.#tick();
      // The first chunk includes compiling.
      if (pace.chunks++ > 0)
        [pace.sweeps, pace.seconds] = [FADING * pace.sweeps + count, FADING * pace.seconds + seconds];
    }
    // Noting it here leaves the runner time to offer a checkpoint.
    this.#stopped = this.stop?.aborted === true;
    return count;
  }

  /** After a stop, cools the unfinished anneal within a chunk, since it may hold the best state, or the only ones. */
  async wrapUp(): Promise<void> {
    const { at } = this;
    if (at.ended || at.length === 0) return;
    at.left = Math.min(at.left, this.#chunk + QUENCH);
    await this.#cool(at.left);
    await this.#harvest(true);
  }

  async save(): Promise<{ done: number; blocks: ArrayBufferView[] }> {
    const { states, found, foundAfter } = this.ranking;
    const fields = new TextEncoder().encode(JSON.stringify({ at: this.at, found, foundAfter }));
    return {
      done: this.at.sweeps,
      blocks: [...(await this.annealer.save()), fields, ...states.map(({ spins }) => spins)],
    };
  }

  /** The first two blocks are the annealer's. */
  restore({ blocks: [, , fields, ...states] }: SavedRun): void {
    if (states.some(({ length }) => length !== this.problem.graph.vertices)) {
      throw new MonteGpuError('bad-data', 'the snapshot does not fit its own settings (the best states)');
    }
    const { at, found, foundAfter } = JSON.parse(new TextDecoder().decode(fields));
    Object.assign(this.at, at);
    const ranked = states
      .map((bytes) => new Int8Array(bytes))
      .map((spins) => ({ value: this.problem.valueAt(spins), spins }));
    Object.assign(this.ranking, { states: ranked, found, foundAfter });
  }
}
