// The best distinct states so far. The device ranks its replicas by rounded weights; the host takes the leaders, improves
// them, and values them in doubles.
import type { Annealer } from './annealer.js';
import type { Landscape } from './landscape.js';
import type { Objective } from './problem.js';

export interface Ranked {
  value: number;
  spins: Int8Array;
}

/** A candidate costs the host about what a sweep of 64 replicas costs a CPU, so short anneals get few. */
const SWEEPS_A_CANDIDATE = 8;
const MAX_CANDIDATES = 64;
/** The same for a stage in which every candidate is combined with another. */
const SWEEPS_A_STAGE = 512;
/** The edges and vertices that the host may always look at. */
const FREE_WORK = 2 ** 16;
/** With more neighbours, two states differ in one large cluster, and combining them gains nothing. */
const MAX_COMBINED_DEGREE = 12;

/** The lowest energies: all replicas that have each, and those that the host takes, `count` in all and `each` at most. */
function leadersOf(energies: Float64Array, count: number, each: number): { all: number[]; taken: number[] }[] {
  const levels = [];
  for (const energy of new Set(energies.slice().sort())) {
    const all: number[] = [];
    for (let at = energies.indexOf(energy); at >= 0; at = energies.indexOf(energy, at + 1)) all.push(at);
    // Neighbours may be copies of one another, so those taken are spread out.
    const length = Math.min(all.length, each, count);
    levels.push({ all, taken: Array.from({ length }, (_, k) => all[Math.floor((k * all.length) / length)]) });
    if ((count -= length) === 0) break;
  }
  return levels;
}

/** The anneal that has just ended. */
export interface Round {
  /** Its sweeps, and those of the whole search. */
  length: number;
  sweeps: number;
  /** How many replicas form one independent anneal: a group if they were selected, and otherwise 1. */
  family: number;
  isLast: boolean;
}

export class Ranking {
  /** The best first. */
  states: Ranked[] = [];
  /** How many anneals ended at the best value, and the sweeps after which the first did. */
  found = 0;
  foundAfter = 0;
  readonly #problem: Objective;
  readonly #landscape: Landscape;
  readonly #keep: number;
  readonly #finders = new Set<number>();

  constructor(problem: Objective, landscape: Landscape, keep: number) {
    this.#problem = problem;
    this.#landscape = landscape;
    this.#keep = keep;
  }

  /** Ranks a state that the anneals `finders` of this round ended at. */
  #add(spins: Int8Array, finders: number[], sweeps: number): void {
    const { sense, tolerance } = this.#problem;
    // Without fields a state and its mirror image are one, and the first vertex is always on the same side.
    spins = this.#landscape.isEven && spins[0] < 0 ? spins.map((spin) => -spin) : spins.slice();
    const value = this.#problem.valueAt(spins);
    const gainOn = (other: Ranked): number => sense * (other.value - value);
    const gain = this.states.length > 0 ? gainOn(this.states[0]) : Infinity;
    if (gain > tolerance) {
      [this.found, this.foundAfter] = [0, sweeps];
      this.#finders.clear();
    }
    if (gain >= -tolerance) for (const finder of finders) this.#finders.add(finder);
    if (this.states.some((other) => other.value === value && other.spins.every((spin, i) => spin === spins[i]))) return;
    const rank = this.states.findIndex((other) => gainOn(other) > 0);
    this.states.splice(rank < 0 ? this.states.length : rank, 0, { value, spins });
    this.states.length = Math.min(this.states.length, this.#keep);
  }

  /** Takes in the replicas at the end of a round. */
  async harvest(annealer: Annealer, { length, sweeps, family, isLast }: Round): Promise<void> {
    const landscape = this.#landscape;
    const [vertices, entries] = [landscape.fields.length, landscape.neighbours.length];
    const affordable = Math.min(
      MAX_CANDIDATES,
      Math.ceil(length / SWEEPS_A_CANDIDATE + FREE_WORK / (vertices + entries)),
    );
    const count = Math.max(affordable, isLast || affordable === MAX_CANDIDATES ? this.#keep : 0);
    const levels = leadersOf(await annealer.energies(), count, Math.max(this.#keep, Math.ceil(count / 4)));
    const states = await annealer.states(levels.flatMap(({ taken }) => taken));

    this.#finders.clear();
    let next = 0;
    for (const { all, taken } of levels) {
      for (const replica of taken) {
        const spins = states[next++];
        // A local minimum stands for all replicas of its energy, which were left on the device.
        const finders = landscape.descend(spins).moved ? [replica] : all;
        this.#add(
          spins,
          finders.map((finder) => Math.floor(finder / family)),
          sweeps,
        );
      }
    }
    if (entries <= MAX_COMBINED_DEGREE * vertices) this.#add(this.#combined(states, length), [], sweeps);
    // A state that only combining gave has been found once.
    this.found = Math.max(1, this.found + this.#finders.size);
  }

  /** The best state with the better parts of the others. After a long anneal, they first improve each other. */
  #combined(states: Int8Array[], length: number): Int8Array {
    const landscape = this.#landscape;
    const stages = Math.floor(length / SWEEPS_A_STAGE);
    for (let apart = 1; apart < Math.min(states.length, 2 ** stages); apart *= 2) {
      states.forEach((spins, k) => landscape.combine(spins, states[(k + apart) % states.length]));
    }
    const combined = this.states[0].spins.slice();
    for (const other of states) landscape.combine(combined, other);
    landscape.descend(combined);
    return combined;
  }
}
