// The states of some chains of a density, as the host reads and changes them.

/** The words of `RngChain` in shaders/chains/density.wgsl, and the first of the point that follows it in memory. */
export const Word = { logDensity: 0, scale: 1, tries: 2, accepted: 3, point: 4 } as const;

export class ChainStates {
  readonly count: number;
  readonly dimensions: number;
  /** The words of one chain. */
  readonly stride: number;
  readonly floats: Float32Array;
  readonly words: Uint32Array;

  constructor(bytes: ArrayBufferLike, dimensions: number, stride: number) {
    [this.floats, this.words] = [new Float32Array(bytes), new Uint32Array(bytes)];
    this.count = this.words.length / stride;
    this.dimensions = dimensions;
    this.stride = stride;
  }

  /** The chain's point, or another vector of its state. */
  point(chain: number, word: number = Word.point): Float32Array {
    return this.floats.subarray(chain * this.stride + word, chain * this.stride + word + this.dimensions);
  }

  /** One float of each chain. */
  column(word: number): Float64Array {
    const values = new Float64Array(this.count);
    for (let chain = 0; chain < this.count; chain++) values[chain] = this.floats[chain * this.stride + word];
    return values;
  }

  /** Sets one word of each chain to 0. */
  clear(word: number): void {
    for (let at = word; at < this.words.length; at += this.stride) this.words[at] = 0;
  }

  copy(from: number, to: number): void {
    this.words.copyWithin(to * this.stride, from * this.stride, (from + 1) * this.stride);
  }
}
