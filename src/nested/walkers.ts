// Takes the walkers through rounds, many in a batch, and reads the records of one batch while the next one runs.
//
// A batch is a row of attempts: some dispatches of the walk, and then the kernels that end a round if the walks have ended.
// So an attempt ends at most one round, and what the device does next never waits for the host.
import tune from '../../shaders/nested/pool/tune.wgsl';
import type { Resource } from '../gpu/bindings.js';
import { Usage, writeBuffer } from '../gpu/buffers.js';
import { type Dispatch, LOOP_BUDGET, submit } from '../gpu/dispatch.js';
import { compile } from '../gpu/kernel.js';
import { Pacer } from '../gpu/pace.js';
import { readBuffer } from '../gpu/readback.js';
import type { Scope } from '../gpu/scope.js';
import type { StreamMemory } from '../rng/memory.js';
import { compileStage, type StageKernel } from '../runner/program.js';
import { Backup, mayBeCutLoop } from '../runner/retry.js';
import { explainCutLoop, type NestedModel } from './model.js';
import type { Pool, RoundRecord } from './pool.js';
import type { Rounds } from './settings.js';
import { BATCH_STATUS_BYTES, readStatus, type Status } from './status.js';
import { tuningOf } from './tuning.js';

/** The `failure` and the `claims` of `RngChainControl` in shaders/runner/run.wgsl. */
const FAILURE = { offset: 16, size: 20 };
/** Of the walk, in one batch. */
const MAX_DISPATCHES = 256;
/** Larger data cannot be uniform. It is uploaded once, and not with every batch. */
const MAX_INLINE_BYTES = 2 ** 16;
/** Each batch under way needs a backup of its own. A run that takes more memory than this gets only one. */
const MAX_TWICE_SAVED = 2 ** 27;

/** What a batch holds until it has been read. */
interface Room {
  backup: Backup | undefined;
  records: Float32Array;
}

interface Batch {
  room: Room;
  attempts: number;
  /** The loop iterations of each dispatch of the walk, and of all. */
  budget: number;
  loops: number;
  start: number;
  /** Whether it was queued behind another. */
  behind: boolean;
  read: Promise<{ status: Status; failure: Uint32Array }>;
}

export class Walkers {
  /** The step sizes. */
  readonly steps: GPUBuffer;
  /** As the last batch that was read left it. */
  status: Pick<Status, 'betweenRounds' | 'shift'>;

  readonly #memory: StreamMemory;
  readonly #model: NestedModel;
  readonly #program: ReturnType<NestedModel['program']>;
  readonly #pool: Pool;
  readonly #stage: StageKernel;
  readonly #states: GPUBuffer;
  readonly #resources: Record<string, Resource>;
  readonly #ending: Dispatch[];
  readonly #rooms: Room[];
  readonly #walkSteps: number;
  /** Sizes a batch, in loop iterations of one walker. */
  readonly #pacer: Pacer;

  #batches: Batch[] = [];
  /** The limit on the loop iterations that one dispatch plans for, and a guess at those of a walk. */
  #maxBudget: number;
  #walkLoops: number;
  #lastEnd = 0;

  /** Make it under `guarded`, and once the pool has given the walkers their parents. */
  constructor(
    scope: Scope,
    memory: StreamMemory,
    model: NestedModel,
    pool: Pool,
    { removals, walkLength, maxKinetic, shift }: Rounds & { maxKinetic: number; shift: number },
  ) {
    const { device } = scope;
    const { streams: count } = memory.placement;
    const { shared } = pool;
    const program = (this.#program = model.program(false));
    this.#memory = memory;
    this.#model = model;
    this.#pool = pool;
    this.status = { betweenRounds: true, shift };

    this.steps = scope.allocate('the step sizes', model.steps.byteLength, Usage.UNIFORM);
    writeBuffer(device, this.steps, 0, model.steps);
    // The rest of `RngNestedRound` in shaders/nested/round.wgsl.
    const angle = (model.walk.angle ?? 0) / (2 * Math.PI);
    writeBuffer(device, shared.ceiling, 8, Float32Array.of(maxKinetic, angle, removals));
    this.#states = scope.allocate(`the states of ${count} walkers`, count * program.stateBytes);
    const words = scope.allocate(`the words of ${count} walkers`, Math.ceil(count / 8) * 32 * (program.words ?? 0));
    this.#resources = {
      ...program.resources,
      rng_nested_given: shared.ceiling,
      rng_nested_parents: shared.parents,
      rng_nested_children: shared.children,
      rng_nested_steps: this.steps,
      rng_chain_control: shared.rng_chain_control,
      rng_chain_states: this.#states,
      rng_chain_words: words,
    };
    for (const [name, data] of Object.entries(this.#resources))
      if (ArrayBuffer.isView(data) && data.byteLength > MAX_INLINE_BYTES)
        this.#resources[name] = { buffer: scope.upload(name, data), size: data.byteLength };

    const tuning = { ...shared, ...tuningOf(model, walkLength), sizes: pool.sizes, steps: this.steps };
    this.#ending = [
      { kernel: compile(device, tune), workgroups: [1], resources: tuning, loops: 512 },
      ...pool.replacing,
    ];

    const changing = [memory.buffer, this.#states, words, this.steps, ...pool.changing];
    const tooLarge = program.unbounded && changing.reduce((sum, { size }) => sum + size, 0) > MAX_TWICE_SAVED;
    this.#rooms = Array.from({ length: tooLarge ? 1 : 2 }, () => ({
      backup: program.unbounded ? new Backup(scope, changing) : undefined,
      records: new Float32Array(pool.maxRecords * pool.recordLength),
    }));

