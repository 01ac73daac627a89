// An axis of a density. Chains move along the whole real line, which shaders/chains/bounds.wgsl maps into the bounds.
import { checkNumber, refuse, show, showFloat } from '../base/checks.js';
import { LOCATION } from '../distributions/ranges.js';

/** An f32 differs from its neighbours by at most this share, and no device flushes a number of the second size to 0. */
const [SPACING, SMALLEST] = [2 ** -23, 1e-37];
/** The nearest that a point may come to a bound. */
const marginOf = (bound: number): number => Math.max(SMALLEST, Math.abs(bound) * SPACING);

export class Axis {
  /** The bounds as f32, infinite where there is none. */
  readonly low: number;
  readonly high: number;
  /** The bounds as plain data. */
  readonly ends: (number | null)[];
  /** The part of `start` that lies within the bounds. */
  readonly start: [low: number, high: number];

  constructor(axis: number, start: number[], bounds: unknown) {
    const name = `axis ${axis} of bounds`;
    const pair = bounds ?? [null, null];
    if (!Array.isArray(pair) || pair.length !== 2) refuse(name, 'a pair [low, high], or null', bounds);
    this.ends = [-Infinity, Infinity].map((open, i) =>
      (pair[i] ?? open) === open ? null : checkNumber(`the ${i ? 'high' : 'low'} end of ${name}`, pair[i], LOCATION),
    );
    [this.low, this.high] = [Math.fround(this.ends[0] ?? -Infinity), Math.fround(this.ends[1] ?? Infinity)];
    const [low, high] = this.#inner;
    if (!(low < high)) refuse(name, '[low, high] in that order, and far enough apart for f32', bounds);
    this.start = [Math.max(start[0], low), Math.min(start[1], high)];
    if (this.start[0] > this.start[1])
      refuse(`axis ${axis} of start`, `at least partly inside its bounds ${show(bounds)}`, start);
  }

  /** The ends of the points that the user's code can get. */
  get #inner(): number[] {
    const [low, high] = this.ends;
    return [low === null ? -Infinity : this.low + marginOf(low), high === null ? Infinity : this.high - marginOf(high)];
  }

  get bounded(): boolean {
    return this.kind !== 'free';
  }

  /** The last word of its functions in the shader. */
  get kind(): 'free' | 'above' | 'below' | 'between' {
    const [low, high] = this.ends.map((end) => end !== null);
    return low ? (high ? 'between' : 'above') : high ? 'below' : 'free';
  }

  /** The chains' coordinate of the user's `x`. */
  fromUser(x: number): number {
    const [above, below] = [Math.log(x - this.low), Math.log(this.high - x)];
    return { free: x, above, below, between: above - below }[this.kind];
  }

  toUser(u: number): number {
    const { low, high } = this;
    const between = u < 0 ? low + (high - low) / (1 + Math.exp(-u)) : high - (high - low) / (1 + Math.exp(u));
    return { free: u, above: low + Math.exp(u), below: high - Math.exp(u), between }[this.kind];
  }

  /** Whether f32 can hardly tell the point at `u` from a bound. */
  isAtBound(u: number): boolean {
    const x = this.toUser(u);
    return [this.low, this.high].some((bound) => Number.isFinite(bound) && Math.abs(x - bound) < 8 * marginOf(bound));
  }

  /** The default step. Near a bound the chains' coordinate has no end, so only the middle of the start counts there. */
  get step(): number {
    const [low, high] = this.start;
    const [from, to] = [0.1, 0.9].map((share) => this.fromUser(low + share * (high - low)));
    return Math.max(1e-30, (this.bounded ? Math.abs(to - from) / 8 : (high - low) / 10) || 1);
  }

  /** Its row of `rng_density_start`: the first value and the width of what the shader's `rng_start_…` takes. */
  get startRow(): number[] {
    const [[from, to], { low, high }] = [this.start, this];
    const first = { free: from, above: from - low, below: high - to, between: (2 * from - low - high) / (high - low) };
    return [first[this.kind], (to - from) * (this.kind === 'between' ? 2 / (high - low) : 1), 0, 0];
  }

  /** Its row of `rng_density_bounds`. */
  get boundsRow(): number[] {
    return [this.low, this.high, ...this.#inner].map((end) => (Number.isFinite(end) ? end : 0));
  }
}

/** A point of the chains, in the user's coordinates, for a message. */
export const showPoint = (point: ArrayLike<number>, axes: Axis[]): string =>
  `x = (${axes.map((axis, i) => showFloat(Math.fround(axis.toUser(point[i])))).join(', ')})`;
