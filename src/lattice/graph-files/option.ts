// The options by which a family takes a graph. A flag or a job names a file, and three more options say how to read it.
import { refuse } from '../../base/checks.js';
import { fileOption, type Values } from '../../base/options.js';
import { type GraphFile, type GraphFormat, PARSE_GRAPH_TABLE, parseGraph, type ParseGraphOptions } from './parse.js';

/** How a command or a job reads its graph file. In the library, give these to `parseGraph` instead. */
export interface GraphFileOptions {
  /** @internal */
  graphFormat?: GraphFormat;
  /** @internal */
  graphBase?: 0 | 1;
  /** @internal */
  graphRepeats?: 'add' | 'once';
}

/** A file that waits for the other options. The tasks of a study share what was read. */
export class UnreadGraph {
  readonly #data: Uint8Array;
  readonly #name: string;
  #last: { key: string; graph: GraphFile } | undefined;

  constructor(data: Uint8Array, name: string) {
    this.#data = data;
    this.#name = name;
  }

  read(options: ParseGraphOptions): GraphFile {
    const key = JSON.stringify(options);
    if (this.#last?.key !== key) this.#last = { key, graph: parseGraph(this.#data, { ...options, name: this.#name }) };
    return this.#last.graph;
  }
}

export const GRAPH_TABLE = {
  graph: fileOption<unknown>(
    'a graph file: rudy, Gset, edge list, CSV, COO or Matrix Market',
    (data, name) => new UnreadGraph(data, name),
  ),
  graphFormat: PARSE_GRAPH_TABLE.format,
  graphBase: PARSE_GRAPH_TABLE.base,
  graphRepeats: PARSE_GRAPH_TABLE.repeats,
};

/** What to give to `checkGraph`: the user's own arrays, or what the file holds. */
export function readGraphOption(values: Values<typeof GRAPH_TABLE>): unknown {
  const { graph, graphFormat: format, graphBase: base, graphRepeats: repeats } = values;
  if (graph instanceof UnreadGraph) return graph.read({ format, base: base as 0 | 1 | undefined, repeats });
  for (const name of ['graphFormat', 'graphBase', 'graphRepeats'] as const) {
    if (values[name] !== undefined) refuse(name, 'left out unless a graph file is named', values[name]);
  }
  return graph;
}
