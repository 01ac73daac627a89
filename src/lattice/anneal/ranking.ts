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
/** The edges and vertices that the host may always look at. */
const FREE_WORK = 2 ** 16;
/** With more neighbours, two states differ in one large cluster, and combining them gains nothing. */
const MAX_COMBINED_DEGREE = 12;

/** About `count` replicas of the lowest energies, at most `each` of one energy, with how many replicas have that. */
function leadersOf(energies: Float64Array, count: number, each: number): { replicas: number[]; ties: number }[] {
  const levels = new Map<number, { replicas: number[]; ties: number }>();
  const sorted = energies.slice().sort();
  for (let k = 0, taken = 0; k < sorted.length && taken < count; k++) {
    const level = levels.get(sorted[k]) ?? { replicas: [], ties: 0 };
    levels.set(sorted[k], level);
    if (level.ties++ < each) taken++;
  }
  for (const level of levels.values()) level.ties = 0;
  let room = count;
  for (const [energy, level] of levels) {
    for (let replica = energies.indexOf(energy); replica >= 0; replica = energies.indexOf(energy, replica + 1)) {
      if (level.ties++ < each && room-- > 0) level.replicas.push(replica);
    }
  }
  return [...levels.values()];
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

  constructor(problem: Objective, landscape: Landscape, keep: number) {
    this.#problem = problem;
    this.#landscape = landscape;
    this.#keep = keep;
  }

  #add(spins: Int8Array, times: number, sweeps: number): void {
    const { sense, tolerance } = this.#problem;
    // Without fields a state and its mirror image are one, and the first vertex is always on the same side.
    if (this.#landscape.isEven && spins[0] < 0) spins = spins.map((spin) => -spin);
    const value = this.#problem.valueAt(spins);
    const gainOn = (other: Ranked): number => sense * (other.value - value);
    const gain = this.states.length > 0 ? gainOn(this.states[0]) : Infinity;
    if (gain > tolerance) [this.found, this.foundAfter] = [Math.max(times, 1), sweeps];
    else if (gain >= -tolerance) this.found += times;
    if (this.states.some((other) => other.value === value && other.spins.every((spin, i) => spin === spins[i]))) return;
    const rank = this.states.findIndex((other) => gainOn(other) > 0);
    this.states.splice(rank < 0 ? this.states.length : rank, 0, { value, spins });
    this.states.length = Math.min(this.states.length, this.#keep);
  }

  /** Takes in the replicas at the end of an anneal of `length` sweeps, which makes `sweeps` in all. */
  async harvest(annealer: Annealer, length: number, sweeps: number, isLast: boolean): Promise<void> {
    const landscape = this.#landscape;
    const [vertices, entries] = [landscape.fields.length, landscape.neighbours.length];
    const affordable = Math.min(
      MAX_CANDIDATES,
      Math.ceil(length / SWEEPS_A_CANDIDATE + FREE_WORK / (vertices + entries)),
    );
    const count = Math.max(affordable, isLast || affordable === MAX_CANDIDATES ? this.#keep : 0);
    const levels = leadersOf(await annealer.energies(), count, Math.max(this.#keep, Math.ceil(count / 4)));
    const states = await annealer.states(levels.flatMap(({ replicas }) => replicas));

    let next = 0;
    for (const { replicas, ties } of levels) {
      // The replicas that were left on the device have the energy of any here that is a local minimum.
      let unseen = ties - replicas.length;
      for (const spins of states.slice(next, (next += replicas.length))) {
        const standsForOthers = !landscape.descend(spins).moved;
        this.#add(spins, 1 + (standsForOthers ? unseen : 0), sweeps);
        if (standsForOthers) unseen = 0;
      }
    }
    if (entries > MAX_COMBINED_DEGREE * vertices) return;
    const combined = this.states[0].spins.slice();
    for (const other of states) landscape.combine(combined, other);
    landscape.descend(combined);
    this.#add(combined, 0, sweeps);
  }
}
