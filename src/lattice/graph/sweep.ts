// Runs a local update on a graph: a dispatch for each colour, as shaders/lattice/graph/sweep.wgsl lays it out.
import chunkFields from '../../../shaders/lattice/graph/chunk-fields.wgsl';
import hubField from '../../../shaders/lattice/graph/hub-field.wgsl';
import sweepShader from '../../../shaders/lattice/graph/sweep.wgsl';
import { Usage, writeBuffer } from '../../gpu/buffers.js';
import { type Dispatch, LOOP_BUDGET, spread } from '../../gpu/dispatch.js';
import { compile, type Kernel } from '../../gpu/kernel.js';
import { constants, using, type WgslModule } from '../../gpu/link.js';
import { depthFor, laneLoading, ruleResources } from '../local/lanes.js';
import type { Couplings } from '../spins/model.js';
import type { Queue, RecordPlace, Updater } from '../update.js';
import type { GraphContext, GraphPlan, GraphUpdate, RuleTable } from './model.js';
import { withCells } from './storage.js';
import type { Phase } from './tables.js';

/** What a local update does to one item. */
export interface GraphRule {
  /** Declares `update_item`. */
  module: WgslModule;
  /** The default is the model's. */
  table?: RuleTable;
  /** The first rule that suits the couplings is used. */
  suits?(couplings: readonly Couplings[]): boolean;
}

export interface GraphSweep {
  rules: GraphRule[];
  /** The places and the groups in an item. The defaults are 1. */
  itemPlaces?: number;
  itemGroups?: number;
  /** For one item, at most: its loop iterations beside those over its edges, and its draws of four words. */
  loops: number;
  draws: number;
}

/** With fewer places than this in the average colour, one lane takes them all, and needs no dispatch for each. */
const MIN_COLOUR = 4;
/** The items in one dispatch, over all groups, which keeps it short of a GPU's watchdog. */
const MAX_ITEMS = 2 ** 21;

function lanesOf(plan: GraphPlan, { itemPlaces = 1, itemGroups = 1 }: GraphSweep): number {
  const { phases } = plan.storage.tables;
  if (plan.geometry.block.vertices < MIN_COLOUR * phases.length) return 1;
  const items = phases.reduce((most, { begin, end }) => Math.max(most, Math.ceil((end - begin) / itemPlaces)), 1);
  return Math.ceil(items / depthFor(plan, items, plan.storage.groups / itemGroups));
}

/** The buffer of a table of rules. */
export class RuleBuffer {
  readonly resources: ReturnType<typeof ruleResources>;
  readonly write: (couplings: readonly Couplings[]) => void;

  constructor({ scope, device, couplings }: GraphContext, { name, words }: RuleTable) {
    const buffer = scope.allocate('rules', 4 * words(couplings[0]).length * couplings.length, Usage.UNIFORM);
    this.resources = ruleResources(buffer, name);
    this.write = (all) => writeBuffer(device, buffer, 0, Uint32Array.from(all.flatMap(words)));
  }
}

/** The kernel of a rule at ordinary places or at hubs. */
interface Variant {
  kernel: Kernel;
  table: RuleBuffer;
}

class GraphUpdater implements Updater {
  readonly #context: GraphContext;
  readonly #sweep: GraphSweep;
  readonly #lanes: number;
  /** The invocations of one lane. */
  readonly #owners: number;
  readonly #variants = new Map<GraphRule, Variant[]>();
  readonly #chunks: { kernel: Kernel; buffer: GPUBuffer } | undefined;
  /** The ranges of one sweep, each of which fits in a dispatch, with the loop iterations and the items of a lane. */
  readonly #ranges: (Phase & { loops: number; items: number })[];
  /** The dispatches that do a number of sweeps, kept by that number. */
  readonly #dispatches = new Map<number, Dispatch[]>();
  #current!: Variant[];

