// Sums that also compare the replicas: split R-hat sets the variance of all halves of all chains against that within one.
import addHalves from '../../shaders/runner/sums/add-halves.wgsl';
import { Accumulator } from './accumulator.js';
import { restoreBlocks, type Shape, type Sums, type SumStage } from './records.js';

/** This stands for the infinite R-hat of chains that differ and never move. */
const LARGEST_R_HAT = 1e9;

/** An `Accumulator` that also gives R-hat, for an ensemble of one point. */
export class SplitChains extends Accumulator {
  readonly #replicas: number;
  readonly #columns: number;
  readonly #measurements: number;
  /**
   * By replica and column, of the differences from the first measurement: the sums over each half of the run, and then
   * the sums of squares. The middle one of an odd number of measurements is in the first half.
   */
  readonly #halves: Float64Array;

  constructor(shape: Shape, measurements: number, keptColumns: number) {
    super(shape, measurements, keptColumns);
    this.#replicas = shape.replicas;
    this.#columns = shape.columns.length;
    this.#measurements = measurements;
    this.arrays.halves = this.#halves = new Float64Array(3 * this.#replicas * this.#columns);
  }

  override add(values: Float64Array, first: number): void {
    super.add(values, first);
    const [columns, size, halves, { origins }] = [
      this.#columns,
      this.#replicas * this.#columns,
      this.#halves,
      this.arrays,
    ];
    for (let start = 0, number = first; start < values.length; start += size, number++) {
      const half = number < this.#measurements / 2 ? 0 : size;
      for (let row = 0; row < size; row += columns) {
        for (let column = 0, at = row; column < columns; column++, at++) {
          const value = values[start + at] - origins[column];
          halves[half + at] += value;
          halves[2 * size + at] += value * value;
        }
      }
    }
  }

  override stages(first: number, count: number): SumStage[] {
    const early = Math.max(0, Math.min(count, Math.ceil(this.#measurements / 2) - first));
    const own = { module: addHalves, invocations: this.#replicas * this.#columns, loops: count + 4, work: [early] };
    return [...super.stages(first, count), own];
  }

  /** The standard deviation of all measurements, and R-hat if each half has two. */
  spread(column: number): { sd: number; rHat?: number } {
    const [replicas, length] = [this.#replicas, this.#measurements / 2];
    const halves = Array.from({ length: 2 * replicas }, (_, i) => ({
      count: i < replicas ? Math.ceil(length) : Math.floor(length),
      sum: this.#halves[i * this.#columns + column],
    }));
    const count = replicas * this.#measurements;
    const mean = halves.reduce((total, { sum }) => total + sum, 0) / count;
    let squares = 0;
    for (let i = 2 * replicas; i < 3 * replicas; i++) squares += this.#halves[i * this.#columns + column];
    const all = Math.max(0, squares - count * mean ** 2);
    const sd = Math.sqrt(all / Math.max(1, count - 1));
    if (length < 2) return { sd };
    if (all === 0) return { sd, rHat: 1 };
    const between = halves.reduce((total, { count, sum }) => total + count * (sum / count - mean) ** 2, 0);
    const within = Math.max(0, all - between) / (count - halves.length);
    const ratio = (length - 1 + between / (halves.length - 1) / within) / length;
    return { sd, rHat: Math.min(LARGEST_R_HAT, Math.sqrt(ratio)) };
  }

  /** The mean of each chain, less a constant that all share. */
  chainMeans(column: number): Float64Array {
    const sumOf = (half: number): number => this.#halves[half * this.#columns + column];
    return new Float64Array(this.#replicas).map(
      (_, replica) => (sumOf(replica) + sumOf(this.#replicas + replica)) / this.#measurements,
    );
  }

  override restore(saved: Parameters<Sums['restore']>[0], count: number): void {
    super.restore(saved, count);
    if (saved.version > 1) return;
    // Version 1 repeats the first measurement, and has one sum of squares for each column.
    const sums = 2 * this.#replicas * this.#columns;
    restoreBlocks(
      [this.#halves.subarray(0, sums), this.#halves.subarray(sums, sums + this.#columns)],
      saved.blocks.slice(5),
    );
  }
}
