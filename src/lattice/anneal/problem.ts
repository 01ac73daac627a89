// The kinds of problem: what each means by a graph, and the Ising model that has the same best states.
import { refuse } from '../../base/checks.js';
import { crc32 } from '../../base/container.js';
import { type CheckedGraph, checkGraph, checkReals, type Graph } from '../geometry/graph.js';

export const PROBLEM_KINDS = ['max-cut', 'qubo', 'ising', 'bqm'] as const;
export type ProblemKind = (typeof PROBLEM_KINDS)[number];
export type Vartype = 'spin' | 'binary';

export interface ProblemSettings {
  problem: ProblemKind;
  vartype: Vartype;
  /** Whether each edge stands for two entries of a symmetric matrix. */
  symmetric: boolean;
  offset: number;
}

/** The weights of all terms may add up to this. Squares of such sums are still doubles. */
const MAX_TOTAL = 1e150;

/** A square matrix as a graph, by the rules for a file that holds one. */
export function graphOfMatrix(name: string, matrix: readonly unknown[]): Graph & { symmetric: boolean } {
  const vertices = matrix.length;
  const rows = Array.from(matrix, (row, i) =>
    checkReals(`${name}[${i}]`, row, [vertices], 'as the matrix must be square'),
  );
  const symmetric = rows.every((row, i) => row.every((entry, j) => entry === rows[j][i]));
  const [from, to, weights]: number[][] = [[], [], []];
  for (let i = 0; i < vertices; i++) {
    for (let j = i; j < vertices; j++) {
      const weight = symmetric || i === j ? rows[i][j] : rows[i][j] + rows[j][i];
      if (weight === 0) continue;
      from.push(i);
      to.push(j);
      weights.push(weight);
    }
  }
  return { ...checkGraph(name, { vertices, from, to, weights }, 'fields'), symmetric };
}

export class Objective {
  readonly graph: CheckedGraph;
  readonly formula: string;
  /** 1 if low values are good, and −1 if high ones are. */
  readonly sense: 1 | -1;
  /** Values that differ by no more than this are equal but for rounding. */
  readonly tolerance: number;
  readonly #settings: ProblemSettings;
  /** What multiplies the sum over the edges, and that over the vertices. */
  readonly #pair: number;
  readonly #single: number;

  constructor(graph: CheckedGraph, settings: ProblemSettings) {
    const { problem, vartype, symmetric, offset } = (this.#settings = settings);
    this.graph = graph;
    this.sense = problem === 'max-cut' ? -1 : 1;
    this.#single = { 'max-cut': 0, ising: -1, qubo: 1, bqm: 1 }[problem];
    this.#pair = problem === 'ising' ? -1 : symmetric && problem !== 'max-cut' ? 2 : 1;

    const sizeOf = (list: Float64Array): number => list.reduce((sum, weight) => sum + Math.abs(weight), 0);
    const linear = graph.fields && this.#single !== 0 ? sizeOf(graph.fields) : 0;
    const total = 2 * (graph.weights ? sizeOf(graph.weights) : graph.from.length) + linear;
    if (!(total <= MAX_TOTAL)) refuse('the sum of the sizes of all weights', `at most ${MAX_TOTAL}`, total);
    const isWhole = [graph.weights, graph.fields, [offset]].every(
      (list) => list?.every((term) => Number.isInteger(term)) ?? true,
    );
    const isExact = isWhole && total + Math.abs(offset) <= 2 ** 53;
    this.tolerance = isExact
      ? 0
      : 2 ** -53 * (Math.sqrt(graph.from.length + graph.vertices) * total + Math.abs(offset));

    const [v, values] = vartype === 'spin' ? ['s', '±1'] : ['x', '0 or 1'];
    const pairs = `${{ [-1]: '−', 1: '', 2: '2 ' }[this.#pair]}Σ w ${v}ᵢ${v}ⱼ`;
    const singles = linear > 0 ? ` ${this.#single < 0 ? '−' : '+'} Σ h ${v}ᵢ` : '';
    const constant = offset === 0 ? '' : ` ${offset < 0 ? '−' : '+'} ${Math.abs(offset)}`;
    const aim = problem === 'max-cut' ? 'maximise Σ w [xᵢ ≠ xⱼ]' : `minimise ${pairs}${singles}`;
    this.formula = `${aim}${constant}, with each edge once in the sum and ${v} = ${values}`;
  }

  /** The user's variables for spins of ±1. */
  stateOf(spins: Int8Array): Int8Array {
    return this.#settings.vartype === 'spin' ? spins : spins.map((spin) => (spin + 1) / 2);
  }

  /** The value of the formula, from the user's own weights. */
  valueAt(spins: Int8Array): number {
    const { from, to, weights, fields } = this.graph;
    const state = this.stateOf(spins);
    const isCut = this.#settings.problem === 'max-cut';
    let [pairs, singles] = [0, 0];
    for (let k = 0; k < from.length; k++) {
      pairs += (weights ? weights[k] : 1) * (isCut ? state[from[k]] ^ state[to[k]] : state[from[k]] * state[to[k]]);
    }
    if (fields && !isCut) for (let i = 0; i < fields.length; i++) singles += fields[i] * state[i];
    // Adding zero turns −0 into 0.
    return this.#pair * pairs + this.#single * singles + this.#settings.offset + 0;
  }

  /** The couplings and fields of an energy −Σ J sᵢsⱼ − Σ h sᵢ that is `sense` times the value, up to a constant. */
  toIsing(): { couplings: Float64Array; fields: Float64Array } {
    const { vertices, from, to, weights, fields: linear } = this.graph;
    const { problem, vartype } = this.#settings;
    const substitutes = vartype === 'binary' && problem !== 'max-cut';
    const scale = problem === 'max-cut' ? -1 / 2 : -this.#pair / (substitutes ? 4 : 1);
    const couplings = weights?.map((weight) => scale * weight) ?? new Float64Array(from.length).fill(scale);
    const fields = linear?.map((h) => (-this.#single * h) / (substitutes ? 2 : 1)) ?? new Float64Array(vertices);
    for (let k = 0; substitutes && k < from.length; k++) {
      fields[from[k]] += couplings[k];
      fields[to[k]] += couplings[k];
    }
    return { couplings, fields };
  }

  /** Tells this graph from others, for checkpoints and for the record. */
  checksum(): number {
    const { from, to, weights, fields } = this.graph;
    const bytesOf = (list: ArrayBufferView): Uint8Array =>
      new Uint8Array(list.buffer, list.byteOffset, list.byteLength);
    return crc32(bytesOf(Uint32Array.from([from, to, weights, fields], (list) => (list ? crc32(bytesOf(list)) : 0))));
  }
}
