export type { Graph } from '../geometry/graph.js';
export { type GraphFile, type GraphFormat, parseGraph, type ParseGraphOptions } from '../graph-files/parse.js';
