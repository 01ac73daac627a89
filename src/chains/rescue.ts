// Moves chains that the warm-up has left stranded to where others are.
//
// A shape that suits the bulk of the chains can keep a few far out for ever. A low density alone does not mark those, since
// a broad mode is low too, so the volume in which a chain moves counts as well. That is only a guess, and so some of the
// stranded states are kept, for scouts.ts to follow to their end.
import { type Finding, roundedUp } from '../analysis/findings.js';
import { medianOf, quantileOfSorted } from '../analysis/quantiles.js';
import { type ChainStates, Word } from './states.js';

/** The bulk reaches below its median log-density by this much, and by this many of its interquartile ranges. */
const REACH = { constant: 10, ranges: 4 };
/** The bulk is sought from the highest chains down, beginning with this share of them. */
const MIN_BULK = 1 / 8;
/** The logarithm of the weight, relative to that of the bulk, below which a chain is stranded. */
const NO_WEIGHT = -12;
/** The stranded states that are kept of one rescue, and of all. */
const SAMPLED = { each: 16, all: 48 };
/** Up to this share of the chains may be copies that have not yet parted. */
const FEW = 0.1;
/** The autocorrelation times in which copies part. */
const PARTING = 5;

/** The chains whose log-densities hang together with the highest, and how far below their median one may lie. */
function bulkOf(densities: Float64Array, dimensions: number): { level: number; reach: number } {
  const rising = densities.toSorted();
  for (let first = Math.floor((1 - MIN_BULK) * rising.length); ;) {
    const [low, level, high] = [0.25, 0.5, 0.75].map((p) => quantileOfSorted(rising.subarray(first), p));
    // A normal law gives this range, which a few chains may not show.
    const reach = REACH.constant + REACH.ranges * Math.max(high - low, Math.sqrt(dimensions));
    const lowest = rising.findIndex((density) => density >= level - reach);
    if (lowest >= first) return { level, reach };
    first = lowest;
  }
}

/** The counts of a rescue. `steps` is what was left of the warm-up when many chains were last moved. */
const Count = { rescued: 0, sampled: 1, steps: 2, climbing: 3, all: 4 } as const;

export class Rescue {
  /** All that it remembers. */
  readonly arrays: ArrayBufferView[];
  readonly #counts = new Float64Array(Count.all);
  /** The log-density of each chain at the end of the previous window. */
  readonly #densities: Float32Array;
  readonly #sampled: Uint32Array;
  /** The chains in a superchain, which is 1 without those. */
  readonly #family: number;

  constructor(replicas: number, stateWords: number, superchains = replicas) {
    this.#densities = new Float32Array(replicas);
    this.#sampled = new Uint32Array(SAMPLED.all * stateWords);
    this.#family = replicas / superchains;
    this.arrays = [this.#counts, this.#densities, this.#sampled];
  }

  /** How many times a chain was moved. */
  get count(): number {
    return this.#counts[Count.rescued];
  }

  /** The states of some of those chains, as they were left. */
  get sampled(): Uint32Array {
    return this.#sampled.slice(0, (this.#counts[Count.sampled] * this.#sampled.length) / SAMPLED.all);
  }

  /** Whether the bulk of the chains was still climbing at the last rescue. */
  get climbing(): boolean {
    return this.#counts[Count.climbing] === 1;
  }

  remember(states: ChainStates): void {
    this.#densities.set(states.column(Word.logDensity));
  }

  /** A chain with `windows` left before the last rescue is given the time to arrive. `steps` are left of the warm-up. */
  run(states: ChainStates, windows: number, steps: number): void {
    const densities = states.column(Word.logDensity);
    const { level, reach } = bulkOf(densities, states.dimensions);
    const chains = Array.from(densities.keys());
    const bulk = chains.filter((chain) => densities[chain] >= level - reach);
    const gainOf = (chain: number): number => densities[chain] - this.#densities[chain];
    this.#counts[Count.climbing] = Number(medianOf(bulk.map(gainOf)) > reach / 4);
    // While the bulk itself climbs, the others are only slower, and copies would make the chains look more alike than they are.
    if (bulk.length === chains.length || this.climbing) return;

    const scales = states.column(Word.scale);
    const scale = medianOf(bulk.map((chain) => scales[chain]));
    const isStranded = (chain: number): boolean => {
      const height = densities[chain] + windows * Math.max(0, gainOf(chain)) - level;
      return height < -reach && height + states.dimensions * Math.log(Math.max(1, scales[chain] / scale)) < NO_WEIGHT;
    };
    const stranded = chains.filter(isStranded);
    if (stranded.length === 0) return;

    const counts = this.#counts;
    const falling = stranded.toSorted((a, b) => densities[b] - densities[a]);
    const [taken, { stride }] = [Math.min(SAMPLED.each, falling.length), states];
    for (let i = 0; i < taken; i++) {
      const at = stride * falling[Math.floor((i * falling.length) / taken)];
      this.#sampled.set(states.words.subarray(at, at + stride), stride * counts[Count.sampled]++);
    }
    counts[Count.rescued] += stranded.length;
    if (this.count > FEW * states.count && stranded.length > this.count / 4) counts[Count.steps] = steps;
    this.#replace(states, stranded, new Set(stranded));
  }

  /** Donors come from all the other chains alike, so every mode keeps its share. A superchain keeps a common origin. */
  #replace(states: ChainStates, stranded: number[], isStranded: Set<number>): void {
    const sound = Array.from({ length: states.count }, (_, chain) => chain).filter((chain) => !isStranded.has(chain));
    const familyOf = (chain: number): number => Math.floor(chain / this.#family);
    const relatives: number[][] = [];
    for (const chain of sound) (relatives[familyOf(chain)] ??= []).push(chain);
    let strangers = 0;
    for (const chain of stranded) {
      const donors = (relatives[familyOf(chain)] ??= [
        sound[Math.floor(((strangers++ * 0.618034) % 1) * sound.length)],
      ]);
      states.copy(donors[chain % donors.length], chain);
    }
  }

  /** Whether copies are still alike. `tau` is the longest autocorrelation time in steps. */
  findings(tau: number, stepsPerSweep: number): Finding[] {
    const [rescued, , steps] = this.#counts;
    if (steps === 0 || steps >= PARTING * tau) return [];
    const problem = `the warm-up moved ${rescued} of ${this.#densities.length} chains onto others, and the copies had too little time to part, so R-hat and the errors may be too small`;
    const remedy = `warm up for at least ${roundedUp((4 * PARTING * tau) / stepsPerSweep)} sweeps`;
    return [{ code: 'rescued', problem, remedy, evidence: { rescued, times: steps / tau } }];
  }
}
