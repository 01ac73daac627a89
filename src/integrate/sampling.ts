// An integral, or the mean of a simulation, as work for the runner.
import keysShader from '../../shaders/integrate/keys.wgsl';
import type { Finding } from '../analysis/findings.js';
import { tabulate } from '../base/tabulate.js';
import type { Resource } from '../gpu/bindings.js';
import { restoreBuffer } from '../gpu/buffers.js';
import { LOOP_BUDGET, submit } from '../gpu/dispatch.js';
import { constants } from '../gpu/link.js';
import type { Scope } from '../gpu/scope.js';
import { saveStreams } from '../rng/snapshot.js';
import type { Streams } from '../rng/streams.js';
import type { SavedRun, Work } from '../runner/work.js';
import { readCopies, SampleLoop } from './loop.js';
import { METHODS, REPLICATES } from './methods.js';
import { denominatorFinding, type MeanAndError, ratioOf, type Scattered } from './outputs.js';
import { type IntegralProgress, type Problem, totalOf } from './problem.js';
import { summarize, type Summary } from './tallies.js';
import { VegasWarmup } from './vegas/warmup.js';

/** A target is first checked after this many samples, and 4 from each stream. */
const FIRST_CHECK = 2 ** 14;

/** What a mean of tallied values stands for is `offset + scale * mean`. */
export function unitsOf({ method, box, range }: Problem): { offset: number; scale: number } {
  const [low, high] = method === 'hit-or-miss' ? range.map(Math.fround) : [0, 1];
  const { volume = 1 } = box ?? {};
  return { offset: volume * low, scale: volume * (high - low) };
}

export class Sampling implements Work<IntegralProgress> {
  finished = false;
  /** One for each value, from the latest reading of the tallies. */
  summaries: Summary[] = [];
  readonly loop: SampleLoop;
  readonly warmup: VegasWarmup | undefined;
  readonly #streams: Streams;
  readonly #problem: Problem;
  readonly #watched: boolean;
  readonly #keys: GPUBuffer;
  /** The samples of each stream at which the target is next checked, and those at which the run ends in any case. */
  #nextCheck: number;
  readonly #last: number;

