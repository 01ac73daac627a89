// Runs a local update on the device, as shaders/lattice/local/lanes.wgsl lays it out: a dispatch for each phase of a large
// lattice, and many sweeps with their measurements in one dispatch for a small one.
import phaseShader from '../../../shaders/lattice/local/phase.wgsl';
import residentShader from '../../../shaders/lattice/local/resident.wgsl';
import wholeBlocks from '../../../shaders/lattice/local/whole-blocks.wgsl';
import atomicBytes from '../../../shaders/lattice/storage/atomic-bytes.wgsl';
import type { Resource } from '../../gpu/bindings.js';
import { Usage, writeBuffer } from '../../gpu/buffers.js';
import { type Dispatch, LOOP_BUDGET, spread } from '../../gpu/dispatch.js';
import type { Kernel } from '../../gpu/kernel.js';
import { latticeShapes } from '../../gpu/lattice-shapes.js';
import { launchShapes } from '../../gpu/launch.js';
import { constants, type WgslModule } from '../../gpu/link.js';
import type { AnyPlan, Couplings, Plan } from '../spins/model.js';
import type { Context, Queue, RecordPlace, Update, Updater } from '../update.js';

/** What a local update does to one item, and its table of chances. */
export interface Rule {
  /** Declares `update_item`. */
  module: WgslModule;
  /** The buffer that it reads the table from; the default is `rules`. */
  tableName?: string;
  /** The table's entries for one beta, as words. */
  table(couplings: Couplings): number[];
  /** Whether it loads words of bytes that other items are storing. */
  sharesWords?: boolean;
}

/** A local update of one lattice. */
export interface LocalSweep {
  phases: number;
  /** The items of work that one group of replicas has in one phase. */
  items: number;
  lanes: number;
  /** For one item, at most: its own loop iterations, and its draws of four words. */
  loops: number;
  draws: number;
  /** The first that `suits` the couplings is used. */
  rules: (Rule & { suits?(couplings: readonly Couplings[]): boolean })[];
  /** A kernel for the whole last phase that measures too, and the loops of a measurement that one item stands for. */
  measured?: { main: WgslModule; loops: number };
  /** Words of `scratch` for each replica. */
  scratchWords?: number;
  resources?: Record<string, Resource>;
}

/** A GPU wants this many lanes before any of them gets a second item. Trajectories depend on these two. */
const WANTED_LANES = 8192;
/** Beyond this many items, the cost of loading and storing a stream is hidden. */
const DEEPEST = 8;

/** How many of a group's `items` a lane should take, at least. */
export function depthFor(
  { storage, generator, wantedStreams }: AnyPlan,
  items: number,
  groups = storage.groups,
): number {
  const all = items * groups;
  if (wantedStreams) return Math.ceil(all / wantedStreams);
  return Math.max(Math.min(Math.floor(all / WANTED_LANES), DEEPEST), Math.ceil(all / generator.layout.defaultStreams));
}

/** The module that replaces `load_lane` of shaders/lattice/local/load-lane.wgsl, if the generator has a faster one. */
export const laneLoading = ({ generator }: AnyPlan): WgslModule[] =>
  generator.engine.jump.kind === 'counter' ? [wholeBlocks] : [];

/** The size of the largest `Rule` struct in any shader. */
const RULE_BYTES = 64;

/** For shaders/lattice/local/rule.wgsl. `table` must also be usable as a uniform. */
export function ruleResources(table: GPUBuffer, name = 'rules'): Record<string, Resource> {
  return { [name]: table, first_rule: { buffer: table, size: Math.min(table.size, RULE_BYTES) } };
}

/** Compatibility mode's limit on a workgroup. */
const MAX_RESIDENT_LANES = 128;
/** The items in one dispatch, over all groups, which keeps it short of a GPU's watchdog. */
const MAX_ITEMS = 2 ** 22;
/** An invocation that measures takes several lanes only while there are this many invocations left for the cores. */
const MIN_MEASURED_THREADS = 512;

export class LocalUpdater implements Updater {
  readonly #context: Context;
  readonly #sweep: LocalSweep;
  readonly #resources: Record<string, Resource>;
  readonly #kernels = new Map<Rule, Kernel>();
  /** Those of `measured`, which the first measured sweep compiles. */
  readonly #measuredKernels = new Map<Rule, Kernel>();
  readonly #table: GPUBuffer;
  /** The loop iterations of a lane for one item, one sweep and one measurement. */
  readonly #loops: { item: number; sweep: number; measurement: number };
  /** The shape of the kernel that does many sweeps in one dispatch. Undefined if each phase has its own dispatches. */
  readonly #resident: { PARTS: number; GROUPS_PER_WORKGROUP: number } | undefined;
  /** Is bound in place of the records when nothing is measured. */
  readonly #noRecords: GPUBuffer;
  /** Where the measuring phases leave the numbers of the even and the odd records. */
  readonly #recordNumbers: GPUBuffer[];
  #rule!: Rule;
  /** The dispatches that do a number of sweeps, kept by that number. */
  readonly #dispatches = new Map<number, Dispatch[]>();