  constructor(context: GraphContext, sweep: GraphSweep, lanes: number) {
    const { device, scope, storage, model, couplings } = (this.#context = context);
    this.#sweep = sweep;
    this.#lanes = lanes;
    this.#owners = storage.groups / (sweep.itemGroups ?? 1);
    const { chunks, phases } = storage.tables;
    if (chunks > 0) {
      const buffer = scope.allocate('the sums of hubs', 4 * model.field.words * chunks * storage.groups);
      this.#chunks = { kernel: compile(device, using(chunkFields, storage.module)), buffer };
    }
    this.#ranges = [];
    for (const phase of phases) this.#addRanges(phase);
    if (context.retunable) for (const rule of sweep.rules) this.#variantsOf(rule);
    this.retune(couplings);
  }

  #addRanges({ begin, end, hubs }: Phase): void {
    const { geometry, model, storage, streams } = this.#context;
    const { loops, draws, itemPlaces = 1 } = this.#sweep;
    const degree = geometry.block.degrees[end - 1];
    const edges = hubs ? Math.ceil(degree / storage.tables.chunk) : degree;
    const each = 2 + loops + edges * model.field.loops + 4 * draws * streams.memory.loopsPerDraw;
    const maxItems = Math.max(1, Math.floor(Math.min(LOOP_BUDGET / each, MAX_ITEMS / (this.#lanes * this.#owners))));
    const stride = this.#lanes * itemPlaces;
    for (let first = begin; first < end; first += maxItems * stride) {
      const items = Math.min(maxItems, Math.ceil((end - first) / stride));
      const range = { begin: first, end: Math.min(end, first + items * stride), loops: items * each, items };
      const last = this.#ranges.at(-1);
      // One lane takes its places in order, so it can go on into the next colour.
      const joins = last && stride === 1 && !hubs && !last.hubs && last.items + items <= maxItems;
      if (joins && last.loops + range.loops <= LOOP_BUDGET)
        Object.assign(last, { end: range.end, loops: last.loops + range.loops, items: last.items + items });
      else this.#ranges.push({ ...range, hubs: hubs && { ...hubs, first: hubs.first + first - begin } });
    }
  }

  #variantsOf(rule: GraphRule): Variant[] {
    const context = this.#context;
    const { streams, storage, model } = context;
    const shape = constants({
      LANES: this.#lanes,
      ITEM_PLACES: this.#sweep.itemPlaces ?? 1,
      ITEM_GROUPS: this.#sweep.itemGroups ?? 1,
    });
    const variants =
      this.#variants.get(rule) ??
      (this.#chunks ? [false, true] : [false]).map((hubs) => {
        const modules = [rule.module, storage.module, shape, ...laneLoading(context), ...(hubs ? [hubField] : [])];
        const table = new RuleBuffer(context, rule.table ?? model.rules(context, hubs));
        return { kernel: streams.memory.compile(sweepShader, ...modules), table };
      });
    this.#variants.set(rule, variants);
    return variants;
  }

  retune(couplings: readonly Couplings[]): void {
    const variants = this.#variantsOf(this.#sweep.rules.find(({ suits }) => suits?.(couplings) ?? true) as GraphRule);
    if (variants !== this.#current) this.#dispatches.clear();
    this.#current = variants;
    for (const { table } of variants) table.write(couplings);
  }

  #dispatchesOf(repeats: number): Dispatch[] {
    const { streams, storage, model } = this.#context;
    const dispatches =
      this.#dispatches.get(repeats) ??
      this.#ranges.flatMap(({ begin, end, hubs, loops }, i) => {
        const { kernel, table } = this.#current[hubs ? 1 : 0];
        const shared = {
          ...withCells(this.#context.resources),
          ...(this.#chunks && { chunk_fields: this.#chunks.buffer }),
        };
        const lanes = Math.min(this.#lanes, Math.ceil((end - begin) / (this.#sweep.itemPlaces ?? 1)));
        const resources = {
          ...shared,
          ...table.resources,
          work: Uint32Array.of(begin, end, repeats, hubs?.first ?? 0),
        };
        const updating = streams.memory.dispatch(kernel, spread(lanes * this.#owners), resources, repeats * loops);
        if (!hubs || !this.#chunks || this.#ranges[i - 1]?.hubs?.chunks === hubs.chunks) return updating;
        const summing = {
          kernel: this.#chunks.kernel,
          workgroups: spread((hubs.chunks[1] - hubs.chunks[0]) * storage.groups),
          resources: { ...shared, work: Uint32Array.from(hubs.chunks) },
          loops: storage.tables.chunk * model.field.loops,
        };
        return [summing, updating];
      });
    this.#dispatches.set(repeats, dispatches);
    return dispatches;
  }

  #unmeasured(queue: Queue, sweeps: number): void {
    const [{ loops, items, hubs }, another] = this.#ranges;
    const streams = this.#lanes * this.#owners;
    const max =
      another || hubs ? 1 : Math.max(1, Math.floor(Math.min(LOOP_BUDGET / loops, MAX_ITEMS / (items * streams))));
    for (let left = sweeps; left > 0; left -= max)
      for (const dispatch of this.#dispatchesOf(Math.min(left, max))) queue.push(dispatch);
  }

  sweep(queue: Queue): void {
    this.#unmeasured(queue, 1);
  }

  sweepMany(queue: Queue, every: number, count: number, records?: RecordPlace): void {
    if (!records) return this.#unmeasured(queue, every * count);
    for (let done = 0; done < count; done++) {
      this.#unmeasured(queue, every);
      queue.push(...this.#context.measuring.dispatches(records.buffer, records.first + done));
    }
  }
}

export function graphUpdate(plan: GraphPlan, sweep: GraphSweep): GraphUpdate {
  const lanes = lanesOf(plan, sweep);
  return {
    streams: (lanes * plan.storage.groups) / (sweep.itemGroups ?? 1),
    open: (context) => new GraphUpdater(context, sweep, lanes),
  };
}
