// The dispatches of shaders/integrate/run.wgsl. Their unit is one iteration of the kernel's loop, in every stream.
import { floatBits } from '../base/words.js';
import type { Resource } from '../gpu/bindings.js';
import type { Range } from '../gpu/buffers.js';
import { type Dispatch, LOOP_BUDGET, submit } from '../gpu/dispatch.js';
import type { Kernel } from '../gpu/kernel.js';
import type { Scope } from '../gpu/scope.js';
import type { StreamMemory } from '../rng/memory.js';
import { Backup, retryCutLoops } from '../runner/retry.js';
import { checkReport, reportBytes } from './failure.js';
import { LOSS_WORDS } from './precision.js';
import type { Problem } from './problem.js';
import { TALLY_WORDS } from './tallies.js';

/** A stream takes at most this many samples in a dispatch. Loading and storing its state is then 1% of the work. */
const MAX_DISPATCH_SAMPLES = 2048;
const MAX_DISPATCHES = 1024;

/** Copies of some ranges, once the work before has been done without a fault. */
export const readCopies = (memory: StreamMemory, ranges: Range[]): Promise<Uint8Array[]> =>
  memory.read(ranges, (parts) => parts.map((part) => part.slice()));

export class SampleLoop {
  /** The iterations done so far. */
  done = 0;
  readonly tallies: GPUBuffer;
  readonly report: GPUBuffer;
  readonly #memory: StreamMemory;
  readonly #problem: Problem;
  readonly #resources: Record<string, Resource>;
  readonly #kernel: Kernel;
  readonly #backup: Backup;
  /** The limit on the iterations of one dispatch. It begins as a guess, which `run` corrects. */
  #maxIterations: number;

  /** Make it under `guarded`. `resources` are those of the problem's method. */
  constructor(scope: Scope, memory: StreamMemory, problem: Problem, resources: Record<string, Resource>) {
    const { program, placement, box } = (this.#problem = problem);
    this.#memory = memory;
    this.#kernel = memory.compile(program.module);
    this.tallies = scope.allocate('tallies', 4 * TALLY_WORDS * program.values * placement.streams);
    const lossBytes = 4 * LOSS_WORDS * (program.losses ? placement.streams : 1);
    this.report = scope.allocate('report', reportBytes(program) + lossBytes);
    this.#resources = {
      ...program.resources,
      ...resources,
      ...(box && { rng_integral_box: box.axes }),
      rng_integral_tallies: this.tallies,
      rng_integral_reported: this.report,
    };
    this.#backup = new Backup(scope, [memory.buffer, this.tallies, this.report]);
    // A compiler may leave the loops over several values as loops.
    const ownLoops = program.words * memory.loopsPerDraw + 4 * (program.values - 1);
    const loops = 1 + program.points * ownLoops + program.loops;
    this.#maxIterations = Math.min(MAX_DISPATCH_SAMPLES / program.points, Math.ceil(LOOP_BUDGET / loops));
  }

  /** The iterations from `begin` to `end` of the first `streams` streams. */
  dispatch(begin: number, end: number, streams: number, instead?: Record<string, Resource>): Dispatch {
    const { program, range, samples, placement } = this.#problem;
    const { points } = program;
    const shares = [Math.floor(samples / placement.streams), samples % placement.streams, ...range.map(floatBits), 0];
    return this.#memory.dispatch(this.#kernel, [streams / 64], {
      ...this.#resources,
      rng_integral_chunk: Uint32Array.of(begin * points, end * points, ...shares),
      ...instead,
    });
  }

  /**
   * Does at most `max` iterations, on the way to `goal` samples of each stream. It returns how many it did, and whether it
   * arrived. If it did, or `always`, the dispatches of `after` follow, and `bytes` has the range that it names.
   */
  async run(
    max: number,
    goal: number,
    after: { dispatches?: Dispatch[]; range: Range; always?: boolean },
  ): Promise<{ count: number; arrived: boolean; bytes?: Uint8Array }> {
    const { program, range, placement } = this.#problem;
    const left = Math.ceil(goal / program.points) - this.done;
    const count = Math.min(max, MAX_DISPATCHES * this.#maxIterations, left);
    const [end, wanted] = [this.done + count, count === left || after.always];
    const attempt = async (): Promise<Uint8Array[]> => {
      const dispatches = [];
      for (let begin = this.done; begin < end; begin += this.#maxIterations)
        dispatches.push(this.dispatch(begin, Math.min(end, begin + this.#maxIterations), placement.streams));
      await submit(this.#memory.device, [...dispatches, ...((wanted && after.dispatches) || [])]);
      const report = { buffer: this.report, size: reportBytes(program) };
      return readCopies(this.#memory, wanted ? [report, after.range] : [report]);
    };
    const shorten = (): boolean => {
      const longest = Math.min(count, this.#maxIterations);
      this.#maxIterations = Math.ceil(longest / 8);
      return longest > 1;
    };
    const [report, bytes] = await retryCutLoops(this.#backup, attempt, shorten);
    checkReport(report, program, range);
    this.done = end;
    return { count, arrived: count === left, bytes };
  }
}
