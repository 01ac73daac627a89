/** About two frames: long enough to hide a round trip to the device, short enough to look alive. */
const FRAME_MILLISECONDS = 30;
const LONGEST_MILLISECONDS = 250;

/** Finds how many units of work this device can do in one frame. */
export class Pacer {
  /** Spent in `time`, in all. */
  seconds = 0;
  readonly #budget: number;
  #size = 1;
  #quickest = Infinity;
  #lastEnd = Infinity;

  constructor(milliseconds = FRAME_MILLISECONDS) {
    this.#budget = milliseconds;
  }

  /** At least 1. */
  get size(): number {
    return Math.max(1, Math.floor(this.#size));
  }

  /** Times some units of work, which must wait for the device. */
  async time<Result>(units: number, work: () => Promise<Result>): Promise<Result> {
    const start = performance.now();
    const result = await work();
    const elapsed = performance.now() - start;
    this.seconds += elapsed / 1000;
    // Where a bare round trip, or the drawing between two calls, takes longer than a frame, doing less gains nothing.
    const between = start - this.#lastEnd;
    this.#lastEnd = start + elapsed;
    this.#quickest = Math.min(this.#quickest, elapsed);
    const budget = Math.max(this.#budget, Math.min(Math.max(1.5 * this.#quickest, between / 2), LONGEST_MILLISECONDS));
    // The fraction is kept, or one unit could never grow by less than double.
    this.#size = (units === this.size ? Math.max(1, this.#size) : units) * Math.min(2, budget / elapsed);
    return result;
  }
}
