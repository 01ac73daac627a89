// Hamiltonian steps, and how the warm-up finds their size and length from all chains together.
//
// The length maximises the change in the squared distance from the centre (ChEES; Hoffman, Radul and Sountsov 2021).
// Unlike with a U-turn rule, neighbouring chains then do the same work, as a GPU needs.
import blocks from '../../shaders/chains/blocks.wgsl';
import shader from '../../shaders/chains/hamiltonian.wgsl';
import { medianOf } from '../analysis/quantiles.js';
import { meanOf } from '../analysis/series.js';
import { tabulate } from '../base/tabulate.js';
import type { Cost } from '../runner/program.js';
import { entryAt, type Metric } from './metric.js';
import { type ChainStates, Word } from './states.js';
import type { DensityUpdate } from './update.js';

/** The vectors of `RngStoredChain` in shaders/chains/hamiltonian.wgsl, and the words after those, with their padding. */
const Vector = { x: 0, other: 1, momentum: 2, count: 4 } as const;
const Tail = { primed: 0, leapfrogs: 1, chance: 4, moved: 5, divergences: 7, step: 8, count: 12 } as const;
/** The floats of `RngDensityTuning`. */
const Tuning = { step: 0, leapfrogs: 1, acceptance: 2, searching: 3 } as const;

/** Up to this many axes a state fits in registers, the matrix is a uniform, and its products are written out. */
const MAX_WRITTEN_AXES = 32;
const LEAPFROGS = { first: 4, max: 512 };
/** On a normal law the best trajectories last up to 2.25 of its widths. Longer ones are left over from a worse metric. */
const MAX_WIDTHS = 3.5;
/** The rates at which one look changes the logarithm of the length and of the step. */
const RATE = { length: 0.15, step: 0.1 };
/** Trajectories stop growing where 1% more length gains less than this many percent. */
const MIN_GAIN = 0.15;
/** Each look that finds new divergences multiplies the shared step by this, and after the first it never grows. */
const CAUTION = 0.96;
/** The shared step is at least this share of the chains' own. Rejections that need less have another cause. */
const MIN_STEP = 0.1;
/** Chains beyond this many times the typical squared distance from the centre would decide the length alone. */
const FAR = 30;

export class Hamiltonian implements DensityUpdate {
  readonly ownKernel = false;
  readonly burst = 8;
  readonly columns = ['acceptance', 'divergences'];
  readonly lag = 2;
  readonly looks = 12;
  readonly rolled: boolean;
  readonly modules;
  readonly lines: string[];
  readonly stateWords: number;
  readonly cost: Cost;
  readonly resources;
  readonly learnt;
  readonly #metric: Metric;
  readonly #quads: number;
  readonly #tuning: Float32Array;
  /** Running means over the looks of a window: of the criterion, and of the square of its slope relative to that. */
  readonly #running = new Float64Array(2);
  /** The divergences of the watched chains since they began to share a step. */
  readonly #divergences = new Float64Array(1);

  /** Without a warm-up, `tuned` is false and the first step is kept. */
  constructor(metric: Metric, acceptance: number, tuned: boolean) {
    const quads = (this.#quads = Math.ceil(metric.dimensions / 4));
    const written = metric.dimensions <= MAX_WRITTEN_AXES;
    this.#metric = metric;
    this.#tuning = Float32Array.of(1, LEAPFROGS.first, acceptance, Number(tuned));
    this.modules = written ? [shader] : [shader, blocks];
    this.rolled = !written;
    this.lines = written ? this.#products() : [];
    this.stateWords = this.#tail + Tail.count;
    this.cost = { loops: written ? 0 : quads * (quads + 40), draws: 4 * quads + 2 };
    this.resources = {
      rng_density_matrix: new Float32Array(16 * entryAt(quads, 0)),
      rng_density_band: new Uint32Array(1),
      rng_density_tuning: this.#tuning,
    };
    this.learnt = [this.#running, this.#divergences];
  }

  #wordOf(vector: number): number {
    return Word.point + 4 * this.#quads * vector;
  }

  get #tail(): number {
    return this.#wordOf(Vector.count);
  }

