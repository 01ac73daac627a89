// The neighbours of each vertex of a graph, in compressed rows.
import type { CheckedGraph } from './graph.js';

export type Edges = Pick<CheckedGraph, 'vertices' | 'from' | 'to'>;

/** Row `i` has the entries from `starts[i]` up to `starts[i + 1]`. Those of neighbours above `i` come first. */
export interface Adjacency {
  starts: Uint32Array;
  neighbours: Uint32Array;
  /** For each entry: twice the number of its edge, plus 1 in the row of the edge's `to`. */
  ends: Uint32Array;
}

export function degreesOf({ vertices, from, to }: Edges): Uint32Array {
  const degrees = new Uint32Array(vertices);
  for (let edge = 0; edge < from.length; edge++) {
    degrees[from[edge]]++;
    degrees[to[edge]]++;
  }
  return degrees;
}

/** With `places`, vertex `v` takes the number `places[v]`, as a row and as a neighbour. */
export function adjacencyOf(graph: Edges, places?: Uint32Array): Adjacency {
  const { vertices, from, to } = graph;
  const starts = new Uint32Array(vertices + 1);
  degreesOf(graph).forEach((degree, vertex) => (starts[(places ? places[vertex] : vertex) + 1] = degree));
  for (let row = 0; row < vertices; row++) starts[row + 1] += starts[row];
  const [fronts, backs] = [starts.slice(), starts.slice(1)];
  const [neighbours, ends] = [new Uint32Array(2 * from.length), new Uint32Array(2 * from.length)];
  for (let edge = 0; edge < from.length; edge++) {
    const a = places ? places[from[edge]] : from[edge];
    const b = places ? places[to[edge]] : to[edge];
    const atFrom = a < b ? fronts[a]++ : --backs[a];
    const atTo = a < b ? --backs[b] : fronts[b]++;
    neighbours[atFrom] = b;
    neighbours[atTo] = a;
    ends[atFrom] = 2 * edge;
    ends[atTo] = 2 * edge + 1;
  }
  return { starts, neighbours, ends };
}
