// The warm-up of a density's chains. It is cut into windows, which double up to an eighth of it and then stay that long.
//
// Each chain searches for its own scale on the device. Within a window the host collects the moves of some chains, and at
// its end it fits the metric to those. From the middle on it also rescues stranded chains. The last quarter is one window,
// in which the metric rests and the size of the steps settles.
import { medianOf } from '../analysis/quantiles.js';
import { MonteGpuError } from '../base/errors.js';
import type { Stop, Tuner } from '../runner/program.js';
import { entryAt, type Metric } from './metric.js';
import { MAX_CUBE_AXES } from './random-walk.js';
import { Rescue } from './rescue.js';
import { ChainStates, Word } from './states.js';
import type { DensityUpdate } from './update.js';

/** The moves that a window should have: at least this many, and this many for each axis. */
const MOVES = { min: 1024, perAxis: 16 };
/** Each look makes the device wait for the host. */
const MAX_LOOKS = 64;
/** The chains that an update's `watch` gets, and those whose median scale stands for all. */
const [WATCHED, TYPICAL] = [256, 4096];
/** The eighths of the warm-up at which the first rescue is made, and after which the metric rests. */
const [FIRST_RESCUE, LAST_FIT] = [4, 6];

interface Look extends Stop {
  /** Its number within its window, from 1, and the chains whose moves it collects. */
  number: number;
  collected: number;
  /** If it ends a window: the eighths of the warm-up that are done. */
  eighths?: number;
}

export interface TuningPlan {
  replicas: number;
  steps: number;
  superchains?: number;
  /** States from which the chains take turns to begin, in place of their random starts. */
  origins?: Uint32Array;
}

function looksOf({ replicas, steps, superchains, origins }: TuningPlan, update: DensityUpdate, moves: number): Look[] {
  const ends = [1, 2, 3, 4, 5, 6, 8];
  while ((ends[0] * steps) / 16 >= update.lag) ends.unshift(ends[0] / 2);
  const looks: Look[] =
    superchains || origins ? [{ steps: 0, chains: replicas, writes: true, number: 0, collected: 0 }] : [];
  let from = 0;
  for (const eighths of ends) {
    const length = Math.round((eighths * steps) / 8) - from;
    if (length < (eighths < 8 ? update.lag : 1)) continue;
    // The moves of the first window show only the start.
    const fitting = from > 0 && eighths <= LAST_FIT;
    const wanted = Math.max(
      fitting ? Math.ceil(moves / replicas) : 1,
      update.watch ? update.looks * (eighths < 8 ? 1 : 3) : 1,
    );
    const count = Math.max(1, Math.min(wanted, MAX_LOOKS, Math.floor(length / update.lag)));
    // An even number, so that the even and the odd moves come from different chains.
    const collected = fitting ? Math.min(replicas, Math.floor(moves / count)) & ~1 || 1 : 0;
    const chains = Math.max(collected, Math.min(replicas, update.watch ? WATCHED : 1));
    for (let number = 1; number <= count; number++) {
      const look = { steps: from + Math.round((number * length) / count), chains, writes: false, number, collected };
      looks.push(number < count ? look : { ...look, chains: replicas, writes: true, eighths });
    }
    from += length;
  }
  return looks;
}

export class Warmup implements Tuner<Look> {
  readonly stops: Look[];
  readonly ownKernel: boolean;
  readonly arrays: ArrayBufferView[];
  readonly rescue: Rescue;
  readonly #plan: TuningPlan;
  readonly #metric: Metric;
  readonly #update: DensityUpdate;
  /** For the first chains, the mean of the points at which they were seen in this window, its start included. */
  readonly #anchors: Float32Array;
  /** By look and chain, the differences from those means. They span short and long times alike. */
  readonly #moves: Float32Array;

