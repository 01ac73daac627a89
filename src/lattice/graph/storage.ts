// The spins of a graph, as shaders/lattice/graph/rows.wgsl describes them: by place, and then by group. A discrete group is
// one word, whose lanes hold several replicas or several folds. After the spins comes the place of each vertex, for drawing.
import drawing from '../../../shaders/lattice/graph/draw.wgsl';
import wordSlots from '../../../shaders/lattice/graph/word-slots.wgsl';
import { constants, using, type WgslModule } from '../../gpu/link.js';
import { differsInSize, type Disorder, type WordSource } from '../geometry/disorder.js';
import { vec4u } from '../geometry/grid.js';
import type { SiteGraph } from '../geometry/site-graph.js';
import type { Structure } from '../geometry/structure.js';
import type { StoredSpins } from '../spins/model.js';
import type { Storage } from '../storage/storage.js';
import type { GraphModel } from './model.js';
import { GraphTables } from './tables.js';

/** The most bonds that the bit-sliced rules count, and the fewest lanes for which they pay. */
const MAX_SLICED_DEGREE = 6;
const MIN_SLICED_LANES = 4;

/** How many replicas share a word, and how many folds. Trajectories depend on this choice. */
export function sharingOf(
  structure: Structure,
  disorder: Disorder,
  { bits }: GraphModel,
  copies: number,
  foldable: boolean,
): { slots: number; folds: number } {
  if (!bits) return { slots: 1, folds: 1 };
  const lanes = 32 / bits;
  const ownTables = differsInSize(disorder) || (bits > 1 && disorder.bonds !== undefined);
  let slots = Math.min(lanes, disorder.samples * copies);
  // The copies of a sample must then fill whole words, and pairs of them must stay together for their overlap.
  if (ownTables && disorder.samples > 1) while (copies % slots !== 0 || slots % 2 > copies % 2) slots--;
  return { slots, folds: foldable && !ownTables ? structure.foldsWithin(Math.floor(lanes / slots)) : 1 };
}

/** The buffers of a graph, also by the names under which cells.wgsl sees them. */
export const withCells = (resources: Readonly<Record<string, GPUBuffer>>): Record<string, GPUBuffer> => ({
  ...resources,
  spin_cells: resources.spins,
  sign_cells: resources.couplings,
});

export class GraphStorage implements Storage {
  readonly kind = 'graph';
  readonly interleaved = true;
  readonly drawing = drawing;
  readonly bytes: number;
  readonly constants: Storage['constants'];
  readonly module: WgslModule;
  readonly groups: number;
  readonly replicasPerGroup: number;
  readonly groupWords: number;
  readonly unitWords: number;
  readonly tables: GraphTables;
  /** The lanes of a word that are in use. */
  readonly lanes: number;
  /** Whether the bit-sliced rules apply: to the words of four places, or to the cell of four groups (cells.wgsl). */
  readonly sliced: 'words' | 'cells' | undefined;
  readonly #geometry: SiteGraph;
  readonly #bits: number;
  readonly #components: number;

