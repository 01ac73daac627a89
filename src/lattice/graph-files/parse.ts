import { refuse, show } from '../../base/checks.js';
import { parseDecimal } from '../../base/decimal.js';
import {
  choiceOption,
  fileOption,
  integerOption,
  LIBRARY_ONLY,
  readOptions,
  type TableOf,
} from '../../base/options.js';
import { type CheckedGraph, foldLoops } from '../geometry/graph.js';
import { Entries, type Layout, type GraphReading } from './entries.js';
import { readList } from './lists.js';
import { readMatrixMarket } from './matrices.js';
import { findRepeats } from './repeats.js';
import { Rows } from './rows.js';

/** A kind of graph file that can be read. */
export type GraphFormat = Layout['format'];

/** Options of {@link parseGraph}. They settle what a file leaves open. */
export interface ParseGraphOptions {
  /** The default is found from the content. */
  format?: GraphFormat;
  /** The number of the first vertex. The default is 0 in a COO file or if a vertex 0 appears, and otherwise 1. */
  base?: 0 | 1;
  /**
   * Whether the weights of a repeated edge `add`, or it counts `once`. By default they add, unless every edge is listed
   * in both directions with the same weight.
   */
  repeats?: 'add' | 'once';
  /** What messages call the file. */
  name?: string;
}

/** A graph as a file gave it: numbered from 0, with each edge once, and with the self-loops as `fields`. */
export interface GraphFile extends CheckedGraph {
  format: GraphFormat;
  /** The number that the file gives to vertex 0. */
  base: number;
  /** Whether each edge stands for two entries of a symmetric matrix, and so counts twice in a QUBO. */
  symmetric: boolean;
  /** From the comments `# vartype=SPIN` and `# offset=1.5`. */
  vartype?: 'spin' | 'binary';
  offset?: number;
  /** The name of each vertex, if the file has names. */
  labels?: string[];
  /** The choices that were made in reading, which the user should see. */
  notes: string[];
}

const PARSE_GRAPH_TABLE = {
  format: choiceOption('format of the graph file', ['rudy', 'edges', 'coo', 'matrix-market', 'matrix']).optional(
    'from its content',
  ),
  base: integerOption('number of the first vertex in the graph file', 0, 1).optional('from its content'),
  repeats: choiceOption('whether the weights of a repeated edge add, or it counts once', ['add', 'once']).optional(
    'add, unless all are listed in both directions',
  ),
  name: LIBRARY_ONLY,
} satisfies TableOf<ParseGraphOptions>;

/** What the comments of a file declare. It fills as they are read. */
function watchComments(rows: Rows): Pick<GraphFile, 'vartype' | 'offset'> & { banner?: string } {
  const declared: ReturnType<typeof watchComments> = {};
  rows.onComment = (text) => {
    if (/^%+MatrixMarket/i.test(text)) declared.banner ??= text;
    const vartype = /vartype\s*[:=]\s*(\w*)/i.exec(text)?.[1].toLowerCase();
    if (vartype === 'spin' || vartype === 'binary') {
      if ((declared.vartype ??= vartype) !== vartype) rows.fail('the file declares two vartypes');
    } else if (vartype !== undefined) rows.fail(`the vartype must be SPIN or BINARY; got ${show(vartype)}`);
    const offset = /^#\s*offset\s*=\s*(\S*)\s*$/i.exec(text)?.[1];
    if (offset === undefined) return;
    declared.offset = parseDecimal(offset) ?? rows.fail(`the offset must be a finite number; got ${show(offset)}`);
  };
  return declared;
}

function countIsolated({ vertices, from, to }: CheckedGraph): number {
  const joined = new Uint8Array(vertices);
  for (let k = 0; k < from.length; k++) joined[from[k]] = joined[to[k]] = 1;
  return joined.reduce((count, isJoined) => count - isJoined, vertices);
}

