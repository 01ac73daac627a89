// The coarse levels of a lattice on a device, and the dispatches that work on them; see shaders/lattice/fields/levels.wgsl.
import smallLevels from '../../../shaders/lattice/fields/small-levels.wgsl';
import smooth from '../../../shaders/lattice/fields/smooth.wgsl';
import transfer from '../../../shaders/lattice/fields/transfer.wgsl';
import type { Resource } from '../../gpu/bindings.js';
import { Usage, writeBuffer } from '../../gpu/buffers.js';
import { type Dispatch, LOOP_BUDGET, spread } from '../../gpu/dispatch.js';
import type { Kernel } from '../../gpu/kernel.js';
import { latticeShapes } from '../../gpu/lattice-shapes.js';
import { launchShapes } from '../../gpu/launch.js';
import { constants, type WgslModule } from '../../gpu/link.js';
import { vec4u } from '../geometry/grid.js';
import { depthFor, laneLoading, ruleResources } from '../local/lanes.js';
import type { Couplings, LevelRules, Plan } from '../spins/model.js';
import type { Context } from '../update.js';
import { actionWords } from './scales.js';

/** A sweep of one coarse level, which may first take in the moves of the next, and may then set that one up anew. */
export interface Visit {
  depth: number;
  prolongs: boolean;
  restricts: boolean;
}

/** Levels up to this size run in one workgroup, with this many lanes. Trajectories depend on both. */
const SMALL_SITES = 1024;
const SMALL_LANES = 8;
/** On a lone lattice, a wide workgroup can take the levels up to this size as well. */
const MIDDLE_SITES = 16_384;
/** A lane of a large level takes at least this many items, to pay for loading its stream. Trajectories depend on it. */
const LANE_ITEMS = 4;
/** The sites in one dispatch, over all replicas, which keeps it short of a GPU's watchdog. */
const MAX_SITES = 2 ** 24;

const latticeLayoutOf = (plan: Plan): LevelRules => plan.model.multigrid?.(plan) as LevelRules;

const sitesAt = ({ geometry }: Plan, depth: number): number =>
  geometry.size.reduce((sites, side) => sites * Math.max(1, side >> depth), 1);

/** The items of work in one colour of one replica, at a level. */
const itemsAt = (plan: Plan, depth: number): number =>
  Math.max(1, sitesAt(plan, depth) / (2 * latticeLayoutOf(plan).itemSites));

/** A power of two, and no more than a finer level has. */
function lanesAt(plan: Plan, depth: number): number {
  const items = itemsAt(plan, depth);
  const wanted = Math.min(items / depthFor(plan, items), Math.max(SMALL_LANES, items / LANE_ITEMS));
  const lanes = 2 ** (31 - Math.clz32(Math.max(1, wanted)));
  return depth > 1 ? Math.min(lanes, lanesAt(plan, depth - 1)) : lanes;
}

/** The streams that the coarse levels use. */
export const coarseStreams = (plan: Plan): number => lanesAt(plan, 1) * plan.geometry.replicas;

export class Levels {
  /** The depth of the level that has one site. */
  readonly deepest: number;
  readonly buffer: GPUBuffer;
  readonly #context: Context;
  readonly #actions: GPUBuffer;
  readonly #modules: WgslModule[];
  readonly #smallLanes: number;
  /** The invocations of a replica that visit levels together. More than `#smallLanes` can take middle levels too. */
  readonly #width: number;
  /** A bound on the loop iterations for one item. */
  readonly #itemLoops: number;

  constructor(context: Context) {
    const { geometry, storage, streams, couplings } = (this.#context = context);
    const { sides, replicas, betas, dimension } = geometry;
    const { module, words, itemSites, draws } = latticeLayoutOf(context);
    const bits = sides.map((side) => 31 - Math.clz32(side));
    this.deepest = Math.max(...bits);
    const sites = this.#firstAt(this.deepest + 1);
    const label = `the coarse levels of ${replicas} lattices of ${geometry.label}`;
    this.buffer = context.scope.allocate(label, 4 * words * sites * replicas);
    this.#actions = context.scope.allocate('actions', 4 * actionWords(couplings[0]).length * betas, Usage.UNIFORM);
    const shape = { SIDE_BITS: vec4u(bits), COARSE_SITES: sites, SITE_WORDS: words, ITEM_SITES: itemSites };
    this.#modules = [module, storage.module, ...laneLoading(context), constants(shape)];
    this.#smallLanes = Math.min(SMALL_LANES, lanesAt(context, 1));
    // The levels of several replicas divide the same streams in different ways, so their workgroups would have to wait.
    const width = replicas === 1 ? Math.min(latticeShapes(context.device).cycleWorkgroup, lanesAt(context, 1)) : 0;
    this.#width = Math.max(width, this.#smallLanes);
    this.#itemLoops = 2 + dimension + draws * (1 + 4 * streams.memory.loopsPerDraw);
    this.retune(couplings);
  }

  retune(couplings: readonly Couplings[]): void {
    writeBuffer(this.#context.device, this.#actions, 0, Uint32Array.from(couplings.flatMap((at) => actionWords(at))));
  }

  /** The sites of the coarse levels before this one. */
  #firstAt(depth: number): number {
    return depth > 1 ? this.#firstAt(depth - 1) + sitesAt(this.#context, depth - 1) : 0;
  }

  #compile(main: WgslModule, settings: Record<string, number | boolean> = {}): Kernel {
    return this.#context.streams.memory.compile(main, ...this.#modules, constants({ ON_LATTICE: false, ...settings }));
  }

