// Multi-spin coding for any even sides. The lattice is folded onto itself: up to 4 pieces along x become the components
// of a vec4u, and up to 32 along y the bits of each. What a small lattice leaves of those 128 lanes holds further
// replicas of the same beta; such a set is a pack. Cells are stored by colour, then pack, row and column.

/** The most pieces, of those allowed, into which a side splits while each piece stays even. */
const foldsOf = (side: number, allowed: number[]): number =>
  Math.max(...allowed.filter((folds) => side % (2 * folds) === 0));

export class Packing {
  /** Cells of one colour, over all packs. */
  readonly cells: number;
  /** Cells of one colour in one pack. */
  readonly plane: number;
  /** The struct of the same name in shaders/lattice/packed.wgsl. */
  readonly words: Uint32Array;
  readonly #columns: number;
  readonly #rows: number;
  readonly #xFolds: number;
  readonly #yFolds: number;
  readonly #perWord: number;
  readonly #perPack: number;
  readonly #packsPerBeta: number;
  readonly #replicas: number;

  constructor([width, height]: readonly number[], betas: number, replicas: number) {
    this.#xFolds = foldsOf(width, [1, 2, 4]);
    this.#yFolds = foldsOf(
      height,
      Array.from({ length: 32 }, (_, i) => i + 1),
    );
    this.#columns = width / this.#xFolds / 2;
    this.#rows = height / this.#yFolds;
    this.#perWord = Math.floor(32 / this.#yFolds);
    this.#perPack = (this.#perWord * 4) / this.#xFolds;
    this.#packsPerBeta = Math.ceil(replicas / this.#perPack);
    this.#replicas = replicas;
    this.plane = this.#columns * this.#rows;
    this.cells = this.plane * this.#packsPerBeta * betas;
    let firstBits = 0;
    for (let slot = 0; slot < this.#perWord; slot++) firstBits |= 1 << (slot * this.#yFolds);
    this.words = Uint32Array.of(
      this.#columns,
      this.#rows,
      this.cells,
      this.#xFolds,
      this.#yFolds,
      firstBits,
      this.#packsPerBeta,
      replicas,
    );
  }

  /** The bit that holds a site, counted through the whole buffer. `replica` counts through all betas. */
  bitOf(replica: number, x: number, y: number): number {
    const within = replica % this.#replicas;
    const pack = Math.floor(replica / this.#replicas) * this.#packsPerBeta + Math.floor(within / this.#perPack);
    const slot = within % this.#perPack;
    const width = 2 * this.#columns;
    const cell = ((x + y) % 2) * this.cells + pack * this.plane + (y % this.#rows) * this.#columns + ((x % width) >> 1);
    const component = Math.floor(slot / this.#perWord) * this.#xFolds + Math.floor(x / width);
    return 128 * cell + 32 * component + (slot % this.#perWord) * this.#yFolds + Math.floor(y / this.#rows);
  }
}