    this.#stage = compileStage(memory, { ...program, columns: [] }, 'sampling');
    const { substepLoops, segmentLoops } = this.#stage;
    this.#walkSteps = walkLength * model.stepsPerSweep;
    this.#walkLoops = this.#walkSteps * substepLoops + segmentLoops;
    this.#maxBudget = Math.max(substepLoops, LOOP_BUDGET - substepLoops - segmentLoops);
    this.#pacer = new Pacer({ first: substepLoops, min: substepLoops, max: Infinity, stretch: 2 });
  }

  /** The most rounds that can have been begun and not yet read. */
  get pending(): number {
    return Math.max(this.#attempts, +!this.status.betweenRounds);
  }

  get #attempts(): number {
    return this.#batches.reduce((sum, { attempts }) => sum + attempts, 0);
  }

  async #submit(room: Room, maxAttempts: number): Promise<void> {
    const [memory, pool, { size }] = [this.#memory, this.#pool, this.#pacer];
    const { device, placement } = memory;
    const { kernel, substepLoops } = this.#stage;
    // One dispatch takes at most half of a batch's time, since a watchdog allows it less.
    const budget = Math.ceil(Math.max(substepLoops, Math.min(size / 2, this.#maxBudget, this.#walkLoops)));
    const affordable = Math.min(MAX_DISPATCHES, Math.ceil(size / budget));
    const walks = Math.min(affordable, Math.ceil(this.#walkLoops / budget));
    const attempts = Math.min(maxAttempts, pool.maxRecords, Math.floor(affordable / walks));
    // As `RngChainWork` of shaders/runner/chain.wgsl: every walk is call 1, since cloning puts a walker back before it.
    const rng_chain_work = Uint32Array.of(0, 0, 0, 0, this.#walkSteps, 1, 1, 0, 1, 0, budget, 0);
    const workgroups = [Math.ceil(placement.streams / 64)] as const;
    const walk = memory.dispatch(kernel, workgroups, { ...this.#resources, rng_chain_work }, budget);
    const attempt: Dispatch[] = [...Array(walks).fill(walk), ...this.#ending];

    await Promise.all([walk, ...this.#ending].map(({ kernel }) => kernel.ready));
    await room.backup?.take();
    const start = performance.now();
    writeBuffer(device, pool.shared.status, 0, new Uint8Array(BATCH_STATUS_BYTES));
    await submit(device, Array(attempts).fill(attempt).flat());
    const ranges = [
      { buffer: pool.shared.status },
      { buffer: pool.shared.rng_chain_control, ...FAILURE },
      { buffer: pool.records, size: 4 * attempts * pool.recordLength },
    ];
    const read = memory.read(ranges, ([status, failure, records]) => {
      new Uint8Array(room.records.buffer).set(records);
      return { status: readStatus(status), failure: new Uint32Array(failure.slice().buffer) };
    });
    read.catch(() => undefined);
    const behind = this.#batches.length > 0;
    this.#batches.push({ room, attempts, budget, loops: attempts * walks * budget, start, behind, read });
  }

  /** Goes back to before a batch in which a loop was cut, so that it is done again in shorter dispatches. */
  async #undo({ room, budget }: Batch, error: unknown): Promise<void> {
    const { substepLoops } = this.#stage;
    if (!room.backup || !mayBeCutLoop(error) || budget <= substepLoops) throw explainCutLoop(this.#model, error);
    await room.backup.restore();
    this.#maxBudget = Math.max(substepLoops, budget / 4);
    this.#batches = [];
  }

  async #errorOf(failure: Uint32Array): Promise<Error> {
    const { stateBytes, explain } = this.#program;
    const [cause, detail, , chain] = failure;
    const state = await readBuffer(this.#memory.device, this.#states, { offset: chain * stateBytes, size: stateBytes });
    return explain({ cause, detail, value: new Float32Array(failure.buffer)[2], chain, state });
  }

  /** Waits for the oldest batch. */
  async #retire(): Promise<RoundRecord[]> {
    const batch = this.#batches.shift() as Batch;
    const found = await batch.read.catch((error: unknown) => this.#undo(batch, error));
    if (!found) return [];
    const { status, failure } = found;
    if (failure[4] > 0) throw await this.#errorOf(failure);
    this.status = status;
    this.#walkLoops = status.walkLoops || Math.max(this.#walkLoops, 2 * status.walked);
    // On a device that works within `submit`, the time is that of the next batch, or of none.
    const [next, now] = [this.#batches.at(0), performance.now()];
    if (next || !batch.behind)
      this.#pacer.record(
        Math.min(status.batchLoops, next?.loops ?? Infinity),
        now - Math.max(batch.start, this.#lastEnd),
      );
    this.#lastEnd = now;
    return Array.from({ length: status.recorded }, (_, i) => this.#pool.recordAt(batch.room.records, i));
  }

  /**
   * Queues batches of at most `batchRounds` rounds, as long as no more than `rounds` are pending, or else what one round
   * needs if nothing is queued. It gives the records of the oldest batch, which hold until the next call.
   */
  async proceed(rounds: number, batchRounds: number): Promise<RoundRecord[]> {
    for (const room of this.#rooms) {
      const allowed = Math.max(rounds - this.#attempts, +(this.#batches.length === 0));
      if (allowed > 0 && this.#batches.every((batch) => batch.room !== room))
        await this.#submit(room, Math.min(allowed, batchRounds));
    }
    return this.#retire();
  }
}