  constructor(plan: TuningPlan, metric: Metric, update: DensityUpdate) {
    const { dimensions } = metric;
    this.#plan = plan;
    this.#metric = metric;
    this.#update = update;
    this.stops = looksOf(plan, update, Math.max(MOVES.min, MOVES.perAxis * dimensions));
    this.ownKernel = update.ownKernel;
    this.rescue = new Rescue(plan.replicas, update.stateWords, plan.superchains);
    this.#anchors = new Float32Array(dimensions * Math.max(0, ...this.stops.map(({ collected }) => collected)));
    this.#moves = new Float32Array(dimensions * Math.max(0, ...this.stops.map((look) => look.number * look.collected)));
    const own = [metric.matrix, this.#anchors, this.#moves, ...this.rescue.arrays];
    this.arrays = [...new Set([...own, ...Object.values(update.resources), ...update.learnt])];
    update.adopt();
  }

  statesOf(bytes: ArrayBufferLike): ChainStates {
    return new ChainStates(bytes, this.#metric.dimensions, this.#update.stateWords);
  }

  #collect({ number, collected }: Look, states: ChainStates): void {
    const { dimensions, floats, stride } = states;
    // With this factor, the moves of independent points have the covariance of one.
    const factor = Math.sqrt(number / (number + 1));
    for (let chain = 0, at = 0; chain < collected; chain++) {
      for (let axis = 0; axis < dimensions; axis++, at++) {
        const move = floats[chain * stride + Word.point + axis] - this.#anchors[at];
        this.#moves[(number - 1) * collected * dimensions + at] = factor * move;
        this.#anchors[at] += move / (number + 1);
      }
    }
  }

  #beginWindow(states: ChainStates): void {
    for (let chain = 0; chain < this.#anchors.length / states.dimensions; chain++)
      this.#anchors.set(states.point(chain), chain * states.dimensions);
    this.rescue.remember(states);
    states.clear(Word.tries);
    states.clear(Word.accepted);
  }

  #endWindow({ number, collected, steps }: Look, eighths: number, states: ChainStates): void {
    const metric = this.#metric;
    const moves = this.#moves.subarray(0, number * collected * states.dimensions);
    if (collected > 0 && eighths >= FIRST_RESCUE) this.rescue.run(states, LAST_FIT - eighths, this.#plan.steps - steps);
    if (collected > 0 && states.dimensions > 1) metric.learn(moves);
    const scale = medianOf(states.column(Word.scale).subarray(0, TYPICAL));
    metric.scale(scale);
    // An update that watches tunes one step for all in the last window.
    const shared = eighths >= (this.#update.watch ? LAST_FIT : 8);
    for (let at = Word.scale; at < states.floats.length; at += states.stride)
      states.floats[at] = shared ? 1 : states.floats[at] / scale;
    const size = collected > 0 && this.#update.watch ? metric.sizeOf(moves) : undefined;
    this.#update.adopt({ states, size, shared });
    this.#beginWindow(states);
  }

  #place(states: ChainStates): void {
    const { origins, superchains = states.count } = this.#plan;
    if (origins) for (let at = 0; at < states.words.length; at++) states.words[at] = origins[at % origins.length];
    const size = states.count / superchains;
    for (let chain = 0; chain < states.count; chain++) states.copy(chain - (chain % size), chain);
    this.#update.adopt({ states, size: undefined, shared: this.#plan.steps === 0 });
    this.#beginWindow(states);
  }

  tune(look: Look, bytes: ArrayBuffer): void {
    const states = this.statesOf(bytes);
    if (look.steps === 0) return this.#place(states);
    this.#update.watch?.(this.statesOf(bytes.slice(0, 4 * states.stride * WATCHED)));
    this.#collect(look, states);
    if (look.eighths) this.#endWindow(look, look.eighths, states);
  }

  /** Version 1 has only random walks, and beyond the cube's axes only a diagonal matrix and no column in a state. */
  upgrade(saved: Uint8Array, [matrix, , done]: Uint8Array[]): { steps: number; states: Uint8Array } {
    const { dimensions } = this.#metric;
    const diagonal = dimensions > MAX_CUBE_AXES;
    const old = new ChainStates(saved.buffer, dimensions, Word.point + dimensions);
    const length = diagonal ? 4 * Math.ceil(dimensions / 4) : this.#metric.matrix.length;
    if (old.count !== this.#plan.replicas || matrix?.length !== 4 * length || done?.length !== 8)
      throw new MonteGpuError('bad-data', 'the saved chains do not fit their own inputs');
    const entries = new Float32Array(matrix.buffer);
    if (diagonal) for (let i = 0; i < dimensions; i++) this.#metric.matrix[entryAt(i, i)] = entries[i];
    else this.#metric.matrix.set(entries);
    this.#update.adopt();

    const states = this.statesOf(new ArrayBuffer(4 * old.count * this.#update.stateWords));
    for (let chain = 0; chain < old.count; chain++)
      states.words.set(old.words.subarray(chain * old.stride, (chain + 1) * old.stride), chain * states.stride);
    const steps = new Float64Array(done.buffer)[0] + old.words[Word.tries];
    if (steps < this.#plan.steps) this.#beginWindow(states);
    return { steps, states: new Uint8Array(states.words.buffer) };
  }
}