  constructor(geometry: SiteGraph, model: GraphModel, slots: number) {
    const { block, folds, frame, betas, replicasPerBeta } = (this.#geometry = geometry);
    const { bits = 0, components, states } = model;
    this.#bits = bits;
    this.#components = components;
    this.replicasPerGroup = slots;
    this.lanes = folds * slots;
    this.groups = betas * Math.ceil(replicasPerBeta / slots);
    this.unitWords = bits ? 1 : components === 3 ? 4 : components;
    this.groupWords = block.vertices * this.unitWords;
    this.bytes = 4 * (this.groups * this.groupWords + block.vertices);
    this.tables = new GraphTables(geometry, model, slots);
    const { degree, fixed } = this.tables;
    const uniform =
      bits === 1 && fixed.weight !== 0 && !geometry.siteFields && degree > 0 && degree <= MAX_SLICED_DEGREE;
    if (uniform && this.lanes >= MIN_SLICED_LANES) this.sliced = (this.groups / betas) % 4 === 0 ? 'cells' : 'words';
    let firstSlot = 0;
    for (let fold = 0; fold < folds; fold++) firstSlot += (2 ** bits - 1) * 2 ** (bits * fold * slots);
    const isGraph = frame.size.length === 0;
    this.constants = {
      ...this.tables.constants,
      SIDES: vec4u([...(isGraph ? [geometry.sites] : frame.size), 1, 1, 1].slice(0, 4)),
      CELL_SITES: isGraph ? 1 : frame.basisSites,
      SITES: geometry.sites,
      PLACES: block.vertices,
      FOLDS: folds,
      REPLICAS: geometry.replicas,
      REPLICAS_PER_BETA: replicasPerBeta,
      REPLICAS_PER_GROUP: slots,
      COPIES: geometry.copies,
      GROUPS_PER_BETA: this.groups / betas,
      GROUPS: this.groups,
      BITS: bits,
      FIRST_SLOT: firstSlot,
      UNIT_WORDS: this.unitWords,
      SPIN_WORDS: this.groups * this.groupWords,
      TWO_STATE: bits === 1,
      STATES: states,
      COMPONENTS: components,
      STEP: `i32(${model.valueStep ?? 1})`,
    };
    this.module = using(model.module, ...(bits ? [wordSlots] : []), constants(this.constants));
  }

  groupOf(replica: number): number {
    const { betas, replicasPerBeta } = this.#geometry;
    const beta = Math.floor(replica / replicasPerBeta);
    return beta * (this.groups / betas) + Math.floor((replica % replicasPerBeta) / this.replicasPerGroup);
  }

  /** Visits each site of a replica, with its place and the lowest bit of its lane. */
  #eachSite(replica: number, visit: (site: number, place: number, shift: number) => void): void {
    const { block, folds, replicasPerBeta } = this.#geometry;
    const slot = (replica % replicasPerBeta) % this.replicasPerGroup;
    for (let fold = 0, site = 0; fold < folds; fold++) {
      const shift = this.#bits * (fold * this.replicasPerGroup + slot);
      for (let vertex = 0; vertex < block.vertices; vertex++) visit(site++, block.places[vertex], shift);
    }
  }

  extract(words: Uint32Array, replica: number): StoredSpins {
    const [{ sites }, count, mask] = [this.#geometry, this.#components, 2 ** this.#bits - 1];
    if (this.#bits) {
      const states = new Uint8Array(sites);
      this.#eachSite(replica, (site, place, shift) => (states[site] = (words[place] >>> shift) & mask));
      return states;
    }
    const [floats, values] = [new Float32Array(words.buffer, words.byteOffset), new Float32Array(sites * count)];
    this.#eachSite(replica, (site, place) => {
      for (let i = 0; i < count; i++) values[site * count + i] = floats[place * this.unitWords + i];
    });
    return values;
  }

  insert(words: Uint32Array, replica: number, values: ArrayLike<number>): void {
    const [floats, count, mask] = [
      new Float32Array(words.buffer, words.byteOffset),
      this.#components,
      2 ** this.#bits - 1,
    ];
    this.#eachSite(replica, (site, place, shift) => {
      if (this.#bits) words[place] = (words[place] & ~(mask << shift)) | (values[site] << shift);
      else for (let i = 0; i < count; i++) floats[place * this.unitWords + i] = values[site * count + i];
    });
  }

  firstWords(spinsOf: (replica: number) => StoredSpins, next: WordSource | undefined): Uint32Array {
    const { groups, unitWords, groupWords } = this;
    const { block, replicas } = this.#geometry;
    const words = new Uint32Array(this.bytes / 4);
    words.set(block.places, groups * groupWords);
    if (this.#bits === 1) {
      const used = 0xffffffff >>> (32 - this.lanes);
      for (let at = 0; at < groups * groupWords; at++) words[at] = next ? next() & used : used;
      return words;
    }
    const own = new Uint32Array(groupWords);
    for (let replica = 0; replica < replicas; replica++) {
      this.insert(own, replica, spinsOf(replica));
      const group = this.groupOf(replica);
      if (replica + 1 < replicas && this.groupOf(replica + 1) === group) continue;
      for (let place = 0, at = 0; place < block.vertices; place++)
        for (let i = 0; i < unitWords; i++) words[(place * groups + group) * unitWords + i] = own[at++];
    }
    return words;
  }
}
