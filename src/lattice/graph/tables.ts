// The buffers that hold a graph on the device; shaders/lattice/graph/rows.wgsl says what is in them.
import { checkInteger } from '../../base/checks.js';
import { MonteGpuError } from '../../base/errors.js';
import { LOOP_BUDGET } from '../../gpu/dispatch.js';
import { type Adjacency, adjacencyOf } from '../geometry/adjacency.js';
import { differsInSize, drawSample, type Sample } from '../geometry/disorder.js';
import type { SiteGraph } from '../geometry/site-graph.js';
import type { Storage } from '../storage/storage.js';
import { type FixedPoint, fixedPointOf } from './fixed-point.js';
import type { GraphModel } from './model.js';

const TAG_SHIFT = 27;
const VACANT = -0x7fffffff;
/** A longer row would keep its invocation working long after the others. */
const USUAL_CHUNK = 256;
/** The words that the bonds, or the fields, of all samples may take. Few devices bind even this much. */
const MAX_WORDS = 2 ** 29;

/** A range of places that one dispatch may update. */
export interface Phase {
  begin: number;
  end: number;
  /** For hubs: the number of the first, and the range of their chunks. */
  hubs?: { first: number; chunks: [number, number] };
}

export class GraphTables {
  readonly fixed: FixedPoint;
  readonly constants: Storage['constants'];
  /** Each colour, and then its hubs. */
  readonly phases: Phase[] = [];
  /** The most entries in a span, the spans that hold every edge once, and the chunks of all hubs. */
  readonly chunk: number;
  readonly spans: number;
  readonly chunks: number;
  /** The number of neighbours, if all places have the same; otherwise 0. */
  readonly degree: number;
  readonly #geometry: SiteGraph;
  readonly #model: GraphModel;
  readonly #slots: number;
  /** The samples that have tables of their own, the groups that have masks of their own, and where each table begins. */
  readonly #tables: number;
  readonly #signGroups: number;
  readonly #at: Record<
    'VERTICES_AT' | 'WAVES_AT' | 'FIELDS_AT' | 'HUBS_AT' | 'CHUNKS_AT' | 'STATES_AT' | 'END' | 'SIGNS_AT',
    number
  >;

