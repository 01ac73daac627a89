// Takes every chain of a program through calls of steps, in dispatches of bounded length and batches of bounded time.
//
// Nobody knows beforehand how many dispatches a call takes, so each batch is followed by a readback. The next batch is
// queued before that is awaited. Two calls may be open, and a chain goes on to the second when it has finished the first.
import { MonteGpuError } from '../base/errors.js';
import type { Resource } from '../gpu/bindings.js';
import { type Range, writeBuffer } from '../gpu/buffers.js';
import { type Dispatch, LOOP_BUDGET, submit } from '../gpu/dispatch.js';
import { Pacer } from '../gpu/pace.js';
import { readBuffer } from '../gpu/readback.js';
import type { Scope } from '../gpu/scope.js';
import type { StreamMemory } from '../rng/memory.js';
import type { Segments } from './ensemble.js';
import type { ChainProgram, StageKernel } from './program.js';
import { Backup, mayBeCutLoop } from './retry.js';

/** Where the fields of `RngChainControl` in shaders/runner/run.wgsl are, in words. */
const Control = { finished: 0, spent: 2, failure: 4, claims: 8, positions: 12 } as const;
/** `RNG_CHAIN_NOT_FINITE` in shaders/runner/chain.wgsl. */
const NOT_FINITE = 1;
const MAX_DISPATCHES = 256;
/** Larger data cannot be uniform. It is uploaded once, and not with every batch. */
const MAX_INLINE_BYTES = 2 ** 16;
/** The loop iterations of all chains in the smallest batch, if their costs are known. Any device does these in good time. */
const MIN_LOOPS = 2 ** 22;
/** Each batch under way needs a backup of its own. Chains that take more memory than this get only one. */
const MAX_TWICE_SAVED = 2 ** 26;
/** A call is given this much more than the last one took. */
const MARGIN = 1.125;

/** Steps for every chain. */
export interface ChainCall extends Segments {
  /** If it is given, each segment ends with a measurement. The first goes to row `firstRow` of this. */
  records?: GPUBuffer;
  firstRow?: number;
  /** What to read back once the call is complete, and what to do then. */
  range?: Range;
  complete?(bytes: Uint8Array): void | Promise<void>;
}

interface OpenCall extends ChainCall {
  /** Calls count from 1, from the last time that the driver was idle. */
  number: number;
  /** The loop iterations of a chain whose steps are one substep each. */
  minLoops: number;
}

interface Batch {
  loops: number;
  /** The loop iterations of each of its dispatches. */
  budget: number;
  fresh: boolean;
  backup: Backup | undefined;
  start: number;
  /** The newest call, if it was expected to end in this batch. Its `range` is read too. */
  ending: OpenCall | undefined;
  read: Promise<{ head: Uint32Array; bytes: Uint8Array | undefined }>;
}

/** What has been learnt of one kernel's speed. */
interface Speed {
  stage: StageKernel;
  /** Sizes a batch, in loop iterations of one chain. */
  pacer: Pacer;
  /** The limit on the loop iterations that one dispatch plans for. */
  maxBudget: number;
  /** A guess at the loop iterations of a call, over its `minLoops`. */
  stretch: number;
}

export class ChainDriver {
  readonly states: GPUBuffer;
  readonly words: GPUBuffer;
  readonly stateBytes: number;
  /** An abort is heeded between batches. */
  signal: AbortSignal | undefined;

  readonly #memory: StreamMemory;
  readonly #program: ChainProgram;
  readonly #resources: Record<string, Resource>;
  readonly #control: GPUBuffer;
  readonly #noRecords: GPUBuffer;
  readonly #backups: Backup[];
  readonly #speeds = new Map<StageKernel, Speed>();

  /** The speed of the open calls' kernel, and the buffers that it binds. */
  #speed!: Speed;
  #bound: Record<string, Resource> = {};
  #open: OpenCall[] = [];
  #batches: Batch[] = [];
  #calls = 0;
  /** Whether the next dispatch is the first since the driver was idle. */
  #fresh = false;
  /** The loop iterations that the open calls are thought still to need, and those that they have been given. */
  #owed = 0;
  #given = 0;
  #lastEnd = 0;

