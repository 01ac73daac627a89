import { show } from '../../base/checks.js';
import { type CheckedGraph, MAX_GRAPH_EDGES, MAX_GRAPH_VERTICES } from '../geometry/graph.js';
import type { Rows } from './rows.js';

/** What a format's reader found, beside the entries. */
export interface Layout {
  format: 'rudy' | 'edges' | 'coo' | 'matrix-market' | 'matrix';
  /** The number of the first vertex in the entries. */
  base: number;
  vertices: number;
  /** Whether the file says that each entry stands for its mirror image too. */
  symmetric?: boolean;
  labels?: string[];
}

/** The entries of a file as they are read, numbered as in the file. */
export class Entries {
  count = 0;
  highest = -1;
  /** The first line that has the highest vertex, and the first that has vertex 0. */
  highestLine = 0;
  zeroLine = 0;
  readonly #rows: Rows;
  #from = new Uint32Array(1024);
  #to = new Uint32Array(1024);
  #weights = new Float64Array(1024);

  constructor(rows: Rows) {
    this.#rows = rows;
  }

  /** The vertex that a field of the present row numbers. */
  vertex(field: number): number {
    const rows = this.#rows;
    const vertex = rows.number(field);
    if (Number.isInteger(vertex) && vertex >= 0) return vertex;
    return rows.fail(`a vertex must be a whole number from 0 up; got ${show(rows.text(field))}`);
  }

  add(from: number, to: number, weight: number, line = this.#rows.line): void {
    const higher = Math.max(from, to);
    if (higher > this.highest) {
      [this.highest, this.highestLine] = [higher, line];
      this.checkVertices(higher, line);
    }
    if (from === 0 || to === 0) this.zeroLine ||= line;
    if (this.count === this.#from.length) this.#grow();
    this.#from[this.count] = from;
    this.#to[this.count] = to;
    this.#weights[this.count++] = weight;
  }

  checkVertices(vertices: number, line = this.#rows.line): void {
    if (vertices <= MAX_GRAPH_VERTICES) return;
    const problem = `${vertices} is beyond the limit of ${MAX_GRAPH_VERTICES} vertices; number them without gaps`;
    this.#rows.fail(problem, line, 'limit');
  }

  #grow(): void {
    if (this.count >= MAX_GRAPH_EDGES)
      this.#rows.fail(`more than the limit of ${MAX_GRAPH_EDGES} edges`, undefined, 'limit');
    const room = Math.min(MAX_GRAPH_EDGES, Math.ceil(1.5 * this.count));
    const moved = <List extends Uint32Array | Float64Array>(old: List, larger: List): List => (larger.set(old), larger);
    this.#from = moved(this.#from, new Uint32Array(room));
    this.#to = moved(this.#to, new Uint32Array(room));
    this.#weights = moved(this.#weights, new Float64Array(room));
  }

  /** Puts an edge of weight 1 before the others, for a first line that proved not to be a header. */
  addFirst(from: number, to: number, line: number): void {
    this.add(from, to, 1, line);
    for (const list of [this.#from, this.#to]) list.copyWithin(1, 0, this.count - 1);
    [this.#from[0], this.#to[0]] = [from, to];
  }

  /** The entries numbered from 0, with their loops and repeats. This object is then spent. */
  graph({ base, vertices }: Layout): CheckedGraph & { weights: Float64Array } {
    const [from, to] = [this.#from.subarray(0, this.count), this.#to.subarray(0, this.count)];
    for (let k = 0; k < this.count; k++) {
      from[k] -= base;
      to[k] -= base;
    }
    return { vertices, from, to, weights: this.#weights.subarray(0, this.count) };
  }
}

/** What the readers of all formats work with. `rows` stands at the first row. */
export interface GraphReading {
  rows: Rows;
  entries: Entries;
  notes: string[];
  /** As the user gave them. */
  format: Layout['format'] | undefined;
  base: number | undefined;
}

/** Checks the entries against the `vertices` and `edges` of a header, and returns the number of the first vertex. */
export function matchHeader(reading: GraphReading, line: number, vertices: number, edges: number): number {
  const { rows, entries, notes } = reading;
  if (![vertices, edges].every(Number.isInteger) || vertices < 1 || edges < 0) {
    rows.fail('the header must give the numbers of vertices and of edges, as whole numbers', line);
  }
  entries.checkVertices(vertices, line);
  if (entries.count !== edges) {
    const cause = entries.count < edges ? 'the file may be cut short' : 'correct the header';
    rows.fail(`the header promises ${edges} entries, but ${entries.count} follow; ${cause}`, line);
  }
  const base = reading.base ?? (entries.zeroLine && entries.highest < vertices ? 0 : 1);
  if (base === 0 && reading.base === undefined)
    notes.push(`line ${entries.zeroLine} has a vertex 0, so vertices are numbered from 0`);
  const range = `the ${vertices} vertices of the header are numbered from ${base} to ${vertices - 1 + base}`;
  if (entries.highest >= vertices + base) rows.fail(`vertex ${entries.highest}, but ${range}`, entries.highestLine);
  if (base === 1 && entries.zeroLine) rows.fail(`vertex 0, but ${range}`, entries.zeroLine);
  return base;
}