  #dispatch(
    kernel: Kernel,
    invocations: number,
    work: number[],
    loops: number,
    more: Record<string, Resource> = {},
  ): Dispatch {
    const { streams, resources } = this.#context;
    const own = { levels: this.buffer, ...ruleResources(this.#actions), work: Uint32Array.from(work) };
    return streams.memory.dispatch(kernel, spread(invocations), { ...resources, ...own, ...more }, loops);
  }

  /** Sets up the level after `depth` with no move, or makes its moves on the level at `depth`. */
  transfer(way: 'restrict' | 'prolong', depth: number): Dispatch {
    const kernel = this.#compile(transfer, { ON_LATTICE: depth === 0, RESTRICTS: way === 'restrict' });
    const blocks = sitesAt(this.#context, depth + 1) * this.#context.geometry.replicas;
    return this.#dispatch(kernel, blocks, [depth, this.#firstAt(depth)], 2 ** this.#context.geometry.dimension);
  }

  /** One sweep of a coarse level, colour by colour. */
  sweep(depth: number): Dispatch[] {
    const context = this.#context;
    const [kernel, items, lanes] = [this.#compile(smooth), itemsAt(context, depth), lanesAt(context, depth)];
    const streams = lanes * context.geometry.replicas;
    const span = lanes * Math.max(1, Math.floor(Math.min(LOOP_BUDGET / this.#itemLoops, MAX_SITES / 4 / streams)));
    return [0, 1].flatMap((colour) =>
      Array.from({ length: Math.ceil(items / span) }, (_, i) => {
        const range = [i * span, Math.min((i + 1) * span, items)];
        const work = [depth, this.#firstAt(depth), colour, 31 - Math.clz32(lanes), ...range];
        return this.#dispatch(kernel, streams, work, ((range[1] - range[0]) / lanes) * this.#itemLoops);
      }),
    );
  }

  /** A bound on the loop iterations of one visit, for each of `width` invocations, of which `lanes` sweep. */
  #loopsAmong(depth: number, width: number, lanes: number): number {
    const context = this.#context;
    const { dimension } = context.geometry;
    const transfers = Math.ceil(sitesAt(context, depth + 1) / width) * (4 + dimension + 2 * 2 ** dimension);
    return 3 + transfers + 2 * Math.ceil(itemsAt(context, depth) / lanes) * this.#itemLoops;
  }

  #isSmall(depth: number): boolean {
    const loops = this.#loopsAmong(depth, this.#smallLanes, this.#smallLanes);
    return (sitesAt(this.#context, depth) <= SMALL_SITES && loops <= LOOP_BUDGET) || depth === this.deepest;
  }

  #streamsAt(depth: number): number {
    return this.#isSmall(depth) ? this.#smallLanes : lanesAt(this.#context, depth);
  }

  get #wide(): boolean {
    return this.#width > this.#smallLanes;
  }

  #visitLoops(depth: number): number {
    const [width, streams] = [this.#width, this.#streamsAt(depth)];
    // Changing streams stores one and loads another, cell by cell.
    const changes = this.#wide ? 2 * Math.ceil(streams / width) * (4 + 2 * this.#context.streams.memory.cells) : 0;
    return this.#loopsAmong(depth, width, Math.min(width, streams)) + changes;
  }

  /** Whether `visit` can take this level and all coarser ones. */
  isResident(depth: number): boolean {
    const fits = this.#wide && sitesAt(this.#context, depth) <= MIDDLE_SITES && this.#visitLoops(depth) <= LOOP_BUDGET;
    return this.#isSmall(depth) || (fits && this.isResident(depth + 1));
  }

  /** Visits to resident levels, in as few dispatches as the bounds on one allow. */
  visit(visits: readonly Visit[]): Dispatch[] {
    const context = this.#context;
    const { device, geometry, stepwise } = context;
    const words = Uint32Array.from(
      visits.flatMap(({ depth, prolongs, restricts }) => [
        depth,
        this.#firstAt(depth),
        this.#streamsAt(depth),
        +prolongs + 2 * +restricts,
      ]),
    );
    const table = context.scope.upload('the cycle', words);
    // Even for one replica the workgroup is whole vectors, or llvmpipe may end its loops early.
    const together = this.#wide ? 1 : Math.ceil(launchShapes(device).latticeWorkgroup / this.#width);
    const kernel = this.#compile(smallLevels, {
      LANES: this.#width,
      REPLICAS_PER_WORKGROUP: together,
      WIDE: this.#wide,
    });

    const starts: number[] = [];
    let filled = Infinity;
    visits.forEach(({ depth }, number) => {
      const sites = sitesAt(context, depth) * geometry.replicas;
      const share = Math.max(this.#visitLoops(depth) / LOOP_BUDGET, sites / MAX_SITES);
      if ((filled += share) <= 1 && !stepwise) return;
      starts.push(number);
      filled = share;
    });
    const invocations = 64 * Math.ceil(geometry.replicas / together);
    return starts.map((start, i) => {
      const end = starts[i + 1] ?? visits.length;
      const loops = visits.slice(start, end).reduce((sum, { depth }) => sum + this.#visitLoops(depth), 0);
      return this.#dispatch(kernel, invocations, [start, end], loops, { visits: table });
    });
  }
}
