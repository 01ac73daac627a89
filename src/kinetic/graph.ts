// A graph of constant rates, as plain data.
import { checkInteger, checkNumber, checkOptions, refuse } from '../base/checks.js';
import { MAX_RATE_OR_TIME } from './timeline.js';

/** A transition between two states, which are numbered from 0. A state that no edge leaves is absorbing. */
export interface Edge {
  from: number;
  to: number;
  /** The rate of the transition, from 0 to 1e30. */
  rate: number;
  /** How far the walker moves, as whole numbers up to ±32767 along 1 to 3 axes. All edges have as many, or none has any. */
  displacement?: readonly number[];
}

export interface StateGraph {
  states: number;
  axes: number;
  /** By state: the edges that leave it at a rate above 0. */
  leaving: Required<Edge>[][];
}

export const MAX_EDGES = 2 ** 20;
const MAX_STATES = 2 ** 20;
const FARTHEST = 2 ** 15 - 1;

export function checkStateGraph(edges: readonly Edge[]): StateGraph {
  if (!Array.isArray(edges) || edges.length < 1 || edges.length > MAX_EDGES)
    refuse('edges', `a list of 1 to ${MAX_EDGES}`, edges);
  const axes = edges[0]?.displacement?.length ?? 0;
  let states = 0;
  const checked = Array.from(edges, (edge: Edge, i) => {
    checkOptions(`edge ${i}`, edge, ['from', 'to', 'rate', 'displacement']);
    const [from, to] = (['from', 'to'] as const).map((end) =>
      checkInteger(`${end} of edge ${i}`, edge[end], 0, MAX_STATES - 1),
    );
    const name = `edge ${i}, from ${from} to ${to},`;
    const { displacement = [] } = edge;
    if (!Array.isArray(displacement) || displacement.length !== axes || axes > 3)
      refuse(`the displacement of ${name}`, 'a list of up to 3 numbers, as long as that of edge 0', edge.displacement);
    states = Math.max(states, from + 1, to + 1);
    return {
      from,
      to,
      rate: checkNumber(`the rate of ${name}`, edge.rate, { min: 0, max: MAX_RATE_OR_TIME }),
      displacement: Array.from(displacement, (move) =>
        checkInteger(`each displacement of ${name}`, move, -FARTHEST, FARTHEST),
      ),
    };
  });
  const leaving = Array.from({ length: states }, (): Required<Edge>[] => []);
  for (const edge of checked) if (edge.rate > 0) leaving[edge.from].push(edge);
  return { states, axes, leaving };
}

export const totalRate = (edges: readonly { rate: number }[]): number => edges.reduce((sum, { rate }) => sum + rate, 0);
