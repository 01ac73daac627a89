// The live points on the device, and the kernels that replace the highest of them by clones and choose the next parents.
import clone from '../../shaders/nested/pool/clone.wgsl';
import insert from '../../shaders/nested/pool/insert.wgsl';
import merge from '../../shaders/nested/pool/merge.wgsl';
import place from '../../shaders/nested/pool/place.wgsl';
import { MonteGpuError } from '../base/errors.js';
import { tabulate } from '../base/tabulate.js';
import { Usage, writeBuffer } from '../gpu/buffers.js';
import type { Dispatch } from '../gpu/dispatch.js';
import { compile } from '../gpu/kernel.js';
import { constants, using, type WgslModule } from '../gpu/link.js';
import { readRanges } from '../gpu/readback.js';
import type { Scope } from '../gpu/scope.js';
import { PointField } from './model.js';
import { MAX_POOL, pilotsOf } from './settings.js';
import { firstStatus, STATUS_BYTES } from './status.js';

/** As in shaders/nested/pool/layout.wgsl. */
const [RUN, MAX_EXAMINED, ENTRY_WORDS] = [16, 256, 4];
/** Each clone goes through all those of its gap in one loop. */
const MAX_CROWD = 2 ** 15;
const MERGE = using(merge, constants({ MAX_CROWD }));
/** Every device can bind this much. A larger pool is kept in parts. */
const PART_BYTES = 2 ** 27;
/** The records of a batch take at most this much, unless one alone is larger. */
const RECORD_BYTES = 2 ** 22;

export interface PoolShape {
  pool: number;
  removals: number;
  /** The floats in a row, and those of them that are watched. */
  rowLength: number;
  watched: number;
  /** The most rounds that one batch is asked for. */
  batchRounds: number;
}

/**
 * Row i of a record has these of clone i, in place of the tallies of the removed point: its parent's rank among the
 * survivors, from −1/2 to 1/2; that with the ranks of all its ancestors; the survivors above it; and whether it is unranked.
 */
export const BirthField = { parent: 4, ancestors: 5, above: 6, crowded: 7 } as const;

/** What the device writes of a round. */
export interface RoundRecord {
  /** The levels at the ends of the pool after it. */
  highest: number;
  lowest: number;
  /** The mean of the pilots' accepted sweeps. */
  accepted: number;
  /** The removed points, from the highest down. */
  rows: Float32Array;
  /** The watched fields, padded to whole cells: their changes in some walks, and their values in some live points. */
  changes: Float32Array;
  live: Float32Array;
}

/** The entries of the order, from the highest point down. Rows of equal level and key keep theirs. */
function entriesOf(rows: Float32Array, length: number): Int32Array {
  const words = new Int32Array(rows.buffer, rows.byteOffset, rows.length);
  const size = rows.length / length;
  // A double holds an integer that rises as the level falls, and the slot as its fraction. So the sort calls no function.
  const sorted = new Float64Array(size);
  for (let slot = 0; slot < size; slot++) {
    const word = words[slot * length + PointField.level];
    sorted[slot] = 2 ** 31 - (word < 0 ? -(word & 0x7fffffff) : word) + slot / MAX_POOL;
  }
  sorted.sort();
  const startOf = (packed: number): number => (packed - Math.floor(packed)) * MAX_POOL * length;
  const byKey = (a: number, b: number): number => rows[startOf(a) + PointField.key] - rows[startOf(b) + PointField.key];
  for (let start = 0, end = 1; start < size; start = end++) {
    while (end < size && Math.floor(sorted[end]) === Math.floor(sorted[start])) end++;
    if (end - start > 1) sorted.subarray(start, end).sort(byKey);
  }
  const entries = new Int32Array(ENTRY_WORDS * size);
  for (let rank = 0; rank < size; rank++) {
    const start = startOf(sorted[rank]) | 0;
    entries[ENTRY_WORDS * rank] = words[start + PointField.level];
    entries[ENTRY_WORDS * rank + 1] = words[start + PointField.key];
    entries[ENTRY_WORDS * rank + 2] = start / length;
  }
  return entries;
}

/** Copies the rows of one part of the pool, which begins at the slot `first`, to their ranks in `target`. */
function copyInOrder(entries: Int32Array, part: Int32Array, first: number, target: Int32Array, length: number): void {
  for (let entry = 0, to = 0; to < target.length; entry += ENTRY_WORDS, to += length) {
    const from = (entries[entry + 2] - first) * length;
    if (from >= 0 && from < part.length) for (let i = 0; i < length; i++) target[to + i] = part[from + i];
  }
}

export class Pool {
  /** The buffers that the walks and their tuning share with the pool, by their names in shaders/nested/pool. */
  readonly shared: Record<'status' | 'ceiling' | 'parents' | 'children' | 'rng_chain_control', GPUBuffer>;
  readonly sizes: Uint32Array;
  readonly records: GPUBuffer;
  /** The floats in the record of a round, and the number of records that there is room for. */
  readonly recordLength: number;
  readonly maxRecords: number;
  /** All that must be put back to undo some rounds. */
  readonly changing: GPUBuffer[];
  /** They follow the verdict on a round, and end with `cloning`. That alone gives the first round its parents. */
  readonly replacing: Dispatch[];
  readonly cloning: Dispatch[];
  /** The levels at the ends of the pool as it was given. */
  readonly ends: Pick<RoundRecord, 'highest' | 'lowest'>;

