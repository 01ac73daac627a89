// Moves chains that the warm-up has left stranded to where others are.
//
// A shape that suits the bulk of the chains can keep a few far out for ever. A low density alone does not mark those, since
// a broad mode is low too. What counts is weight: the density times the volume in which a chain moves.
import { type Finding, roundedUp } from '../analysis/findings.js';
import { medianOf, quantileOfSorted } from '../analysis/quantiles.js';
import { varianceOf } from '../analysis/series.js';
import type { Metric } from './metric.js';
import { type ChainStates, Word } from './states.js';

/** The bulk reaches below its median log-density by this much, and by this many of its interquartile ranges. */
const REACH = { constant: 10, ranges: 4 };
/** The bulk is sought from the highest chains down, beginning with this share of them. */
const MIN_BULK = 1 / 8;
/** The logarithm of the weight, relative to that of the bulk, below which a chain is stranded. */
const NO_WEIGHT = -12;
/** A region that may have held more than this share of the weight is reported. */
const REAL_WEIGHT = 1e-3;
/** Fewer chains than this cannot show the volume of their region. */
const MIN_GROUP = 4;
/**
 * Steps that suit the bulk cannot cross a mode that is much wider. So where resting chains spread over more than `seen`
 * widths of the bulk, their mode may be as wide as f32 leaves room for.
 */
const WIDTHS = { seen: 5, possible: 1e6 };
/** Up to this share of the chains may be copies that have not yet parted, or may have been on their way elsewhere. */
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

/** A generous logarithm of the volume that `chains` fill, over that which `others` fill. */
function logVolumeOf(
  chains: number[],
  others: number[],
  states: ChainStates,
  metric: Metric,
  resting: boolean,
): number {
  const [inner, outer] = [others, chains].map((group) =>
    group
      .filter((_, i) => i % Math.ceil(group.length / 256) === 0)
      .map((chain) => {
        const point = Float64Array.from(states.point(chain));
        metric.whiten(point);
        return point;
      }),
  );
  let sum = 0;
  for (let axis = 0; axis < states.dimensions; axis++) {
    const [near, far] = [inner, outer].map((points) => Float64Array.from(points, (point) => point[axis]));
    const centre = medianOf(near);
    // The bulk may hold several modes, whose distance is no width. No width is much less than a step.
    const width = Math.max(1 / 3, 1.5 * medianOf(near.map((value) => Math.abs(value - centre))));
    const spread = Math.sqrt(far.length < MIN_GROUP ? varianceOf([far], centre) : varianceOf([far]));
    sum += Math.log(Math.max(spread / width, resting && spread > WIDTHS.seen * width ? WIDTHS.possible : 1));
  }
  return sum;
}

/** The numbers with which `memory` begins. `steps` is what was left of the warm-up when many chains were last moved. */
const Kept = { rescued: 0, climbing: 1, logWeight: 2, steps: 3, count: 4 } as const;

export class Rescue {
  /** What has been done so far, and then the log-density of each chain at the end of the previous window. */
  readonly memory: Float32Array;
  readonly #replicas: number;
  /** The chains in a superchain, which is 1 without those. */
  readonly #family: number;

  constructor(replicas: number, superchains = replicas) {
    this.memory = new Float32Array(Kept.count + replicas);
    this.memory[Kept.logWeight] = -Infinity;
    this.#replicas = replicas;
    this.#family = replicas / superchains;
  }

  /** How many times a chain was moved. */
  get count(): number {
    return this.memory[Kept.rescued];
  }

  remember(states: ChainStates): void {
    this.memory.set(states.column(Word.logDensity), Kept.count);
  }

  /** A chain with `windows` left before the last rescue is given the time to arrive. `steps` are left of the warm-up. */
  run(states: ChainStates, metric: Metric, windows: number, steps: number): void {
    const { memory } = this;
    const densities = states.column(Word.logDensity);
    const { level, reach } = bulkOf(densities, states.dimensions);
    const chains = Array.from(densities.keys());
    const bulk = chains.filter((chain) => densities[chain] >= level - reach);
    const gainOf = (chain: number): number => densities[chain] - memory[Kept.count + chain];
    // While the bulk itself climbs, the others are only slower, and copies would make the chains look more alike than they are.
    if (bulk.length === chains.length || medianOf(bulk.map(gainOf)) > reach / 4) return;

    const scales = states.column(Word.scale);
    const scale = medianOf(bulk.map((chain) => scales[chain]));
    const isStranded = (chain: number): boolean => {
      const height = densities[chain] + windows * Math.max(0, gainOf(chain)) - level;
      return height < -reach && height + states.dimensions * Math.log(Math.max(1, scales[chain] / scale)) < NO_WEIGHT;
    };
    const stranded = chains.filter(isStranded);
    if (stranded.length === 0) return;

    const logWeightOf = (group: number[], resting: boolean): number =>
      group.reduce((highest, chain) => Math.max(highest, densities[chain] - level), -Infinity) +
      logVolumeOf(group, bulk, states, metric, resting);
    const fallen = stranded.filter((chain) => gainOf(chain) <= 0);
    memory[Kept.logWeight] = Math.max(
      memory[Kept.logWeight],
      logWeightOf(stranded, false),
      fallen.length < MIN_GROUP ? -Infinity : logWeightOf(fallen, true),
    );
    // In a mode of their own, as many chains would have fallen as risen.
    const climbing = stranded.reduce((sum, chain) => sum + Math.sign(gainOf(chain)), 0);
    if (climbing > 3 * Math.sqrt(stranded.length)) memory[Kept.climbing] += climbing;
    memory[Kept.rescued] += stranded.length;
    if (this.count > FEW * this.#replicas && stranded.length > this.count / 4) memory[Kept.steps] = steps;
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

  /** `tau` is the longest autocorrelation time in steps. */
  findings(tau: number, { warmup, stepsPerSweep }: { warmup: number; stepsPerSweep: number }): Finding[] {
    const [rescued, climbing, logWeight, steps] = this.memory;
    const moved = `the warm-up moved ${rescued} of ${this.#replicas} chains`;
    const share = 1 / (1 + Math.exp(-logWeight));
    if (share > REAL_WEIGHT) {
      const problem = `${moved} out of a region of low density that may be wide enough to hold real weight, so a mode may be missing`;
      const remedy = 'start a run in that region alone, or compare the regions by nested sampling';
      return [{ code: 'rescued', problem, remedy, evidence: { rescued, share } }];
    }
    if (climbing > FEW * this.#replicas) {
      const problem = `${moved} that were still climbing, perhaps to another mode`;
      const remedy = `warm up for at least ${roundedUp(4 * warmup)} sweeps`;
      return [{ code: 'rescued', problem, remedy, evidence: { rescued, climbing } }];
    }
    if (steps === 0 || steps >= PARTING * tau) return [];
    const problem = `${moved} onto others, and the copies had too little time to part, so R-hat and the errors may be too small`;
    const remedy = `warm up for at least ${roundedUp((4 * PARTING * tau) / stepsPerSweep)} sweeps`;
    return [{ code: 'rescued', problem, remedy, evidence: { rescued, times: steps / tau } }];
  }
}
