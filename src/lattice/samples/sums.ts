// What a disorder average keeps of a run: the sums of each replica over each quarter of its measurements.
import addBins from '../../../shaders/runner/sums/add-bins.wgsl';
import addReplicas from '../../../shaders/runner/sums/add-replicas.wgsl';
import { restoreBlocks, type Shape, type Sums, type SumStage } from '../../runner/records.js';

export const QUARTERS = 4;

export class ReplicaSums implements Sums {
  readonly arrays: Record<'origins' | 'sums', Float64Array>;
  readonly scratch: Record<string, number>;
  readonly #shape: Shape;
  readonly #measurements: number;
  /** The measurements in a quarter. The last may have fewer. */
  readonly #width: number;

  constructor(shape: Shape, measurements: number) {
    const { points, replicas, columns } = (this.#shape = shape);
    this.#measurements = measurements;
    this.#width = Math.ceil(measurements / QUARTERS);
    const values = points * replicas * columns.length;
    // The runner's kernels subtract an origin, which bounded spins do not need.
    this.arrays = { origins: new Float64Array(points * columns.length), sums: new Float64Array(QUARTERS * values) };
    this.scratch = { bundle_sums: values };
  }

  add(values: Float64Array, first: number): void {
    const {
      points,
      replicas,
      columns: { length },
    } = this.#shape;
    const { sums } = this.arrays;
    for (let from = 0, number = first; from < values.length; number++) {
      const quarter = Math.floor(number / this.#width);
      for (let chain = 0; chain < points * replicas; chain++)
        for (let column = 0, at = (chain * QUARTERS + quarter) * length; column < length; column++)
          sums[at++] += values[from++];
    }
  }

  stages(first: number, count: number): SumStage[] {
    const [width, lanes] = [this.#width, this.scratch.bundle_sums];
    const [room, taken] = [width - (first % width), width].map((length) => Math.min(length, count));
    const work = [this.#shape.replicas, QUARTERS, Math.floor(first / width), room, taken];
    return [
      { module: addReplicas, invocations: count * lanes, loops: 1, work },
      { module: addBins, invocations: lanes, loops: 3 * count, work },
    ];
  }

  restore({ blocks }: Parameters<Sums['restore']>[0]): void {
    restoreBlocks(Object.values(this.arrays), blocks);
  }

  /** The mean of a column in one replica, from quarter `from` up to quarter `to`; 0 if there is no measurement in those. */
  mean(point: number, replica: number, column: number, from = 0, to = QUARTERS): number {
    const { replicas, columns } = this.#shape;
    let sum = 0;
    for (let quarter = from; quarter < to; quarter++)
      sum += this.arrays.sums[((point * replicas + replica) * QUARTERS + quarter) * columns.length + column];
    return sum / Math.max(1, Math.min(this.#measurements, to * this.#width) - from * this.#width);
  }
}