  constructor(context: Context, sweep: LocalSweep) {
    const { device, streams, storage, measuring, geometry, couplings } = (this.#context = context);
    const { phases, items, lanes, rules, scratchWords = 0 } = (this.#sweep = sweep);
    const parts = Math.max(
      Math.ceil(measuring.rules.loops / measuring.maxLoops),
      Math.min(Math.floor(lanes / storage.replicasPerGroup), Math.ceil(measuring.rules.loops / 4)),
    );
    const item = 1 + sweep.loops + 4 * sweep.draws * streams.memory.loopsPerDraw;
    this.#loops = {
      item,
      sweep: phases * (1 + Math.ceil(items / lanes) * item),
      measurement:
        1 + Math.ceil((storage.replicasPerGroup * parts) / lanes) * (1 + Math.ceil(measuring.rules.loops / parts)),
    };
    const { cheapBarriers, latticeWorkgroup: width } = launchShapes(device);
    const fits = lanes <= MAX_RESIDENT_LANES && this.#loops.sweep + this.#loops.measurement <= LOOP_BUDGET;
    const pays = cheapBarriers || lanes === 1 || items * storage.groups <= 32;
    if (fits && pays && !context.stepwise) {
      const groups = Math.min(storage.groups, Math.max(1, Math.floor(width / lanes)));
      this.#resident = { PARTS: parts, GROUPS_PER_WORKGROUP: groups };
    }

    const tableWords = Math.max(...rules.map((rule) => rule.table(couplings[0]).length));
    this.#table = context.scope.allocate('chances', 4 * tableWords * geometry.betas, Usage.UNIFORM);
    this.#noRecords = context.scope.allocate('no records', 0);
    this.#recordNumbers = (sweep.measured ? [0, 1] : []).map(() =>
      context.scope.allocate('a number', 4, Usage.UNIFORM),
    );
    const scratch = context.scope.allocate('the scratch of an update', 4 * scratchWords * geometry.replicas);
    this.#resources = { ...measuring.resources, ...sweep.resources, scratch };
    if (context.retunable) for (const rule of rules) this.#kernelFor(rule);
    this.retune(couplings);
  }