  #products(): string[] {
    const quads = this.#quads;
    const block = (row: number, column: number): string => `rng_density_matrix[${entryAt(row, column)}]`;
    const drift = (row: number): string[] => tabulate(row + 1, (i) => `${block(row, i)} * rng_density_momentum[${i}]`);
    const pull = (i: number): string[] =>
      tabulate(quads - i, (k) => `rng_density_slopes4(${i + k}) * ${block(i + k, i)}`);
    return [
      `@group(0) @binding(107) var<uniform> rng_density_matrix: array<mat4x4f, ${entryAt(quads, 0)}>;`,
      `fn rng_density_drift(step: f32) {`,
      ...tabulate(quads, (row) => `rng_density_shift(${row}, step * (${drift(row).join(' + ')}));`),
      '} fn rng_density_pull() {',
      ...tabulate(quads, (column) => `rng_density_set_slopes4(${column}, ${pull(column).join(' + ')});`),
      '}',
    ];
  }

  /** The size of a leapfrog, as a factor on the metric. */
  get step(): number {
    return this.#tuning[Tuning.step];
  }

  /** The mean number of leapfrogs in a trajectory. */
  get leapfrogs(): number {
    const max = this.#tuning[Tuning.leapfrogs];
    const whole = Math.floor(max);
    return (whole + 1) * (1 - whole / (2 * max));
  }

  #setLeapfrogs(max: number): void {
    this.#tuning[Tuning.leapfrogs] = Math.max(1, Math.min(LEAPFROGS.max, max));
  }

  /** The criterion summed over the chains' latest trajectories, and its derivative by the logarithm of their length. */
  #criterionOf(states: ChainStates, chances: Float64Array): { value: number; slope: number } {
    const centre = Float64Array.from(states.point(0), (_, axis) => medianOf(states.column(Word.point + axis)));
    const trajectories = Array.from(chances, (chance, chain) => {
      const at = chain * states.stride;
      const moved = states.words[at + this.#tail + Tail.moved] !== 0;
      const [begin, end] = (moved ? [Vector.other, Vector.x] : [Vector.x, Vector.other]).map((vector) => {
        const point = states.point(chain, this.#wordOf(vector));
        return centre.map((middle, axis) => point[axis] - middle);
      });
      const [before, after] = [this.#metric.whiten(begin), this.#metric.whiten(end)];
      const momentum = states.point(chain, this.#wordOf(Vector.momentum));
      const outward = end.reduce((sum, value, axis) => sum + value * momentum[axis], 0);
      const time = states.words[at + this.#tail + Tail.leapfrogs] * states.floats[at + this.#tail + Tail.step];
      const change = after - before;
      return { chance, before, value: change ** 2 / 4, slope: time * change * outward };
    });
    const far = FAR * medianOf(trajectories.map(({ before }) => before)) || Infinity;
    const total = { value: 0, slope: 0 };
    for (const { chance, before, value, slope } of trajectories) {
      if (!(chance > 0 && before <= far)) continue;
      total.value += chance * value;
      total.slope += chance * slope;
    }
    return total;
  }

  #stepFactor(states: ChainStates, chances: Float64Array): number {
    const target = this.#tuning[Tuning.acceptance];
    const telling = chances.filter((chance) => chance >= 0);
    // Rejections grow about as the step does, so the excess is counted relative to those that are allowed.
    const excess = telling.length > 0 ? Math.max(-1, (meanOf([telling]) - target) / (1 - target)) : 0;
    const factor = Math.exp(RATE.step * excess);
    const [before] = this.#divergences;
    let count = 0;
    for (let at = this.#tail + Tail.divergences; at < states.words.length; at += states.stride)
      count += states.words[at];
    this.#divergences[0] = count;
    return Math.min(factor, count > before ? CAUTION : count > 0 ? 1 : Infinity);
  }

  watch(states: ChainStates): void {
    const tuning = this.#tuning;
    const chances = states.column(this.#tail + Tail.chance);
    const { value, slope } = this.#criterionOf(states, chances);
    // The slope is taken relative to several looks, since one alone holds only a few lengths.
    const running = this.#running;
    const typical = (running[0] = 0.75 * (running[0] || value) + 0.25 * value);
    const rise = typical > 0 && typical < Infinity ? slope / typical : -1;
    // Its noise grows with the length, and would keep long trajectories from finding their way back.
    running[1] = 0.75 * running[1] + 0.25 * rise ** 2;
    const gain = rise / Math.sqrt(1 + running[1]) - MIN_GAIN;
    let leapfrogs = tuning[Tuning.leapfrogs] * Math.exp(RATE.length * gain);
    if (tuning[Tuning.searching] === 0) {
      const before = this.step;
      tuning[Tuning.step] = Math.max(MIN_STEP, before * this.#stepFactor(states, chances));
      leapfrogs *= before / this.step;
    }
    this.#setLeapfrogs(leapfrogs);
  }

  adopt(window?: Parameters<DensityUpdate['adopt']>[0]): void {
    const { dimensions, matrix } = this.#metric;
    const { rng_density_matrix: inBlocks, rng_density_band: band } = this.resources;
    band[0] = 0;
    for (let row = 0; row < dimensions; row++) {
      for (let column = 0; column <= row; column++) {
        const entry = matrix[entryAt(row, column)];
        inBlocks[16 * entryAt(row >> 2, column >> 2) + 4 * (column & 3) + (row & 3)] = entry;
        if (entry !== 0) band[0] = Math.max(band[0], (row >> 2) - (column >> 2));
      }
    }
    if (!window) return;
    const { states, size, shared } = window;
    states.clear(this.#tail + Tail.primed);
    states.clear(this.#tail + Tail.divergences);
    this.#running.fill(0);
    if (size) this.#setLeapfrogs(Math.min(this.#tuning[Tuning.leapfrogs], Math.max(3, MAX_WIDTHS * size)));
    if (shared) this.#tuning[Tuning.searching] = 0;
  }
}
