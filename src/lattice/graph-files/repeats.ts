import type { CheckedGraph } from '../geometry/graph.js';

/** For each edge, the first edge that joins the same two vertices, in either direction. */
function firstsOf({ vertices, from, to }: CheckedGraph): Uint32Array {
  const NONE = 0xffffffff;
  // The result first holds a linked list of the edges at each lower end, in their order.
  const links = new Uint32Array(from.length);
  const heads = new Uint32Array(vertices).fill(NONE);
  for (let k = from.length - 1; k >= 0; k--) {
    const lower = Math.min(from[k], to[k]);
    links[k] = heads[lower];
    heads[lower] = k;
  }
  const seenFrom = new Uint32Array(vertices).fill(NONE);
  const seenAs = new Uint32Array(vertices);
  for (let lower = 0; lower < vertices; lower++) {
    for (let k = heads[lower]; k !== NONE;) {
      const higher = from[k] + to[k] - lower;
      const next = links[k];
      if (seenFrom[higher] !== lower) seenAs[higher] = k;
      seenFrom[higher] = lower;
      links[k] = seenAs[higher];
      k = next;
    }
  }
  return links;
}

export interface Repeats {
  /** How many edges repeat an earlier one, and the first that does. */
  count: number;
  example: number;
  /** A repeat whose weight is not that of the first, or -1. */
  unequal: number;
  /** Whether every edge is there twice, once in each direction, with the same weight. */
  mirrored: boolean;
  /** The graph with each edge once. It reuses the arrays. */
  merge(how: 'add' | 'once'): CheckedGraph;
}

export function findRepeats(graph: CheckedGraph & { weights: Float64Array }): Repeats {
  const { from, to, weights } = graph;
  const firsts = firstsOf(graph);
  const repeated = new Uint8Array(from.length);
  let [count, example, unequal, mirrored] = [0, -1, -1, true];
  for (let k = 0; k < from.length; k++) {
    const first = firsts[k];
    if (first === k) continue;
    if (count++ === 0) example = k;
    if (weights[k] !== weights[first] && unequal < 0) unequal = k;
    if (from[k] === from[first] || repeated[first]) mirrored = false;
    repeated[first] = 1;
  }
  mirrored &&= count > 0 && 2 * count === from.length && unequal < 0;

  function merge(how: 'add' | 'once'): CheckedGraph {
    if (count === 0) return graph;
    if (how === 'add') for (let k = 0; k < from.length; k++) if (firsts[k] !== k) weights[firsts[k]] += weights[k];
    let edges = 0;
    for (let k = 0; k < from.length; k++) {
      if (firsts[k] !== k) continue;
      from[edges] = from[k];
      to[edges] = to[k];
      weights[edges++] = weights[k];
    }
    return { ...graph, from: from.slice(0, edges), to: to.slice(0, edges), weights: weights.slice(0, edges) };
  }
  return { count, example, unequal, mirrored, merge };
}