  #compile(main: WgslModule, rule: Rule, ...more: WgslModule[]): Kernel {
    const { device, streams, storage, measuring } = this.#context;
    const { phases, items, lanes } = this.#sweep;
    const shape = constants({ PHASES: phases, ITEMS: items, LANES: lanes, ...this.#resident });
    const atomics = rule.sharesWords && lanes > 1 && latticeShapes(device).atomicWords ? [atomicBytes] : [];
    const modules = [rule.module, storage.module, measuring.module, shape, ...laneLoading(this.#context), ...atomics];
    return streams.memory.compile(main, ...modules, ...more);
  }

  #kernelFor(rule: Rule): Kernel {
    const kernel = this.#kernels.get(rule) ?? this.#compile(this.#resident ? residentShader : phaseShader, rule);
    this.#kernels.set(rule, kernel);
    return kernel;
  }

  retune(couplings: readonly Couplings[]): void {
    const rule = (this.#rule = this.#sweep.rules.find(({ suits }) => suits?.(couplings) ?? true) as Rule);
    this.#kernelFor(rule);
    this.#dispatches.clear();
    writeBuffer(this.#context.device, this.#table, 0, Uint32Array.from(couplings.flatMap(rule.table)));
  }

  #dispatch(workgroups: Dispatch['workgroups'], work: number[], loops: number, records = this.#noRecords): Dispatch {
    const table = ruleResources(this.#table, this.#rule.tableName);
    const resources = { ...this.#resources, ...table, records, work: Uint32Array.from(work) };
    return this.#context.streams.memory.dispatch(this.#kernelFor(this.#rule), workgroups, resources, loops);
  }

  /** One sweep, phase by phase. */
  #phases(): Dispatch[] {
    const { phases, items, lanes } = this.#sweep;
    const streams = lanes * this.#context.storage.groups;
    const span = lanes * Math.max(1, Math.floor(Math.min(LOOP_BUDGET / this.#loops.item, MAX_ITEMS / streams)));
    const ranges = Math.ceil(items / span);
    return Array.from({ length: phases * ranges }, (_, i) => {
      const begin = (i % ranges) * span;
      const end = Math.min(begin + span, items);
      const loops = Math.ceil((end - begin) / lanes) * this.#loops.item;
      return this.#dispatch(spread(streams), [Math.floor(i / ranges), begin, end], loops);
    });
  }

  #rounds(count: number, every: number, records?: { buffer: GPUBuffer; first: number }): Dispatch {
    const { groups, replicasPerGroup } = this.#context.storage;
    const { PARTS: parts = 0, GROUPS_PER_WORKGROUP: together = 1 } = this.#resident ?? {};
    const work = [count, every * this.#sweep.phases, records ? replicasPerGroup * parts : 0, records?.first ?? 0];
    const loops = count * (every * this.#loops.sweep + (records ? this.#loops.measurement : 0));
    return this.#dispatch(spread(64 * Math.ceil(groups / together)), work, loops, records?.buffer);
  }

  /** The sweeps that one resident dispatch may hold, if each `every` of them are measured. */
  #maxSweeps(every: number): number {
    const { phases, items } = this.#sweep;
    const { sweep, measurement } = this.#loops;
    const byLoops =
      every === Infinity ? (LOOP_BUDGET - measurement) / sweep : LOOP_BUDGET / (sweep + measurement / every);
    return Math.max(1, Math.floor(Math.min(byLoops, MAX_ITEMS / (phases * items * this.#context.storage.groups))));
  }

  #dispatchesOf(sweeps: number): Dispatch[] {
    const dispatches = this.#dispatches.get(sweeps) ?? (this.#resident ? [this.#rounds(1, sweeps)] : this.#phases());
    this.#dispatches.set(sweeps, dispatches);
    return dispatches;
  }

  #unmeasured(queue: Queue, sweeps: number): void {
    const max = this.#resident ? this.#maxSweeps(Infinity) : 1;
    for (let left = sweeps; left > 0; left -= max)
      for (const dispatch of this.#dispatchesOf(Math.min(left, max))) queue.push(dispatch);
  }

  /** The dispatch of the last phase that measures too, if there is one. It lacks what `#fused` gives it. */
  #measuredPhase(): Dispatch | undefined {
    const { device, streams, storage, measuring, retunable, stepwise } = this.#context;
    const { measured, phases, items, lanes, rules } = this.#sweep;
    if (!measured || this.#resident || stepwise) return undefined;
    const apart = this.#dispatchesOf(1);
    const depth = Math.ceil(items / lanes);
    const laneLoops = depth * this.#loops.item + 4 + 2 * streams.memory.cells;
    const fitting = Math.min(measuring.maxLoops / (depth * measured.loops), LOOP_BUDGET / laneLoops);
    if (apart.length > phases || fitting < 1) return undefined;
    const wanted = Math.min(latticeShapes(device).measuredLanes, (lanes * storage.groups) / MIN_MEASURED_THREADS);
    const together = Math.max(1, Math.floor(Math.min(fitting, wanted)));
    const parts = Math.ceil(lanes / together);
    for (const rule of retunable ? rules : [this.#rule]) {
      if (this.#measuredKernels.has(rule)) continue;
      const kernel = this.#compile(measured.main, rule, constants({ PARTS: parts }), ...measuring.gathering(parts));
      this.#measuredKernels.set(rule, kernel);
    }
    const kernel = this.#measuredKernels.get(this.#rule) as Kernel;
    return { ...apart[phases - 1], kernel, workgroups: spread(parts * storage.groups), loops: together * laneLoops };
  }

  sweep(queue: Queue): void {
    this.#unmeasured(queue, 1);
  }

  /** Sweeps whose `last` phase measures. The device counts the records, so that few dispatches need binding. */
  #fused(queue: Queue, last: Dispatch, every: number, count: number, records: RecordPlace): void {
    const earlier = this.#dispatchesOf(1).slice(0, -1);
    const [even, odd] = this.#recordNumbers;
    const measured = (work: Resource, next: GPUBuffer): Dispatch => ({
      ...last,
      resources: { ...last.resources, records: records.buffer, work, next_record: next },
    });
    const [first, ...later] = [measured(Uint32Array.of(records.first), odd), measured(even, odd), measured(odd, even)];
    for (let done = 0; done < count; done++) {
      this.#unmeasured(queue, every - 1);
      queue.push(...earlier, done === 0 ? first : later[done % 2]);
    }
  }

  sweepMany(queue: Queue, every: number, count: number, records?: RecordPlace): void {
    if (!records) return this.#unmeasured(queue, every * count);
    const last = this.#measuredPhase();
    if (last) return this.#fused(queue, last, every, count, records);
    const rounds = this.#resident ? Math.floor(this.#maxSweeps(every) / every) : 0;
    for (let done = 0; done < count; done += Math.max(1, rounds)) {
      const first = records.first + done;
      if (rounds > 0) queue.push(this.#rounds(Math.min(rounds, count - done), every, { ...records, first }));
      else {
        this.#unmeasured(queue, every);
        queue.push(...this.#context.measuring.dispatches(records.buffer, first));
      }
    }
  }
}

export const localUpdate = (plan: Plan, sweep: LocalSweep): Update => ({
  streams: sweep.lanes * plan.storage.groups,
  open: (context) => new LocalUpdater(context, sweep),
});