  /**
   * Make it under `guarded`, and then call `start`. `tables` are those of Sobol' points. If it is `watched`, the tallies are
   * read after every chunk.
   */
  constructor(scope: Scope, streams: Streams, problem: Problem, tables: Record<string, Resource>, watched: boolean) {
    const { program, placement, samples, target, warmup } = (this.#problem = problem);
    const { memory } = (this.#streams = streams);
    this.#watched = watched;
    this.#keys = scope.allocate('keys', 8 * REPLICATES * program.dimensions);
    this.warmup = warmup && new VegasWarmup(scope, memory, problem, warmup);
    this.loop = new SampleLoop(scope, memory, problem, {
      ...tables,
      ...(this.warmup && { rng_integral_grid: this.warmup.grid }),
      rng_integral_all_keys: this.#keys,
    });
    this.#last = Math.ceil(samples / placement.streams);
    // An estimate from fewer points than an iteration of the warm-up could not be checked against it.
    const first = Math.max(FIRST_CHECK, 2 ** Math.ceil(Math.log2(warmup?.points ?? 1)));
    this.#nextCheck = Math.min(this.#last, target ? Math.max(4, first / placement.streams) : Infinity);
  }

  /** Draws the keys of the replicates, or takes up a saved run whose streams are already loaded. */
  async start(saved: SavedRun | undefined): Promise<void> {
    const { memory } = this.#streams;
    const { method, program } = this.#problem;
    if (saved) {
      const [, tallies, keys, nextCheck, report, ...warmup] = saved.blocks;
      restoreBuffer(memory.device, this.loop.tallies, tallies);
      restoreBuffer(memory.device, this.#keys, keys);
      // Without this block, the losses are counted from here on.
      if (report) restoreBuffer(memory.device, this.loop.report, report);
      this.warmup?.restore(warmup);
      [this.loop.done, this.#nextCheck] = [saved.done, new Float64Array(nextCheck.buffer)[0]];
    } else if (METHODS[method].replicated) {
      const kernel = memory.compile(keysShader, constants({ RNG_INTEGRAL_REPLICATES: REPLICATES }));
      const axes = Math.ceil(LOOP_BUDGET / (1 + 2 * memory.loopsPerDraw));
      const dispatches = tabulate(Math.ceil(program.dimensions / axes), (i) =>
        memory.dispatch(kernel, [1], { keys: this.#keys, axes: Uint32Array.of(i * axes, (i + 1) * axes) }),
      );
      await submit(memory.device, dispatches);
    }
  }

  async save(): ReturnType<Work['save']> {
    const { loop, warmup } = this;
    const buffers = [loop.tallies, this.#keys, loop.report].map((buffer) => ({ buffer }));
    const [tallies, keys, report] = await readCopies(this.#streams.memory, buffers);
    const blocks = [await saveStreams(this.#streams), tallies, keys, Float64Array.of(this.#nextCheck)];
    const more = warmup ? [report, ...(await warmup.save())] : this.#problem.program.losses ? [report] : [];
    return { done: loop.done, blocks: [...blocks, ...more] };
  }

  /** The estimate of each value, in the user's units. */
  get means(): Scattered[] {
    const { offset, scale } = unitsOf(this.#problem);
    return this.summaries.map(({ mean, error, deviations }) => ({
      mean: offset + scale * mean,
      error: scale * error,
      deviations: deviations.map((value) => scale * value),
    }));
  }

  get progress(): IntegralProgress {
    const total = totalOf(this.#problem);
    if (this.warmup && this.summaries.length === 0) return { ...this.warmup.progress, total };
    const [{ mean, error }] = this.means;
    return { done: this.#problem.spent + this.summaries[0].count, total, mean, error };
  }

  get ratios(): (MeanAndError & { name: string })[] {
    const { means } = this;
    return this.#problem.outputs.ratios.map(({ name, above, below }) => ({
      name,
      ...ratioOf(means[above], means[below]),
    }));
  }

  /** The estimates that a target concerns, each with the error that it should reach. That is 0 if there is no target. */
  get goals(): (MeanAndError & { name?: string; target: number })[] {
    const { outputs, target: { absolute = 0, relative = 0 } = {} } = this.#problem;
    const { means, ratios } = this;
    const goals = ratios.length > 0 ? ratios : means.map((own, i) => ({ name: outputs.names?.[i], ...own }));
    return goals.map((goal) => ({ ...goal, target: Math.max(absolute, relative * Math.abs(goal.mean)) }));
  }

  get ratioFindings(): Finding[] {
    const { means } = this;
    return this.#problem.outputs.ratios.flatMap(({ name, below }) => denominatorFinding(name, means[below]) ?? []);
  }

  async advance(max: number): Promise<number> {
    if (this.warmup && !this.warmup.finished) return this.warmup.advance(max);
    const { method, program, placement } = this.#problem;
    const { replicated } = METHODS[method];
    const reading = { range: { buffer: this.loop.tallies }, always: this.#watched };
    const { count, arrived, bytes } = await this.loop.run(max, this.#nextCheck, reading);
    const batches = replicated ? REPLICATES : placement.streams;
    if (bytes) this.summaries = summarize(bytes, program.values, batches, method === 'hit-or-miss');
    if (arrived) this.#checkTarget(replicated);
    return count;
  }

  /**
   * The target is checked only at counts that follow from the results, never from the clock, and seldom: each check is a
   * chance to stop on an error that came out small by accident.
   */
  #checkTarget(replicated: boolean): void {
    // How many times its target the worst error is. A ratio of zeros has none, and counts as far off.
    const worst = Math.max(...this.goals.map(({ error, target }) => (error === 0 ? 0 : error / target || Infinity)));
    const trusted = (): boolean => this.ratioFindings.length === 0 && !this.summaries.some((own) => own.doubt());
    this.finished = this.#nextCheck === this.#last || (worst <= 1 && trusted());
    // Replicates are most even at powers of two. Elsewhere, aim a little past where the target should be met.
    const growth = replicated ? 2 : worst <= 1 ? 4 : Math.min(16, 1.1 * worst ** 2);
    if (!this.finished) this.#nextCheck = Math.min(this.#last, 4 * Math.ceil((this.#nextCheck * growth) / 4));
  }
}