/** The entries as a graph without loops and repeats. */
function tidy(
  { rows, entries, notes }: GraphReading,
  layout: Layout,
  how?: 'add' | 'once',
): CheckedGraph & { symmetric: boolean } {
  const listed = entries.graph(layout);
  // A header or a matrix shows that vertices without edges are meant. In a list they may be gaps in the numbering.
  const isolated = layout.format === 'edges' || layout.format === 'coo' ? countIsolated(listed) : 0;
  if (isolated > 0)
    notes.push(`${isolated} of the ${layout.vertices} vertices appear on no line, and are kept without edges`);
  const graph = foldLoops(listed) as typeof listed;
  const loops = listed.from.length - graph.from.length;
  if (loops > 0 && (layout.format === 'edges' || layout.format === 'rudy')) {
    notes.push(`${loops} of the lines join a vertex to itself, and are read as its field or linear term`);
  }

  const repeats = findRepeats(graph);
  const nameOf = (vertex: number): string => show(layout.labels?.[vertex] ?? vertex + layout.base);
  const ends = (edge: number): string => `${nameOf(graph.from[edge])} and ${nameOf(graph.to[edge])}`;
  if (how === 'once' && repeats.unequal >= 0) {
    rows.fail(`the edge between ${ends(repeats.unequal)} is repeated with another weight, so it cannot count once`, 0);
  }
  const mirrored = how === undefined && repeats.mirrored;
  if (how === undefined && layout.symmetric && repeats.count > 0) {
    rows.fail(
      `a symmetric matrix lists one triangle, but ${ends(repeats.example)} are joined twice; set repeats to add or once`,
      0,
    );
  }
  if (mirrored && !layout.format.startsWith('matrix')) {
    notes.push(
      'every edge is listed in both directions, and is read as one edge of a symmetric matrix; to double it, set repeats to add',
    );
  } else if (how === undefined && !mirrored && repeats.count > 0) {
    notes.push(
      `${repeats.count} of the entries repeat an edge, first that between ${ends(repeats.example)}, and their weights are added; otherwise set repeats to once`,
    );
  }
  const merged = repeats.merge(how ?? (mirrored ? 'once' : 'add'));
  for (const sums of [merged.weights, merged.fields]) {
    if (sums?.includes(Infinity) || sums?.includes(-Infinity))
      rows.fail('repeated weights add up to more than a double holds', 0);
  }
  return { ...merged, symmetric: mirrored || layout.symmetric === true };
}

/**
 * Reads a graph from the bytes or the text of a file: rudy or Gset, a list of edges or CSV, dimod's COO, Matrix Market,
 * or a square table. A bad or ambiguous file is a `bad-data` error that names the line.
 *
 * @example
 * const graph = parseGraph('3 2\n1 2 1.5\n2 3 -1\n'); // from: [0, 1], to: [1, 2], weights: [1.5, -1]
 */
export function parseGraph(data: Uint8Array | string, options: ParseGraphOptions = {}): GraphFile {
  const { format, base, repeats, name = 'the graph file' } = readOptions('parseGraph', PARSE_GRAPH_TABLE, options);
  if (typeof data !== 'string' && !(data instanceof Uint8Array))
    refuse('the data of parseGraph', 'a Uint8Array or text', data);
  const rows = new Rows(data, String(name));
  const declared = watchComments(rows);
  if (!rows.next()) rows.fail('there are no edges in it', 0);
  const reading: GraphReading = { rows, entries: new Entries(rows), notes: [], base, format };
  reading.format ??= declared.banner ? 'matrix-market' : declared.vartype && 'coo';
  const layout = reading.format === 'matrix-market' ? readMatrixMarket(reading, declared.banner) : readList(reading);
  rows.checkMarks();
  const { vartype, offset } = declared;
  return {
    ...tidy(reading, layout, repeats),
    format: layout.format,
    base: layout.base,
    ...(vartype && { vartype }),
    ...(offset !== undefined && { offset }),
    ...(layout.labels && { labels: layout.labels }),
    notes: reading.notes,
  };
}

/** The option by which a family takes a graph. A flag or a job names its file. The family calls `checkGraph`. */
export const GRAPH = fileOption<unknown>(
  'a graph file: rudy, Gset, edge list, CSV, COO or Matrix Market',
  (bytes, name, how) => parseGraph(bytes, { ...how, name }),
  undefined,
  PARSE_GRAPH_TABLE,
);
