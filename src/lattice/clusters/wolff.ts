// Wolff's (1989) single clusters. A sweep is a number of them, which the device grows one after another by itself.
import wolffBytes from '../../../shaders/lattice/clusters/wolff-bytes.wgsl';
import wolffEmbedded from '../../../shaders/lattice/clusters/wolff-embedded.wgsl';
import { checkChoice, checkInteger, checkOptions } from '../../base/checks.js';
import { writeBuffer } from '../../gpu/buffers.js';
import { mirrorUpdate } from '../graph/clusters.js';
import type { Couplings } from '../spins/model.js';
import type { Context, Queue, RecordPlace, Tally, UpdateMethod, Updater } from '../update.js';
import { forestStreams } from './forest.js';
import { clusterMethod, longAt, Rules } from './rules.js';
import { MAX_CLUSTERS, SweepLength } from './sweep-length.js';
import { clusterCounts, COUNT_WORDS } from './wolff-counts.js';
import { defaultGrowth, type Growth, growthKernel, GROWTHS, streamsPerReplica } from './wolff-growth.js';
import { WolffSweeps } from './wolff-sweeps.js';
import { MAX_TILED_CLUSTERS, tiledWolff } from './wolff-tiles.js';

/** The layout of `Growths` in shaders/lattice/clusters/wolff.wgsl. */
const HEADER_BYTES = 16;
const GROWTH_BYTES = 48;

class Wolff implements Updater {
  readonly tally: Tally;
  readonly takesTally = true;
  readonly #context: Context;
  readonly #rules: Rules;
  readonly #totals: GPUBuffer;
  readonly #dispatchesPerCluster: number;
  readonly #sweeps: WolffSweeps;
  readonly #fixedClusters: number | undefined;
  readonly #length: SweepLength;
  #couplings: readonly Couplings[];
  /** The number of dispatches that a sweep takes at worst. */
  #worst = 0;

  constructor(context: Context, growth: Growth, clusters: number | undefined) {
    const { geometry, streams } = (this.#context = context);
    const { replicas, sites } = geometry;
    this.#couplings = context.couplings;
    this.#fixedClusters = clusters;
    this.#length = new SweepLength(geometry, context.couplings);
    this.#rules = new Rules(context);
    const growths = context.scope.allocate('growing clusters', HEADER_BYTES + GROWTH_BYTES * replicas);
    this.#totals = context.scope.allocate('cluster totals', 4 * COUNT_WORDS * replicas);
    this.tally = clusterCounts(context, () => this.#length.warming);
    const resources = {
      ...context.resources,
      rules: this.#rules.buffer,
      growths,
      queue: context.scope.allocate(`the clusters of ${replicas} lattices of ${geometry.label}`, 4 * sites * replicas),
      tally: this.tally.buffer,
      totals: this.#totals,
    };
    const { main, modules, workgroups, loops, dispatchesPerCluster } = growthKernel(growth, context);
    const kernel = streams.memory.compile(main, ...modules, this.#rules.spinModule(wolffBytes, wolffEmbedded));
    this.#dispatchesPerCluster = dispatchesPerCluster;
    const growing = streams.memory.dispatch(kernel, workgroups, resources, loops);
    this.#sweeps = new WolffSweeps(context, growing, growths, this.tally);
    this.#writeRules();
  }

  #writeRules(): void {
    const clusters = this.#length.clusters.map((tuned) => this.#fixedClusters ?? tuned);
    const max = clusters.reduce((largest, count) => Math.max(largest, count || this.#context.geometry.sites), 0);
    this.#worst = Math.ceil(max * this.#dispatchesPerCluster);
    this.#rules.write(this.#couplings, clusters);
  }

  sweep(queue: Queue): Promise<void> {
    return this.sweepMany(queue, 1, 1);
  }

  sweepMany(queue: Queue, every: number, count: number, records?: RecordPlace): Promise<void> {
    return this.#sweeps.run(queue, this.#worst, every, count, records);
  }

  retune(couplings: readonly Couplings[]): void {
    this.#couplings = couplings;
    this.#length.retune(couplings);
    this.#writeRules();
  }

  /** Moves the device's totals to the host. */
  async #collect(): Promise<void> {
    const { device, streams, geometry } = this.#context;
    const words = await streams.memory.read(
      [{ buffer: this.#totals }],
      ([bytes]) => new Uint32Array(bytes.slice().buffer),
    );
    const counts = this.#couplings.map(() => ({ sites: 0, clusters: 0 }));
    for (let replica = 0; replica < geometry.replicas; replica++) {
      const count = counts[Math.floor(replica / geometry.replicasPerBeta)];
      count.sites += longAt(words, COUNT_WORDS * replica);
      count.clusters += longAt(words, COUNT_WORDS * replica + 2);
    }
    writeBuffer(device, this.#totals, 0, words.fill(0));
    this.#length.add(counts);
  }

  async tune(last: boolean): Promise<void> {
    if (this.#fixedClusters !== undefined) return;
    await this.#collect();
    this.#length.tune(last, this.#couplings);
    this.#writeRules();
  }

  async save(): Promise<Uint8Array> {
    await this.#collect();
    return this.#length.save();
  }

  restore(state: Uint8Array): void {
    this.#length.restore(state);
    this.#writeRules();
  }
}

/** `clusters` fixes the length of a sweep, which is otherwise tuned in the warm-up. */
export function wolff(options: { clusters?: number; growth?: Growth | 'tiles' }): UpdateMethod {
  checkOptions('wolff', options, ['clusters', 'growth']);
  const { clusters, growth } = options;
  const max = growth === 'tiles' ? MAX_TILED_CLUSTERS : MAX_CLUSTERS;
  if (clusters !== undefined) checkInteger('clusters of wolff', clusters, 1, max);
  if (growth !== undefined) checkChoice('growth of wolff', growth, [...GROWTHS, 'tiles']);
  return clusterMethod(
    'wolff',
    { clusters, growth },
    (plan) => {
      if (growth === 'tiles')
        return { streams: forestStreams(plan), open: (context) => tiledWolff(context, clusters ?? 1) };
      const { geometry } = plan;
      const chosen = growth ?? defaultGrowth(geometry);
      return {
        streams: geometry.replicas * streamsPerReplica(chosen, geometry),
        open: (context) => new Wolff(context, chosen, clusters),
      };
    },
    (plan) => {
      if (growth !== undefined && growth !== 'tiles')
        return 'on a graph its clusters are found as those of swendsen-wang are, so it takes no growth';
      return mirrorUpdate(plan, 'wolff', checkInteger('clusters of wolff', clusters ?? 1, 1, MAX_TILED_CLUSTERS));
    },
  );
}