  readonly #device: GPUDevice;
  readonly #shape: PoolShape;
  readonly #order: GPUBuffer;
  readonly #parts: GPUBuffer[];
  readonly #partSlots: number;
  /** Where the rows, the changes and the live points end in a record. */
  readonly #recordEnds: number[];

  /** Make it under `guarded`. `rows` may be in any order, and have had `rounds` rounds. */
  constructor(
    scope: Scope,
    shape: PoolShape,
    { rows, rounds, shift }: { rows: Float32Array; rounds: number; shift: number },
    partBytes = PART_BYTES,
  ) {
    const { device } = scope;
    const { pool: size, removals, rowLength } = shape;
    const [pilots, survivors, watched] = [pilotsOf(removals), size - removals, Math.ceil(shape.watched / 4)];
    const walkers = removals + pilots;
    this.#device = device;
    this.#shape = shape;

    let end = 4;
    const examined = [removals, size].map((count) => 4 * watched * Math.min(count, MAX_EXAMINED));
    this.#recordEnds = [removals * rowLength, ...examined].map((length) => (end += length));
    this.recordLength = end;
    this.maxRecords = Math.max(1, Math.min(shape.batchRounds, Math.floor(RECORD_BYTES / (4 * end))));
    this.records = scope.allocate('the records of some rounds', 4 * end * this.maxRecords);

    const slots = (this.#partSlots = Math.min(size, Math.floor(partBytes / (4 * rowLength))));
    this.#parts = tabulate(Math.ceil(size / slots), (part) =>
      scope.upload('the live points', rows.subarray(part * slots * rowLength, (part + 1) * slots * rowLength)),
    );
    const entries = entriesOf(rows, rowLength);
    const [highest, lowest] = new Float32Array(Int32Array.of(entries[0], entries[ENTRY_WORDS * (size - 1)]).buffer);
    this.ends = { highest, lowest };
    const order = (this.#order = scope.allocate('the order of the live points', 2 * entries.byteLength));
    writeBuffer(device, order, (rounds % 2) * entries.byteLength, entries);

    this.shared = {
      status: scope.allocate('the status of the rounds', STATUS_BYTES, Usage.UNIFORM),
      ceiling: scope.allocate('the ceiling', 32, Usage.UNIFORM),
      parents: scope.allocate(`the ${walkers} parents of a round`, 4 * walkers * rowLength),
      children: scope.allocate(`the ${walkers} clones of a round`, 4 * walkers * rowLength),
      rng_chain_control: scope.allocate('the positions of the walkers', 48 + 16 * walkers),
    };
    writeBuffer(device, this.shared.status, 0, firstStatus(rounds, shift));
    this.changing = [...Object.values(this.shared), order, ...this.#parts];

    // A geometric series, and one more for the rounding at each of at most five lengths of run.
    const runCounts = Math.ceil(survivors / (RUN - 1)) + 5;
    const resources = {
      ...this.shared,
      order,
      records: this.records,
      gaps: scope.allocate('the gaps between survivors', 16 * (survivors + 1)),
      run_counts: scope.allocate('the counts of clones', 4 * runCounts),
      links: scope.allocate('the lists of clones', 16 * removals),
    };
    const parts = this.#parts.map((pool, part) => ({
      pool,
      sizes: Uint32Array.of(size, removals, pilots, rowLength / 4, watched, end / 4, part * slots, slots),
    }));
    this.sizes = parts[0].sizes;
    const dispatches = (module: WgslModule, invocations: number, loops: number, over = parts): Dispatch[] =>
      over.map((part) => ({
        kernel: compile(device, module),
        workgroups: [Math.ceil(invocations / 64)],
        resources: { ...resources, ...part },
        loops,
      }));
    this.cloning = dispatches(clone, Math.max(walkers, runCounts, Math.min(size, MAX_EXAMINED)), rowLength / 4);
    this.replacing = [
      ...dispatches(place, removals, 24, [parts[0]]),
      ...dispatches(MERGE, (survivors + 1) / RUN, 4 * RUN, [parts[0]]),
      ...dispatches(insert, removals, rowLength / 4),
      ...this.cloning,
    ];
  }

  /** Record number `index` of a copy of `records`. */
  recordAt(records: Float32Array, index: number): RoundRecord {
    const record = records.subarray(index * this.recordLength);
    const [highest, lowest, accepted] = record;
    const [rows, changes, live] = this.#recordEnds.map((end, i, ends) => record.subarray(ends[i - 1] ?? 4, end));
    for (let at = BirthField.crowded; at < rows.length; at += this.#shape.rowLength) {
      if (rows[at] === 0) continue;
      const problem = `more than ${MAX_CROWD} clones fell between the same two live points, and cannot be ranked`;
      throw new MonteGpuError('limit', `${problem}; lower removals to ${MAX_CROWD}`);
    }
    return { highest, lowest, accepted, rows, changes, live };
  }

  /** All rows, from the highest point down. The device must have done `rounds` rounds, and have no more queued. */
  async ordered(rounds: number): Promise<Float32Array> {
    const { pool: size, rowLength } = this.#shape;
    const bytes = 4 * ENTRY_WORDS * size;
    const order = { buffer: this.#order, offset: (rounds % 2) * bytes, size: bytes };
    const ordered = new Int32Array(size * rowLength);
    for (const [number, buffer] of this.#parts.entries()) {
      await readRanges(this.#device, [order, { buffer }], (found) => {
        const [entries, part] = found.map((bytes) => new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4));
        copyInOrder(entries, part, number * this.#partSlots, ordered, rowLength);
      });
    }
    return new Float32Array(ordered.buffer);
  }
}