  constructor(geometry: SiteGraph, model: GraphModel, slots: number) {
    const { block, disorder, replicasPerBeta, siteFields } = (this.#geometry = geometry);
    const { vertices, degrees, maxDegree, bounds, from } = block;
    this.#model = model;
    this.#slots = slots;
    const longest = Math.floor(LOOP_BUDGET / 4 / model.field.loops);
    checkInteger(`the neighbours of a site of ${model.structure}`, maxDegree, 0, 2 * longest ** 2);
    const chunk = (this.chunk = Math.min(longest, Math.max(USUAL_CHUNK, Math.ceil(Math.sqrt(maxDegree)))));
    let [hubs, chunks] = [0, 0];
    for (let colour = 0; colour + 1 < bounds.length; colour++) {
      const [begin, end, first, firstChunk] = [bounds[colour], bounds[colour + 1], hubs, chunks];
      let split = end;
      for (; split > begin && degrees[split - 1] > chunk; split--, hubs++)
        chunks += Math.ceil(degrees[split - 1] / chunk);
      if (split > begin) this.phases.push({ begin, end: split });
      if (split < end) this.phases.push({ begin: split, end, hubs: { first, chunks: [firstChunk, chunks] } });
    }
    this.chunks = chunks;
    this.spans = bounds[bounds.length - 2] + chunks;
    this.degree = degrees.every((degree) => degree === maxDegree) ? maxDegree : 0;
    const { weight, signed } = (this.fixed = fixedPointOf(geometry, chunk, model.bits === 1));
    this.#tables = differsInSize(disorder) || (disorder.bonds && !signed) ? disorder.samples : 1;
    this.#signGroups = !signed ? 0 : disorder.samples > 1 ? Math.ceil(replicasPerBeta / slots) : 1;

    const hasFields = siteFields || disorder.siteDilution > 0;
    let end = this.degree > 0 ? 0 : vertices + 1;
    const take = (words: number): number => (end += words) - words;
    this.#at = {
      VERTICES_AT: take(vertices),
      WAVES_AT: take(geometry.waveMomentum ? vertices : 0),
      FIELDS_AT: take(hasFields ? vertices * this.#tables : 0),
      HUBS_AT: take(hubs + 1),
      CHUNKS_AT: take(3 * chunks),
      STATES_AT: take(model.tables?.length ?? 0),
      END: end,
      SIGNS_AT: weight ? 0 : 2 * from.length * this.#tables,
    };
    const words = Math.max(end, this.#at.SIGNS_AT + 2 * from.length * this.#signGroups);
    if (words > MAX_WORDS) {
      const what = `the disorder of ${disorder.samples} samples of ${geometry.label}`;
      throw new MonteGpuError('limit', `${what} would take ${4 * words} bytes; run fewer at a time, with firstSample`);
    }
    this.constants = {
      ...this.#at,
      DEGREE: this.degree,
      CHUNK: chunk,
      CHUNKS: chunks,
      SPANS: this.spans,
      SECOND_COLOUR: bounds[1],
      TABLES: this.#tables,
      SIGN_GROUPS: this.#signGroups,
      WEIGHT: `i32(${weight})`,
      SITE_FIELDS: siteFields,
      VACANCIES: disorder.siteDilution > 0,
      HAS_WAVE: geometry.waveMomentum !== undefined,
    };
  }

  /** The contents of the buffers, by their names in the shaders. */
  build(): Record<string, Uint32Array | Int32Array> {
    const { block, structure, disorder, folds } = this.#geometry;
    const adjacency = adjacencyOf(block, block.places);
    const { neighbours, ends } = adjacency;
    const graph = this.#placeTables(adjacency);
    const couplings = new Int32Array(this.#at.SIGNS_AT + ends.length * this.#signGroups);
    for (let index = 0; index < disorder.samples; index++) {
      const sample = drawSample(structure, disorder, disorder.firstSample + index);
      if (index < this.#tables) this.#writeSample(graph, couplings, ends, sample, index);
      if (this.#signGroups > 0) this.#writeSigns(couplings, ends, sample, index);
    }
    const turn = (this.#model.bits ?? 0) * this.#slots;
    ends.forEach((end, entry) => {
      const twist = block.twists?.[end >>> 1] ?? 0;
      neighbours[entry] |= (folds > 1 ? turn * (end & 1 ? (folds - twist) % folds : twist) : end & 1) << TAG_SHIFT;
    });
    return { graph, neighbours, couplings };
  }

  #placeTables({ starts }: Adjacency): Int32Array {
    const { block, frame, waveMomentum } = this.#geometry;
    const at = this.#at;
    const graph = new Int32Array(at.END);
    if (this.degree === 0) graph.set(starts);
    graph.set(block.order, at.VERTICES_AT);
    graph.set(this.#model.tables ?? [], at.STATES_AT);
    const { basis, basisSites, size } = frame;
    for (let place = 0; waveMomentum && place < block.vertices; place++) {
      const vertex = block.order[place];
      const along = (Math.floor(vertex / basisSites) % size[0]) + basis[(vertex % basisSites) * size.length];
      const [cosine, sine] = [Math.cos, Math.sin].map((f) => Math.round(32767 * f((2 * Math.PI * along) / size[0])));
      graph[at.WAVES_AT + place] = (cosine & 0xffff) | (sine << 16);
    }
    let [hub, chunk] = [0, 0];
    for (const { begin, end } of this.phases.filter(({ hubs }) => hubs)) {
      for (let place = begin; place < end; place++) {
        for (let entry = starts[place]; entry < starts[place + 1]; entry += this.chunk)
          graph.set([place, entry, Math.min(entry + this.chunk, starts[place + 1])], at.CHUNKS_AT + 3 * chunk++);
        graph[at.HUBS_AT + ++hub] = chunk;
      }
    }
    return graph;
  }

  /** The weights and the fields of one sample. Where there are masks, the signs of the disorder are left to them. */
  #writeSample(graph: Int32Array, couplings: Int32Array, ends: Uint32Array, sample: Sample, index: number): void {
    const { from, to, weights, slots, fields, order } = this.#geometry.block;
    const { weight, signed, weightScale, fieldScale } = this.fixed;
    const { factors, vacant } = sample;
    const rounded = (value: number): number => Math.sign(value) * Math.round(Math.abs(value));
    for (let entry = 0; weight === 0 && entry < ends.length; entry++) {
      const edge = ends[entry] >>> 1;
      const factor = vacant?.[from[edge]] || vacant?.[to[edge]] ? 0 : (factors?.[slots?.[edge] ?? edge] ?? 1);
      const coupling = (weights?.[edge] ?? 1) * (signed ? Math.abs(factor) : factor);
      couplings[entry * this.#tables + index] = rounded(coupling * weightScale);
    }
    for (let place = 0; this.#at.HUBS_AT > this.#at.FIELDS_AT && place < order.length; place++) {
      const field = (fields?.[order[place]] ?? 0) + (sample.fields?.[order[place]] ?? 0);
      graph[this.#at.FIELDS_AT + place * this.#tables + index] = vacant?.[order[place]]
        ? VACANT
        : rounded(field * fieldScale);
    }
  }

  /** Sets the lanes of one sample in the masks. */
  #writeSigns(couplings: Int32Array, ends: Uint32Array, { factors }: Sample, index: number): void {
    const { block, folds, copies, structure, disorder } = this.#geometry;
    const { weights, slots, twists } = block;
    const [groups, perGroup, foldSlots] = [this.#signGroups, this.#slots, structure.bondSlots / folds];
    // One sample has the same mask in every group.
    const [first, end] = disorder.samples > 1 ? [index * copies, (index + 1) * copies] : [0, perGroup];
    for (let group = Math.floor(first / perGroup); group * perGroup < end; group++) {
      const [low, high] = [Math.max(first - group * perGroup, 0), Math.min(end - group * perGroup, perGroup)];
      const lanes = (0xffffffff >>> (32 - (high - low))) << low;
      for (let entry = 0; entry < ends.length; entry++) {
        const edge = ends[entry] >>> 1;
        const own = this.fixed.weight !== 0 && (weights?.[edge] ?? 1) < 0;
        // At its `to`, an edge comes from an earlier fold.
        const back = ends[entry] & 1 ? folds - (twists?.[edge] ?? 0) : 0;
        let mask = 0;
        for (let fold = 0; fold < folds; fold++) {
          const factor = factors?.[((fold + back) % folds) * foldSlots + (slots?.[edge] ?? edge)] ?? 1;
          if (own !== factor < 0) mask |= lanes << (fold * perGroup);
        }
        couplings[this.#at.SIGNS_AT + entry * groups + group] |= mask;
      }
    }
  }
}
