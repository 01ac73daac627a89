import { checkInteger, checkNumber, checkOptions, refuse } from '../../base/checks.js';

/** A graph as arrays. Edge `k` joins the vertices `from[k]` and `to[k]`, which are numbered from 0. */
export interface Graph {
  /** The default is one more than the highest number in an edge. */
  vertices?: number;
  from: ArrayLike<number>;
  to: ArrayLike<number>;
  /** The coupling of each edge. The default is 1. */
  weights?: ArrayLike<number>;
  /** The field at each vertex. The default is 0. */
  fields?: ArrayLike<number>;
  /** For drawing and for wave vectors: one to three coordinates of each vertex in turn. */
  positions?: ArrayLike<number>;
}

/** A graph whose edges have been checked: each joins two different vertices, and has a finite weight. */
export interface CheckedGraph extends Graph {
  vertices: number;
  from: Uint32Array;
  to: Uint32Array;
  weights?: Float64Array;
  fields?: Float64Array;
  positions?: Float32Array;
}

export const MAX_GRAPH_VERTICES = 2 ** 25;
export const MAX_GRAPH_EDGES = 2 ** 26;

const KEYS = ['vertices', 'from', 'to', 'weights', 'fields', 'positions'];
/** What `parseGraph` adds, so that its result can be passed on as it is. */
const FILE_KEYS = ['format', 'base', 'symmetric', 'vartype', 'offset', 'labels', 'notes'];

function checkList(name: string, list: unknown, lengths?: number[], meaning?: string): ArrayLike<number> {
  const isList = Array.isArray(list) || (ArrayBuffer.isView(list) && 'length' in list);
  if (!isList) refuse(name, 'an array or a typed array of numbers', list);
  const { length } = list as ArrayLike<number>;
  if (lengths && !lengths.includes(length))
    refuse(`the length of ${name}`, `${lengths.join(' or ')}, ${meaning}`, length);
  return list as ArrayLike<number>;
}

function checkEnds(name: string, list: ArrayLike<number>, vertices: number): Uint32Array {
  for (let k = 0; k < list.length; k++) {
    const end = list[k];
    if (!Number.isInteger(end) || end < 0 || end >= vertices) checkInteger(`${name}[${k}]`, end, 0, vertices - 1);
  }
  return list instanceof Uint32Array ? list : Uint32Array.from(list);
}

/** Finite numbers, as many as one of `lengths`. */
export function checkReals(name: string, given: unknown, lengths?: number[], meaning?: string): Float64Array {
  const list = checkList(name, given, lengths, meaning);
  for (let k = 0; k < list.length; k++) if (!Number.isFinite(list[k])) checkNumber(`${name}[${k}]`, list[k]);
  return list instanceof Float64Array ? list : Float64Array.from(list);
}

/** The graph without its self-loops, whose weights are added to the fields. The arrays that were given do not change. */
export function foldLoops(graph: CheckedGraph): CheckedGraph {
  const { vertices, from, to, weights } = graph;
  let edges = 0;
  for (let k = 0; k < from.length; k++) if (from[k] !== to[k]) edges++;
  if (edges === from.length) return graph;
  const fields = graph.fields?.slice() ?? new Float64Array(vertices);
  const kept = {
    from: new Uint32Array(edges),
    to: new Uint32Array(edges),
    weights: weights && new Float64Array(edges),
  };
  for (let k = 0, at = 0; k < from.length; k++) {
    const weight = weights?.[k] ?? 1;
    if (from[k] === to[k]) {
      fields[from[k]] += weight;
      continue;
    }
    if (kept.weights) kept.weights[at] = weight;
    kept.from[at] = from[k];
    kept.to[at++] = to[k];
  }
  return { ...graph, ...kept, fields };
}

/**
 * Checks a user's graph, and shares those of its arrays that already have the right type. Edges may repeat. A self-loop
 * is refused, unless `loops` says that it is a field, as on the diagonal of a matrix.
 */
export function checkGraph(name: string, graph: unknown, loops: 'refused' | 'fields' = 'refused'): CheckedGraph {
  if (typeof graph !== 'object' || graph === null || !('from' in graph || 'to' in graph)) {
    refuse(name, 'an object with the arrays from and to, such as parseGraph returns', graph);
  }
  const own = Object.entries(graph).filter(([key]) => !FILE_KEYS.includes(key));
  checkOptions(name, Object.fromEntries(own), KEYS);
  const given = graph as Graph;
  const edges = checkList(`${name}.from`, given.from).length;
  checkInteger(`the number of edges of ${name}`, edges, 0, MAX_GRAPH_EDGES);
  checkList(`${name}.to`, given.to, [edges], 'as that of from');
  const stated = given.vertices ?? undefined;
  const limit = checkInteger(`${name}.vertices`, stated ?? MAX_GRAPH_VERTICES, 1, MAX_GRAPH_VERTICES);
  const from = checkEnds(`${name}.from`, given.from, limit);
  const to = checkEnds(`${name}.to`, given.to, limit);

  let highest = -1;
  for (let k = 0; k < edges; k++) {
    highest = Math.max(highest, from[k], to[k]);
    if (from[k] === to[k] && loops === 'refused') {
      refuse(`${name}.to[${k}]`, `another vertex than from[${k}] (a term of one vertex belongs in fields)`, to[k]);
    }
  }
  if (stated === undefined && edges === 0) refuse(`${name}.vertices`, 'given if there are no edges', stated);
  const vertices = stated ?? highest + 1;
  const checked: CheckedGraph = { vertices, from, to };
  if (given.weights != null)
    checked.weights = checkReals(`${name}.weights`, given.weights, [edges], 'one for each edge');
  if (given.fields != null)
    checked.fields = checkReals(`${name}.fields`, given.fields, [vertices], 'one for each vertex');
  if (given.positions != null) {
    const lengths = [vertices, 2 * vertices, 3 * vertices];
    const meaning = 'one to three coordinates for each vertex';
    checked.positions = Float32Array.from(checkReals(`${name}.positions`, given.positions, lengths, meaning));
  }
  return foldLoops(checked);
}
