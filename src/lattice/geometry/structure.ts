// The sites and bonds of a lattice or a graph, before disorder and replicas.
import { checkInteger, refuse } from '../../base/checks.js';
import { crc32 } from '../../base/container.js';
import { cellOf, type Frame, unitAxes } from './frame.js';
import type { CheckedGraph } from './graph.js';
import type { Sublattices } from './named.js';
import type { CheckedCell } from './unit-cell.js';

export const BOUNDARIES = ['periodic', 'open', 'antiperiodic'] as const;
/** Across an antiperiodic boundary, the couplings change their sign. */
export type Boundary = (typeof BOUNDARIES)[number];

/** The edges and the vertices of a block. Both ends of every edge then fit in a buffer that any device can bind. */
export const MAX_STORED = 2 ** 24;

/**
 * A lattice can be cut across its last axis into equal blocks, called folds, which are laid over each other so that one
 * word holds a site of each. They share this graph. Vertex `v` of fold `f` is the site `v + f × vertices`.
 */
export interface Block extends CheckedGraph {
  /** How many folds further the `to` of each edge lies than its `from`, modulo the folds. */
  twists?: Uint8Array;
  /** The number of each edge among the block's share of `bondSlots`. The default is its own number. */
  slots?: Uint32Array;
}

export interface Structure {
  readonly label: string;
  readonly frame: Frame;
  readonly sites: number;
  /** The bonds, with those that an open boundary cuts. Disorder is drawn for all, so it is the same at any boundary. */
  readonly bondSlots: number;
  /** The largest number of folds, up to `max`, into which it can be cut. */
  foldsWithin(max: number): number;
  block(folds: number): Block;
}

function blockOf(cell: CheckedCell, size: readonly number[], boundary: readonly Boundary[], folds: number): Block {
  const [last, { length: basisSites }] = [size.length - 1, cell.sites];
  const sides = size.with(last, size[last] / folds);
  const cells = sides.reduce((a, b) => a * b);
  const vertices = checkInteger('the number of sites that are stored apart', cells * basisSites, 1, MAX_STORED);
  const room = checkInteger('the number of bonds that are stored apart', cells * cell.bonds.length, 1, MAX_STORED);
  const [from, to, slots] = [0, 1, 2].map(() => new Uint32Array(room));
  const [weights, twists] = [new Float64Array(room), new Uint8Array(room)];
  let edges = 0;
  for (let index = 0, slot = 0; index < cells; index++) {
    const here = cellOf({ size: sides, basisSites: 1 }, index);
    for (const bond of cell.bonds) {
      let [there, sign, twist] = [0, 1, 0];
      for (let axis = last; axis >= 0; axis--) {
        const along = here[axis] + bond.offset[axis];
        const turns = Math.floor(along / sides[axis]);
        if (turns !== 0 && boundary[axis] === 'open') sign = 0;
        if (turns % 2 !== 0 && boundary[axis] === 'antiperiodic') sign = -sign;
        if (axis === last) twist = ((turns % folds) + folds) % folds;
        there = there * sides[axis] + along - turns * sides[axis];
      }
      if (sign !== 0) {
        from[edges] = index * basisSites + bond.from;
        to[edges] = there * basisSites + bond.to;
        if (from[edges] === to[edges])
          refuse('size', `so large that the bond with the offset ${bond.offset} does not join a site to itself`, size);
        weights[edges] = sign * bond.coupling;
        twists[edges] = twist;
        slots[edges++] = slot;
      }
      slot++;
    }
  }
  return {
    vertices,
    from: from.subarray(0, edges),
    to: to.subarray(0, edges),
    weights: weights.subarray(0, edges),
    twists: twists.subarray(0, edges),
    slots: slots.subarray(0, edges),
  };
}

/** `size` cells along each axis. */
export function crystal(
  cell: CheckedCell & { name?: string; sublattices?: Sublattices },
  size: readonly number[],
  boundary: readonly Boundary[],
): Structure {
  const { name = 'cells', vectors, sites: basis, bonds, sublattices } = cell;

  const [last, cells] = [size.length - 1, size.reduce((a, b) => a * b)];
  const reach = bonds.reduce((most, { offset }) => Math.max(most, Math.abs(offset[last])), 0);
  const across = bonds.reduce(
    (most, { from, to, offset }) => Math.max(most, Math.abs(offset[0] + basis[to][0] - basis[from][0])),
    0,
  );
  const wraps = boundary.map((kind) => kind !== 'open');
  const fits = sublattices && size.every((side, axis) => !wraps[axis] || side % sublattices.period === 0);
  const byCell = fits ? (site: number) => sublattices.of(cellOf({ size, basisSites: 1 }, site)) : undefined;
  const sublatticeOf = basis.length > 1 ? (site: number) => site % basis.length : byCell;
  return {
    label: `${size.join('x')} ${name}`,
    frame: {
      size,
      wraps,
      twisted: boundary[0] === 'antiperiodic',
      vectors,
      basisSites: basis.length,
      basis: basis.flat(),
      reach: across,
      sublatticeOf,
    },
    sites: checkInteger('the number of sites', cells * basis.length, 2, 2 ** 29),
    bondSlots: cells * bonds.length,
    foldsWithin(max) {
      // The first axis is never folded, so that all folds share the phase of the longest wave.
      for (let folds = last > 0 && boundary[last] === 'periodic' ? max : 1; folds > 1; folds--) {
        const thickness = size[last] / folds;
        // An odd block of an even lattice would need a third colour.
        if (Number.isInteger(thickness) && thickness > reach && thickness % 2 === size[last] % 2) return folds;
      }
      return 1;
    },
    block: (folds) => blockOf(cell, size, boundary, folds),
  };
}

/** What the settings of a lattice record of its graph. */
export interface GraphSummary {
  vertices: number;
  edges: number;
  /** The CRC-32 of the CRC-32s of its arrays. */
  checksum: number;
}

export function summaryOf({ vertices, from, to, weights, fields, positions }: CheckedGraph): GraphSummary {
  const checksumOf = (array?: ArrayBufferView): number =>
    array ? crc32(new Uint8Array(array.buffer, array.byteOffset, array.byteLength)) : 0;
  const checksum = checksumOf(Uint32Array.from([from, to, weights, fields, positions], checksumOf));
  return { vertices, edges: from.length, checksum };
}

export function graphStructure(graph: CheckedGraph): Structure {
  const { vertices, from, positions = [] } = graph;
  checkInteger('the number of vertices', vertices, 1, MAX_STORED);
  checkInteger('the number of edges', from.length, 0, MAX_STORED);
  return {
    label: `a graph of ${vertices} vertices`,
    frame: {
      size: [],
      wraps: [],
      vectors: unitAxes(positions.length / vertices),
      basisSites: vertices,
      basis: positions,
      reach: 0,
    },
    sites: vertices,
    bondSlots: from.length,
    foldsWithin: () => 1,
    block: () => graph,
  };
}
