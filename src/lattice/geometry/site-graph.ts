// Any lattice or graph, as the graph engine sees it: a block of it, coloured, with its disorder and its replicas.
import { checkInteger } from '../../base/checks.js';
import { degreesOf } from './adjacency.js';
import { type Colouring, colourGraph } from './colouring.js';
import { type Disorder, drawSample, isDisordered } from './disorder.js';
import { type Frame, layerSpacing } from './frame.js';
import type { Geometry, LatticeGraph } from './geometry.js';
import type { Block, Structure } from './structure.js';

export interface ColouredBlock extends Block, Colouring {
  /** By place. */
  degrees: Uint32Array;
  maxDegree: number;
}

/** Colouring a large graph takes seconds, and `replicas: 'auto'` tries many counts. */
const coloured = new WeakMap<Structure, Map<number, ColouredBlock>>();

function colouredBlock(structure: Structure, folds: number): ColouredBlock {
  const known = coloured.get(structure) ?? new Map<number, ColouredBlock>();
  coloured.set(structure, known);
  if (!known.has(folds)) {
    const block = structure.block(folds);
    const [colouring, byVertex] = [colourGraph(block), degreesOf(block)];
    const degrees = colouring.order.map((vertex) => byVertex[vertex]);
    known.set(folds, { ...block, ...colouring, degrees, maxDegree: degrees.reduce((a, b) => Math.max(a, b)) });
  }
  return known.get(folds) as ColouredBlock;
}

export const waveMomentumOf = (frame: Frame): number | undefined =>
  frame.size[0] && (2 * Math.sin(Math.PI / frame.size[0])) / layerSpacing(frame);

/** Replicas are numbered by beta, then by sample, and then by their copy of that sample. */
export class SiteGraph implements Geometry {
  readonly structure: Structure;
  readonly disorder: Disorder;
  readonly folds: number;
  readonly block: ColouredBlock;
  readonly label: string;
  readonly frame: Frame;
  readonly sites: number;
  readonly bondsPerSite: number;
  readonly maxDegree: number;
  readonly bipartite: boolean;
  readonly waveMomentum: number | undefined;
  readonly disordered: boolean;
  readonly siteFields: boolean;
  readonly betas: number;
  readonly copies: number;
  readonly replicasPerBeta: number;
  readonly replicas: number;

  constructor(structure: Structure, disorder: Disorder, folds: number, betas: number, copies: number) {
    const { label, frame, sites } = (this.structure = structure);
    this.replicas = checkInteger(
      'the replicas of all betas and samples',
      betas * disorder.samples * copies,
      1,
      2 ** 20,
    );
    this.disorder = disorder;
    this.folds = folds;
    const block = (this.block = colouredBlock(structure, folds));
    this.label = label;
    this.frame = frame;
    this.sites = sites;
    this.bondsPerSite = block.from.length / block.vertices;
    this.bipartite = block.bipartite;
    this.maxDegree = block.maxDegree;
    this.waveMomentum = waveMomentumOf(frame);
    this.disordered = isDisordered(disorder);
    this.siteFields = Boolean(disorder.fields ?? block.fields?.some((field) => field !== 0));
    this.betas = betas;
    this.copies = copies;
    this.replicasPerBeta = disorder.samples * copies;
  }

  /** The whole graph of a sample, counted from the run's first. */
  graph(index: number): LatticeGraph {
    const { vertices, from, to, weights, fields, slots } = this.structure.block(1);
    const sample = drawSample(this.structure, this.disorder, this.disorder.firstSample + index);
    const { factors, vacant = new Uint8Array(vertices) } = sample;
    return {
      vertices,
      from: from.slice(),
      to: to.slice(),
      weights: new Float64Array(from.length).map((_, edge) =>
        vacant[from[edge]] | vacant[to[edge]] ? 0 : (weights?.[edge] ?? 1) * (factors?.[slots?.[edge] ?? edge] ?? 1),
      ),
      fields: new Float64Array(vertices).map((_, site) =>
        vacant[site] ? 0 : (fields?.[site] ?? 0) + (sample.fields?.[site] ?? 0),
      ),
      ...(sample.vacant && { vacant }),
    };
  }
}
