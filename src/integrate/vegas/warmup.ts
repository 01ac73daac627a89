// The warm-up of VEGAS. Its iterations only teach the grid. If they were averaged with weights from their own errors, as is
// usual, those that missed a peak would count the most.
import sumsShader from '../../../shaders/integrate/vegas/sums.wgsl';
import { MonteGpuError } from '../../base/errors.js';
import { tabulate } from '../../base/tabulate.js';
import { restoreBuffer, writeBuffer } from '../../gpu/buffers.js';
import type { Dispatch } from '../../gpu/dispatch.js';
import { compile } from '../../gpu/kernel.js';
import type { Scope } from '../../gpu/scope.js';
import type { StreamMemory } from '../../rng/memory.js';
import { type Box, stepAt } from '../box.js';
import { readCopies, SampleLoop } from '../loop.js';
import type { IntegralProgress, Problem, WarmupPlan } from '../problem.js';
import type { Iteration } from './agreement.js';
import { cellsFor, sumCells } from './cells.js';
import { BINS, evenEdges, refinedEdges } from './map.js';

/** The points that one invocation adds to its histogram. */
const SLICE_POINTS = 1024;

export class Warmup {
  /** Laid out as `RngIntegralGrid` in shaders/integrate/vegas/grid.wgsl. */
  readonly grid: GPUBuffer;
  iterations: Iteration[] = [];
  readonly #memory: StreamMemory;
  readonly #plan: WarmupPlan;
  readonly #box: Box;
  readonly #loop: SampleLoop;
  readonly #records: GPUBuffer;
  readonly #sums: GPUBuffer;
  readonly #summing: Dispatch[];
  #edges: Float32Array[];
  #cells: Uint32Array;

  /** Make it under `guarded`. */
  constructor(scope: Scope, memory: StreamMemory, problem: Problem, plan: WarmupPlan) {
    const { points, cellBits, program } = (this.#plan = plan);
    const { dimensions } = program;
    const [cells, slices] = [2 ** cellBits, Math.ceil(points / SLICE_POINTS)];
    this.#memory = memory;
    this.#box = problem.box as Box;
    this.#edges = tabulate(dimensions, evenEdges);
    this.#cells = cellsFor(cellBits);
    this.grid = scope.upload('the grid', this.#packed());
    this.#records = scope.allocate('records', 4 * points * (1 + Math.ceil(dimensions / 4)));
    this.#sums = scope.allocate('sums', 4 * (2 * cells + BINS * dimensions));
    const own = { rng_integral_grid: this.grid, rng_integral_records: this.#records };
    this.#loop = new SampleLoop(scope, memory, { ...problem, program, samples: points }, own);
    const resources = {
      sizes: Uint32Array.of(points, cells, dimensions, slices),
      records: this.#records,
      scratch: scope.allocate('histograms', 4 + 4 * BINS * dimensions * slices),
      sums: this.#sums,
    };
    const invocations = { sum_cells: cells, sum_slices: dimensions * slices, sum_bins: BINS * dimensions };
    this.#summing = Object.entries(invocations).map(([name, count]) => ({
      kernel: compile(memory.device, sumsShader, name),
      workgroups: [Math.ceil(count / 64)],
      resources,
    }));
  }

