// The warm-up of VEGAS. Its iterations only teach the grid. If they were averaged with weights from their own errors, as is
// usual, those that missed a peak would count the most.
import sumsShader from '../../../shaders/integrate/vegas/sums.wgsl';
import type { Finding } from '../../analysis/findings.js';
import { MonteGpuError } from '../../base/errors.js';
import { tabulate } from '../../base/tabulate.js';
import { restoreBuffer, writeBuffer } from '../../gpu/buffers.js';
import type { Dispatch } from '../../gpu/dispatch.js';
import { compile } from '../../gpu/kernel.js';
import type { Scope } from '../../gpu/scope.js';
import type { StreamMemory } from '../../rng/memory.js';
import { type Box, stepAt } from '../box.js';
import { readCopies, SampleLoop } from '../loop.js';
import type { IntegralOutcome } from '../precision.js';
import type { IntegralProgress, Problem, WarmupPlan } from '../problem.js';
import { disagreement, type Iteration, neglect } from './agreement.js';
import { cellsFor, sumCells, cellVolume } from './cells.js';
import { type Landmark, landmarksOf, neglectedMass, revisit, type Sighting } from './landmarks.js';
import { BINS, evenEdges, groupsFor, refinedEdges } from './map.js';

/** The most points that one invocation adds to its histogram. */
const SLICE_POINTS = 1024;
const slicesOf = (points: number): number => Math.max(64, Math.ceil(points / SLICE_POINTS));

export class VegasWarmup {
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
  #landmarks: Landmark[] = [];

  /** Make it under `guarded`. */
  constructor(scope: Scope, memory: StreamMemory, problem: Problem, plan: WarmupPlan) {
    const { points, cellBits, program } = (this.#plan = plan);
    const { dimensions } = program;
    const [cells, slices] = [2 ** cellBits, slicesOf(points)];
    this.#memory = memory;
    this.#box = problem.box as Box;
    this.#edges = tabulate(dimensions, evenEdges);
    this.#cells = cellsFor(cellBits);
    this.grid = scope.upload('the grid', this.#packed());
    this.#records = scope.allocate('records', 4 * points * (1 + Math.ceil(dimensions / 2)));
    this.#sums = scope.allocate('sums', 4 * (2 * cells + BINS * dimensions + (2 + dimensions) * slices));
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

  /** The largest record of each slice. */
  #sightings(rows: Float32Array): (Sighting & { record: number })[] {
    const { points } = this.#plan;
    const length = 2 + this.#edges.length;
    return tabulate(slicesOf(points), (slice) => {
      const [record, cell, ...places] = rows.subarray(length * slice, length * (slice + 1));
      const root = Math.sqrt(cellVolume(this.#cells, cell));
      return { record, places, value: record / root, mass: (record * root) / points };
    });
  }

  /**
   * The histogram of each axis. A landmark whose value would now exceed all that were seen lies where the points no longer go,
   * and adds what that region would have added.
   */
  #histograms(sums: Float32Array, largest: number): Float64Array[] {
    const histograms = this.#edges.map((_, axis) => Float64Array.from(sums.subarray(BINS * axis, BINS * (axis + 1))));
    for (const landmark of this.#landmarks) {
      const { places, value } = revisit(landmark, this.#edges);
      const square = (this.#plan.points * landmark.mass * value) / Math.max(largest, 2 ** -126) ** 2;
      if (value > largest && square < Infinity)
        places.forEach((place, axis) => (histograms[axis][Math.floor(place)] += square));
    }
    return histograms;
  }

  #learn(sums: Float32Array): void {
    const { iterations, points, cellBits } = this.#plan;
    const { volume } = this.#box;
    const { mean, error, size, deviations } = sumCells(this.#cells, sums, points >> cellBits);
    if (!Number.isFinite(error)) throw new MonteGpuError('limit', 'the values overflow f32; scale the integrand down');
    const done = this.iterations.push({ mean: volume * mean, error: volume * error, size: volume * size });
    const bySlice = sums.subarray(2 * this.#cells.length);
    const sightings = this.#sightings(bySlice.subarray(BINS * this.#edges.length));
    const histograms = this.#histograms(bySlice, Math.max(...sightings.map(({ record }) => record)));
    this.#landmarks.push(...landmarksOf(sightings, this.#edges, done));
    // In the last iteration the cells learn alone, since a hypercube is another part of the box under another map.
    if (done < iterations || iterations === 1) {
      const groups = groupsFor(points, (done - 1) / Math.max(1, iterations - 2));
      this.#edges = this.#edges.map((edges, axis) => refinedEdges(edges, histograms[axis], groups));
    }
    this.#cells = cellsFor(cellBits, deviations);
    writeBuffer(this.#memory.device, this.grid, 0, this.#packed());
    this.#loop.done = 0;
  }

  /** The reason why the warm-up casts doubt on the first integral, if there is one. */
  doubt(outcome: IntegralOutcome): Finding | undefined {
    const { volume } = this.#box;
    const massAbove = (limit: number): number =>
      volume * neglectedMass(this.#landmarks, this.#edges, this.#cells, limit / volume);
    return neglect(massAbove, outcome) ?? disagreement(this.iterations, this.#plan, outcome);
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
        edges[bin + 1] - edge < Math.max(stepAt(edge), stepAt(low + (high - low) * edge) / (high - low) || 0);
      return edges.subarray(0, BINS).filter(isNarrow).length / BINS;
    });
    return Math.max(...shares);
  }

  /** The edges, the cells, the position, the estimates, the landmarks, and the records of an iteration that is under way. */
  async save(): Promise<ArrayBufferView[]> {
    const { done } = this.#loop;
    return [
      Float32Array.from(this.#edges.flatMap((own) => [...own])),
      this.#cells,
      Float64Array.of(done),
      Float64Array.from(this.iterations.flatMap(({ mean, error, size }) => [mean, error, size])),
      Float64Array.from(
        this.#landmarks.flatMap(({ iteration, mass, height, point }) => [iteration, mass, height, ...point]),
      ),
      ...(done > 0 ? await readCopies(this.#memory, [{ buffer: this.#records }]) : []),
    ];
  }

  restore([edges, cells, position, estimates, landmarks, records]: Uint8Array[]): void {
    const { length: dimensions } = this.#edges;
    const rowsOf = (bytes: Uint8Array, length: number): number[][] =>
      tabulate(bytes.length / 8 / length, (i) => [...new Float64Array(bytes.buffer, 8 * length * i, length)]);
    if (!landmarks || edges.length !== 4 * (BINS + 1) * dimensions || cells.length !== this.#cells.byteLength)
      throw new MonteGpuError('bad-data', 'the snapshot does not fit its own settings (the grid)');
    this.#edges = tabulate(dimensions, (axis) => new Float32Array(edges.buffer, 4 * (BINS + 1) * axis, BINS + 1));
    this.#cells = new Uint32Array(cells.buffer);
    [this.#loop.done] = new Float64Array(position.buffer);
    this.iterations = rowsOf(estimates, 3).map(([mean, error, size]) => ({ mean, error, size }));
    this.#landmarks = rowsOf(landmarks, 3 + dimensions).map(([iteration, mass, height, ...point]) => ({
      iteration,
      mass,
      height,
      point,
    }));
    writeBuffer(this.#memory.device, this.grid, 0, this.#packed());
    if (this.#loop.done > 0) restoreBuffer(this.#memory.device, this.#records, records);
  }
}
