/** The latest words of a lagged recurrence, on the CPU. */
export class LagTable {
  readonly #ring: Uint32Array;
  /** Where the oldest word is, and the next goes. */
  #head = 0;

  /** `words` are oldest first. */
  constructor(words: ArrayLike<number>) {
    this.#ring = Uint32Array.from(words);
  }

  /** x[n − lag], where x[n] is the word to be pushed next. */
  back(lag: number): number {
    const at = this.#head - lag;
    return this.#ring[at < 0 ? at + this.#ring.length : at];
  }

  push(word: number): void {
    this.#ring[this.#head] = word;
    if (++this.#head === this.#ring.length) this.#head = 0;
  }

  /** A copy of the words, oldest first. */
  words(): Uint32Array<ArrayBuffer> {
    const { length } = this.#ring;
    return Uint32Array.from({ length }, (_, i) => this.back(length - i));
  }

  /** The cells that shaders/generators/ring.wgsl keeps: the words, after padding to whole cells, then the control cell. */
  cells(extra = 0): number[] {
    return [...Array(-this.#ring.length & 3).fill(0), ...this.words(), 0, 0, extra, 0];
  }
}

/** The cells that a ring of `words` takes, with its control cell. */
export const ringCells = (words: number): number => Math.ceil(words / 4) + 1;