  #packed(): Uint32Array {
    const { cellBits, points } = this.#plan;
    const words = new Uint32Array(2 + 2 * BINS * this.#edges.length + this.#cells.length);
    const bins = new Float32Array(words.buffer, 8);
    words.set([cellBits, points]);
    this.#edges.forEach((edges, axis) => {
      for (let i = 0; i < 2 * BINS; i++) bins[2 * BINS * axis + i] = edges[(i + 1) >> 1];
    });
    words.set(this.#cells, words.length - this.#cells.length);
    return words;
  }

  get finished(): boolean {
    return this.iterations.length === this.#plan.iterations;
  }

  get progress(): Omit<IntegralProgress, 'total'> {
    const { points, program } = this.#plan;
    const { mean = 0, error = Infinity } = this.iterations.at(-1) ?? {};
    const begun = this.#loop.done * program.points * this.#memory.placement.streams;
    return { done: this.iterations.length * points + begun, mean, error };
  }

  async advance(max: number): Promise<number> {
    const goal = Math.ceil(this.#plan.points / this.#memory.placement.streams);
    const { count, bytes } = await this.#loop.run(max, goal, {
      dispatches: this.#summing,
      range: { buffer: this.#sums },
    });
    if (bytes) this.#learn(new Float32Array(bytes.buffer));
    return count;
  }

  #learn(sums: Float32Array): void {
    const { iterations, points, cellBits } = this.#plan;
    const { volume } = this.#box;
    const { mean, error, size, deviations } = sumCells(this.#cells, sums, points >> cellBits);
    if (!Number.isFinite(error)) throw new MonteGpuError('limit', 'the values overflow f32; scale the integrand down');
    const done = this.iterations.push({ mean: volume * mean, error: volume * error, size: volume * size });
    // The map first takes long, coarse steps, and then short, fine ones. The cells wait until it is near its end, and in the
    // last iteration they learn alone, since a hypercube is another part of the box under another map.
    const stage = iterations > 2 ? (done - 1) / (iterations - 2) : 0;
    if (done < iterations || iterations === 1) {
      const finest = Math.min(Math.log2(BINS), Math.log2(points / 64));
      const coarsest = Math.min(finest, 4);
      const groups = 2 ** Math.round(coarsest + (finest - coarsest) * Math.min(1, 1.5 * stage));
      const alpha = 1 - 0.5 * stage;
      const squares = (axis: number): Float32Array =>
        sums.subarray(2 * this.#cells.length + BINS * axis).subarray(0, BINS);
      this.#edges = this.#edges.map((edges, axis) => refinedEdges(edges, squares(axis), groups, alpha));
    }
    if (stage >= 0.5) this.#cells = cellsFor(cellBits, deviations);
    writeBuffer(this.#memory.device, this.grid, 0, this.#packed());
    this.#loop.done = 0;
  }

  /** The fractions of an axis between two of the points that its first bin can give, and two of its last. */
  gapsOf(axis: number): number[] {
    const edges = this.#edges[axis];
    return [edges[1], 1 - edges[BINS - 1]].map((width) => width * 2 ** -24);
  }

  /** The largest share of an axis's points that go to bins which are narrower than the floats there lie apart. */
  get unresolved(): number {
    const shares = this.#edges.map((edges, axis) => {
      const [low, high] = this.#box.sides[axis];
      const isNarrow = (edge: number, bin: number): boolean =>
        edges[bin + 1] - edge <= Math.max(stepAt(edge), stepAt(low + (high - low) * edge) / (high - low) || 0);
      return edges.subarray(0, BINS).filter(isNarrow).length / BINS;
    });
    return Math.max(...shares);
  }

  /** The edges, the cells, the position with the estimates, and the records of an iteration that is under way. */
  async save(): Promise<ArrayBufferView[]> {
    const { done } = this.#loop;
    const estimates = this.iterations.flatMap(({ mean, error, size }) => [mean, error, size]);
    const edges = Float32Array.from(this.#edges.flatMap((own) => [...own]));
    const records = done > 0 ? await readCopies(this.#memory, [{ buffer: this.#records }]) : [];
    return [edges, this.#cells, Float64Array.of(done, ...estimates), ...records];
  }

  restore([edges, cells, position, records]: Uint8Array[]): void {
    const length = BINS + 1;
    const fits = edges?.length === 4 * length * this.#edges.length && cells?.length === this.#cells.byteLength;
    if (!fits || position?.length % 24 !== 8 || position.length > 8 + 24 * this.#plan.iterations)
      throw new MonteGpuError('bad-data', 'the snapshot does not fit its own settings (the grid)');
    const [done, ...estimates] = new Float64Array(position.buffer);
    this.#edges = this.#edges.map((_, axis) => new Float32Array(edges.buffer, 4 * length * axis, length));
    this.#cells = new Uint32Array(cells.buffer);
    this.iterations = tabulate(estimates.length / 3, (i) => {
      const [mean, error, size] = estimates.slice(3 * i);
      return { mean, error, size };
    });
    this.#loop.done = done;
    writeBuffer(this.#memory.device, this.grid, 0, this.#packed());
    if (done > 0) restoreBuffer(this.#memory.device, this.#records, records);
  }
}
