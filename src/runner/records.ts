// The way from the words that kernels record to the sums of a run.
import { MonteGpuError } from '../base/errors.js';
import type { Range } from '../gpu/buffers.js';
import type { Dispatch } from '../gpu/dispatch.js';
import type { WgslModule } from '../gpu/link.js';
import { evaluateRows, type Expression } from './expression.js';

/** The numbers that an ensemble gives in one measurement: `columns` for each of `replicas` chains at each of `points`. */
export interface Shape {
  readonly points: number;
  readonly replicas: number;
  /** If replicas depend on each other in runs of this many, such as the two of an overlap. */
  readonly together?: number;
  /** Every result must be a function of their means. */
  readonly columns: readonly string[];
}

/** Measurements on the device. A row is one chain in one measurement, and rows go measurement by measurement. */
export interface Records {
  range: Required<Range>;
  /** The measurements, and the rows of all of them. */
  count: number;
  rows: number;
  columns: readonly Expression[];
  /** A number that is 0 in every row unless a sum has overflowed, and the message of that error. */
  overflow?: { flag: Expression; problem: string };
}

/** Where an ensemble sends its records, in the order in which they were made. */
export interface RecordSink {
  /** The limit on the measurements in one `Records`. */
  readonly maxCount: number;
  /** Kernels to queue once the records are complete, and before they are overwritten. */
  dispatches(records: Records): Dispatch[];
  /** What must be read back after those, if anything. */
  rangeOf(records: Records): Range | undefined;
  /** Takes its bytes. Readbacks may arrive out of order, so it returns what is to be done in order. */
  receive(records: Records, bytes: Uint8Array): () => void;
}

/** One kernel that sums a batch; shaders/runner/sums has them. */
export interface SumStage {
  module: WgslModule;
  invocations: number;
  loops: number;
  /** Its uniform `work`. */
  work: number[];
  /** The array that it binds as `excerpt`, if that has another name. */
  excerpt?: string;
}

/** What a run keeps of its measurements. The host and the device do the same arithmetic, so both give the same bits. */
export interface Sums {
  /** Adds the columns of whole measurements, of which the first has the number `first`. */
  add(values: Float64Array, first: number): void;
  /** The kernels that do the same for `count` measurements. */
  stages(first: number, count: number): SumStage[];
  /** All that is added to, by its names in those kernels and in the order in which it is saved. */
  readonly arrays: Readonly<Record<string, Float64Array>>;
  /** The doubles of scratch that the kernels need for each measurement, by name. */
  readonly scratch: Readonly<Record<string, number>>;
  /** Takes up a saved run, after `count` measurements. */
  restore(saved: { version: number; blocks: readonly Uint8Array[] }, count: number): void;
}

/** Fills arrays from the blocks of a saved run. */
export function restoreBlocks(arrays: readonly Float64Array[], stored: readonly Uint8Array[]): void {
  arrays.forEach((array, i) => {
    if (stored[i]?.length !== array.byteLength)
      throw new MonteGpuError('bad-data', 'the saved run does not fit its own inputs');
    new Uint8Array(array.buffer, array.byteOffset).set(stored[i]);
  });
}

/** The measurements that have at most `values` values, and at least one. */
export const measurementsWithin = ({ points, replicas, columns }: Shape, values: number): number =>
  Math.max(1, Math.floor(values / (points * replicas * columns.length)));

/** Reads the records back, and passes their columns to `add`. The first measurement has the number `first`. */
export function hostSink(shape: Shape, add: Sums['add'], first = 0): RecordSink {
  return {
    maxCount: measurementsWithin(shape, 2 ** 20),
    dispatches: () => [],
    rangeOf: ({ range }) => range,
    receive({ count, rows, columns, overflow }, bytes) {
      const words = new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
      if (overflow && evaluateRows([overflow.flag], words, rows).some((flag) => flag !== 0))
        throw new MonteGpuError('limit', overflow.problem);
      const values = evaluateRows(columns, words, rows);
      return () => {
        add(values, first);
        first += count;
      };
    },
  };
}
