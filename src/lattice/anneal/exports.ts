export type { Graph } from '../geometry/graph.js';
export { type GraphFile, type GraphFormat, parseGraph, type ParseGraphOptions } from '../graph-files/parse.js';
export { anneal, type Annealing, type AnnealInputs, type AnnealOptions, type Solution } from './anneal.js';
export type { AnnealProgress } from './search.js';