  constructor(
    scope: Scope,
    memory: StreamMemory,
    program: ChainProgram & { stateBytes: number },
    signal?: AbortSignal,
  ) {
    const chains = memory.placement.streams;
    this.#memory = memory;
    this.#program = program;
    this.stateBytes = program.stateBytes;
    this.signal = signal;
    this.states = scope.allocate(`the states of ${chains} replicas`, chains * program.stateBytes);
    this.words = scope.allocate(`the words of ${chains} replicas`, Math.ceil(chains / 8) * 32 * (program.words ?? 0));
    this.#control = scope.allocate('the positions of the replicas', 4 * Control.positions + 16 * chains);
    this.#noRecords = scope.allocate('no measurements', 0);
    this.#resources = { ...program.resources };
    for (const [name, data] of Object.entries(this.#resources)) {
      if (ArrayBuffer.isView(data) && data.byteLength > MAX_INLINE_BYTES)
        this.#resources[name] = { buffer: scope.upload(name, data), size: data.byteLength };
    }
    const changing = [memory.buffer, this.states, this.words, this.#control];
    const copies = changing.reduce((sum, { size }) => sum + size, 0) > MAX_TWICE_SAVED ? 1 : 2;
    this.#backups = Array.from({ length: program.unbounded ? copies : 0 }, () => new Backup(scope, changing));
  }

  /** Uploads again those of `arrays` that are resources, and too large to go with every batch. */
  refresh(arrays: readonly ArrayBufferView[]): void {
    for (const [name, data] of Object.entries(this.#program.resources ?? {})) {
      if (data !== this.#resources[name] && ArrayBuffer.isView(data) && arrays.includes(data))
        writeBuffer(this.#memory.device, (this.#resources[name] as Range).buffer, 0, data);
    }
  }

  async #errorOf(head: Uint32Array): Promise<MonteGpuError> {
    const { columns, explain } = this.#program;
    const [cause, detail, , chain] = head.subarray(Control.failure);
    const value = new Float32Array(head.buffer)[Control.failure + 2];
    if (cause === NOT_FINITE || !explain) {
      const problem = `the observable ${columns[detail]} must be finite; it is ${value} in replica ${chain}`;
      return new MonteGpuError('bad-input', problem);
    }
    const range = { offset: chain * this.stateBytes, size: this.stateBytes };
    return explain({ cause, detail, value, chain, state: await readBuffer(this.#memory.device, this.states, range) });
  }

  #speedOf(stage: StageKernel): Speed {
    const { substepLoops, segmentLoops } = stage;
    const min = Math.max(substepLoops, this.#program.unbounded ? 0 : MIN_LOOPS / this.#memory.placement.streams);
    const speed = this.#speeds.get(stage) ?? {
      stage,
      // A batch may take twice as long as a chunk of the runner, so that most chunks are one batch.
      pacer: new Pacer({ first: min, min, max: Infinity, stretch: 2 }),
      // The last measurement of a dispatch may come on top of its budget.
      maxBudget: Math.max(substepLoops, LOOP_BUDGET - substepLoops - segmentLoops),
      stretch: 1,
    };
    this.#speeds.set(stage, speed);
    return speed;
  }

  /** Opens a call. With `only`, one chain alone takes the steps, and sees other resources than the program's. */
  #begin(stage: StageKernel, call: ChainCall, only?: { chain: number; resources: ChainProgram['resources'] }): void {
    const { device, placement } = this.#memory;
    if (this.#open.length + this.#batches.length === 0) {
      const control = new Uint32Array(Control.positions + (only ? 4 * placement.streams : 0));
      if (only) {
        control[Control.finished + 1] = placement.streams - 1;
        for (let chain = 0; chain < placement.streams; chain++)
          control[Control.positions + 4 * chain + 2] = +(chain !== only.chain);
      }
      writeBuffer(device, this.#control, 0, control);
      [this.#calls, this.#owed, this.#fresh, this.#speed] = [0, 0, !only, this.#speedOf(stage)];
      this.#bound = { ...(only?.resources ?? this.#resources), rng_chain_records: this.#noRecords };
    } else writeBuffer(device, this.#control, 4 * (Control.spent + ((this.#calls + 1) & 1)), Uint32Array.of(0));
    const { first, every, count, records } = call;
    const minLoops = (first + (count - 1) * every) * stage.substepLoops + count * stage.segmentLoops;
    this.#open.push({ ...call, number: ++this.#calls, minLoops });
    if (records) this.#bound.rng_chain_records = records;
    this.#owed = Math.max(0, this.#owed) + this.#speed.stretch * minLoops;
    this.#given = 0;
  }

  async #submit(): Promise<void> {
    const memory = this.#memory;
    const { stage, pacer, maxBudget } = this.#speed;
    // One dispatch takes at most half of a batch's time, since a watchdog allows it less.
    const budget = Math.ceil(Math.max(stage.substepLoops, Math.min(pacer.size / 2, maxBudget)));
    const length = Math.min(MAX_DISPATCHES, Math.max(1, Math.ceil(Math.min(this.#owed, pacer.size) / budget)));
    const work = new Uint32Array(12);
    for (const { number, first, every, count, records, firstRow = 0 } of this.#open)
      work.set([first, records ? Math.max(1, every) : 0, count, firstRow], 4 * (number & 1));
    const dispatchOf = (fresh: boolean): Dispatch => {
      const rng_chain_work = work.slice();
      rng_chain_work.set([this.#calls, +fresh, budget], 8);
      const own = {
        rng_chain_work,
        rng_chain_words: this.words,
        rng_chain_states: this.states,
        rng_chain_control: this.#control,
      };
      return memory.dispatch(
        stage.kernel,
        [Math.ceil(memory.placement.streams / 64)],
        { ...this.#bound, ...own },
        budget,
      );
    };
    const fresh = this.#fresh;
    const dispatches: Dispatch[] = Array(length).fill(dispatchOf(false));
    if (fresh) dispatches[0] = dispatchOf(true);
    await stage.kernel.ready;
    const backup = this.#backups.find((spare) => this.#batches.every((batch) => batch.backup !== spare));
    await backup?.take();
    const start = performance.now();
    await submit(memory.device, dispatches);
    const loops = length * budget;
    [this.#fresh, this.#owed, this.#given] = [false, this.#owed - loops, this.#given + loops];
    const ending = this.#owed <= 0 ? this.#open.at(-1) : undefined;
    const ranges = [{ buffer: this.#control, size: 4 * Control.positions }, ...(ending?.range ? [ending.range] : [])];
    const read = memory.read(ranges, ([head, bytes]) => ({
      head: new Uint32Array(head.slice().buffer),
      bytes: bytes?.slice(),
    }));
    read.catch(() => undefined);
    this.#batches.push({ loops, budget, fresh, backup, start, ending, read });
  }

  /** Goes back to before a batch in which a loop was cut, so that it is done again in shorter dispatches. */
  async #undo(batch: Batch, error: unknown): Promise<void> {
    const { substepLoops } = this.#speed.stage;
    if (!batch.backup || !mayBeCutLoop(error) || batch.budget <= substepLoops) throw error;
    await batch.backup.restore();
    this.#speed.maxBudget = Math.max(substepLoops, batch.budget / 4);
    this.#owed = [batch, ...this.#batches].reduce((sum, { loops }) => sum + loops, Math.max(0, this.#owed));
    [this.#batches, this.#fresh] = [[], batch.fresh];
  }

  /** Waits for the oldest batch, and completes the calls that have ended in it. */
  async #retire(): Promise<void> {
    const batch = this.#batches.shift() as Batch;
    const found = await batch.read.catch((error: unknown) => this.#undo(batch, error));
    if (!found) return;
    const { head, bytes } = found;
    if (head[Control.claims] > 0) throw await this.#errorOf(head);
    const time = performance.now() - Math.max(batch.start, this.#lastEnd);
    const hasEnded = ({ number }: OpenCall): boolean =>
      head[Control.finished + (number & 1)] === Math.imul(this.#memory.placement.streams, Math.ceil(number / 2)) >>> 0;
    let ended = false;
    for (let call; (call = this.#open.at(0)) && hasEnded(call); ended = true) {
      this.#open.shift();
      const spent = new Float32Array(head.buffer)[Control.spent + (call.number & 1)];
      this.#speed.stretch = Math.max(1, spent > call.minLoops ? (MARGIN * spent) / call.minLoops : 1);
      const { range } = call;
      const late = range && call !== batch.ending && (await this.#memory.read([range], ([part]) => part.slice()));
      await call.complete?.(late || (call === batch.ending && bytes) || new Uint8Array());
    }
    // A batch in which a call ended may have been partly idle. A later one may have run within this one's time.
    if (!ended && this.#open.length > 0)
      this.#speed.pacer.record(Math.min(batch.loops, this.#batches[0]?.loops ?? Infinity), time);
    if (batch.ending && this.#open.includes(batch.ending)) this.#owed = Math.max(this.#owed, this.#given);
    this.#lastEnd = performance.now();
    if (this.#open.length > 0) this.signal?.throwIfAborted();
  }

  /** Submits and retires batches until at most `calls` are open. With one, a batch is left running. */
  async #run(calls: 0 | 1): Promise<void> {
    const depth = this.#backups.length || 2;
    try {
      for (;;) {
        const idle = this.#batches.length === 0;
        const wanted = this.#open.length > 0 && (this.#owed > 0 || idle);
        if (wanted && this.#batches.length < depth) await this.#submit();
        else if (this.#open.length <= calls && !wanted && this.#batches.length <= calls) return;
        else await this.#retire();
      }
    } catch (error) {
      [this.#open, this.#batches] = [[], []];
      throw error;
    }
  }

  /** Opens a call, and resolves when those before it are complete. Calls in a row share one buffer of `records`. */
  async enqueue(stage: StageKernel, call: ChainCall): Promise<void> {
    if (stage !== this.#speed?.stage) await this.settle();
    this.#begin(stage, call);
    await this.#run(1);
  }

  settle(): Promise<void> {
    return this.#run(0);
  }

  /** Does one call to its end. If it is given `into`, its records are copied there. */
  async drive(
    stage: StageKernel,
    { into, ...call }: ChainCall & { into?: Float32Array },
    only?: { chain: number; resources: ChainProgram['resources'] },
  ): Promise<void> {
    await this.settle();
    const copying = into &&
      call.records && {
        range: { buffer: call.records, size: into.byteLength },
        complete: (bytes: Uint8Array) => into.set(new Float32Array(bytes.buffer)),
      };
    this.#begin(stage, { ...call, ...copying }, only);
    await this.settle();
  }
}
