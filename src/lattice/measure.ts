// Takes the integer sums of a measurement on the device (shaders/lattice/measure/sums.wgsl).
import gathered from '../../shaders/lattice/measure/gathered.wgsl';
import measureShader from '../../shaders/lattice/measure/measure.wgsl';
import { writeBuffer } from '../gpu/buffers.js';
import { type Dispatch, spread } from '../gpu/dispatch.js';
import { compile, type Kernel } from '../gpu/kernel.js';
import { latticeShapes } from '../gpu/lattice-shapes.js';
import { constants, using, type WgslModule } from '../gpu/link.js';
import type { Scope } from '../gpu/scope.js';
import type { Geometry } from './geometry/geometry.js';
import type { GridSums, ModelBase, Plan, SumKernel, SumRules } from './spins/model.js';

/** The most items of an invocation that measures: enough to hide the cost of its atomics. */
const ITEMS_PER_PART = 32;

/**
 * The sums of spins of length at most 1, which `module` takes in `loops` iterations. `directions` is how many discrete
 * states count as plane vectors.
 */
export function waveSums({ geometry, model }: Plan, module: WgslModule, loops: number, directions: number): GridSums {
  const [width] = geometry.size;
  const first = 2 * Math.ceil(width / 4);
  const waves = new Float32Array(4 * (first + directions));
  const setPhase = (at: number, cycles: number): void =>
    waves.set([Math.cos(2 * Math.PI * cycles), Math.sin(2 * Math.PI * cycles)], at);
  for (let x = 0; x < width; x++) setPhase(2 * x, x / width);
  for (let state = 0; state < directions; state++) setPhase(4 * (first + state), state / directions);
  const scale = model.twoState ? 2 ** 15 : 2 ** 20;
  const unit = model.states > 0 ? 1 : scale;
  // Rounding can make a sum of real numbers a little larger than it could be in truth.
  const largest = 1.001 * geometry.sites * Math.max(scale, geometry.bondsPerSite * unit);
  const layout = {
    SUMS: model.twoState ? 4 : 2 + 3 * model.components,
    SUM_WORDS: largest < 2 ** 31 ? 1 : 2,
    SCALE: scale,
  };
  return { module: using(module, constants({ DIRECTIONS: first })), tables: { waves }, loops, layout, unit };
}

/** Measures a lattice on a device. */
export interface Measuring {
  readonly rules: SumRules;
  /** The words of one replica in a record. */
  readonly words: number;
  retune(model: ModelBase): void;
  /**
   * The dispatches that add the present state to record `number` of `records`. The first call compiles them. Without
   * `whole`, they need take only the sums in the energy.
   */
  dispatches(records: GPUBuffer, number: number, whole?: boolean): Dispatch[];
}

/** For rules that bring their own kernels. */
export function kernelMeasuring(device: GPUDevice, rules: SumRules, resources: Record<string, GPUBuffer>): Measuring {
  const compiled = new Map<boolean, (SumKernel & { kernel: Kernel })[]>();
  return {
    rules,
    words: rules.layout.SUMS * rules.layout.SUM_WORDS,
    retune: () => undefined,
    dispatches(records, number, whole = true) {
      const wanted = () => rules.kernels?.(latticeShapes(device).measuringThreads, whole) ?? [];
      const kernels = compiled.get(whole) ?? wanted().map((one) => ({ ...one, kernel: compile(device, one.main) }));
      compiled.set(whole, kernels);
      return kernels.map(({ kernel, invocations, loops }) => ({
        kernel,
        workgroups: spread(invocations),
        resources: { ...resources, records, measurement: Uint32Array.of(number) },
        loops,
      }));
    },
  };
}

/** An update whose own kernel measures takes `module` and `resources` from here. */
export class GridMeasuring implements Measuring {
  readonly rules: GridSums;
  /** Declares `measure_part(replica, part, parts, record)`, which adds one of `parts` shares of a replica to `records`. */
  readonly module: WgslModule;
  /** The buffers that `module` binds, except `records`. */
  readonly resources: Record<string, GPUBuffer>;
  /** One share takes at most this many loop iterations, beyond which its sums could overflow. */
  readonly maxLoops = 128;
  readonly words: number;
  readonly #device: GPUDevice;
  readonly #geometry: Geometry;
  readonly #parts: number;
  #kernel: Kernel | undefined;

  constructor(scope: Scope, plan: Plan, rules: GridSums, resources: Record<string, GPUBuffer>) {
    const { module, layout, tables, staggered = layout.SUMS } = (this.rules = rules);
    this.#device = scope.device;
    this.#geometry = plan.geometry;
    this.module = using(module, plan.storage.module, constants({ ...layout, STAGGERED_SUM: staggered }));
    this.words = layout.SUMS * layout.SUM_WORDS;
    this.#parts = this.rules.parts?.each ?? this.#usualParts();
    this.resources = { ...resources };
    const all = { ...tables, potential: Float32Array.from(plan.model.potential ?? [0]) };
    for (const [name, data] of Object.entries(all)) this.resources[name] = scope.upload(name, data);
  }

  retune({ potential = [0] }: ModelBase): void {
    writeBuffer(this.#device, this.resources.potential, 0, Float32Array.from(potential));
  }

  /** What a kernel adds to `module` if each replica has `parts` invocations in a row, in workgroups of 64. */
  gathering(parts: number): WgslModule[] {
    return latticeShapes(this.#device).gathersSums && parts % 64 === 0 ? [gathered] : [];
  }

  #usualParts(): number {
    const { loops } = this.rules;
    const depth = Math.floor((loops * this.#geometry.replicas) / latticeShapes(this.#device).measuringThreads);
    const parts = Math.ceil(loops / Math.max(1, Math.min(depth, ITEMS_PER_PART)));
    // Whole workgroups can gather their sums, and every part needs an item.
    return parts < 64 ? parts : 64 * Math.min(Math.ceil(parts / 64), Math.floor(loops / 64));
  }

  dispatches(records: GPUBuffer, number: number): Dispatch[] {
    const parts = this.#parts;
    const shares = parts * this.#geometry.replicas;
    const max = this.rules.parts?.max ?? shares;
    const kernel = (this.#kernel ??= compile(
      this.#device,
      using(measureShader, this.module, ...this.gathering(parts), constants({ PARTS: parts })),
    ));
    const loops = Math.ceil(this.rules.loops / parts);
    const dispatches: Dispatch[] = [];
    for (let first = 0; first < shares; first += max) {
      const resources = { ...this.resources, records, measurement: Uint32Array.of(number, first) };
      dispatches.push({ kernel, workgroups: spread(Math.min(max, shares - first)), resources, loops });
    }
    return dispatches;
  }
}
