// Replaces the flicker within a basin by one wait and one exit.
import { checkChoice, checkInteger, checkOptions, refuse, show } from '../base/checks.js';
import { MonteGpuError } from '../base/errors.js';
import { checkList } from '../distributions/ranges.js';
import { eliminate, stationaryWeights } from './elimination.js';
import { checkStateGraph, type Edge, type StateGraph, MAX_EDGES } from './graph.js';

/** Options of {@link reduceBasins}. */
export interface BasinOptions {
  /** The states of each basin, up to 1024, under a name for messages. No state may be in two. */
  basins: Readonly<Record<string, readonly number[]>>;
  /**
   * `exact`, the default, keeps the chance of each exit and the mean stay from each entry. `equilibrated` lets the walker
   * forget its entry (Van Siclen 2007), which is right only as far as the basin's own rates are fast.
   */
  method?: 'exact' | 'equilibrated';
  /** For `equilibrated`: the weight of every state of the graph. The default is the stationary law of each basin's own edges. */
  weights?: ArrayLike<number>;
}

const MAX_MEMBERS = 1024;

interface Basin {
  members: number[];
  /** The position of each member relative to the first, not wrapped into the periodic cell. */
  positions: number[][];
  /** Each distinct way out: its state, and the position of that. */
  exits: { to: number; position: number[] }[];
  /** For each member: its rates to the members and then to the exits, and a last 1. */
  rows: Float64Array[];
  fail(problem: string): never;
}

const plus = (a: readonly number[], b: readonly number[], sign = 1): number[] => a.map((x, i) => x + sign * b[i]);

function positionsOf({ leaving, axes }: StateGraph, index: Map<number, number>, fail: Basin['fail']): number[][] {
  const members = [...index.keys()];
  const links = members.map((): [other: number, move: readonly number[], sign: number][] => []);
  members.forEach((state, i) => {
    for (const { to, displacement } of leaving[state]) {
      const j = index.get(to);
      if (j === undefined) continue;
      links[i].push([j, displacement, 1]);
      links[j].push([i, displacement, -1]);
    }
  });
  const positions = new Map([[0, Array<number>(axes).fill(0)]]);
  for (const [i, position] of positions) {
    for (const [j, move, sign] of links[i]) {
      const reached = plus(position, move, sign);
      if (!positions.has(j)) positions.set(j, reached);
      else if (String(positions.get(j)) !== String(reached))
        fail(`wraps round the periodic cell: its edges reach state ${members[j]} at two displacements`);
    }
  }
  return members.map(
    (state, i) =>
      positions.get(i) ?? fail(`is not connected: none of its edges join states ${members[0]} and ${state}`),
  );
}

function basinOf(graph: StateGraph, name: string, members: number[], room: number): Basin {
  const fail = (problem: string): never => {
    throw new MonteGpuError('bad-input', `the basin ${show(name)} ${problem}`);
  };
  const index = new Map(members.map((state, i) => [state, i]));
  const positions = positionsOf(graph, index, fail);
  const exits: Basin['exits'] = [];
  const known = new Map<string, number>();
  const columns = members.map((state, i) =>
    graph.leaving[state].map(({ to, displacement }) => {
      if (index.has(to)) return index.get(to) as number;
      const position = plus(positions[i], displacement);
      const key = `${to} ${position}`;
      if (!known.has(key)) known.set(key, members.length + exits.push({ to, position }) - 1);
      return known.get(key) as number;
    }),
  );
  if (exits.length === 0) fail('has no exit');
  if (members.length * exits.length > room)
    fail(
      `has ${members.length} states and ${exits.length} exits, which make more than the ${MAX_EDGES} edges of a graph`,
    );
  const rows = members.map((state, i) => {
    const row = new Float64Array(members.length + exits.length + 1).fill(1, -1);
    graph.leaving[state].forEach(({ rate }, k) => (row[columns[i][k]] += rate));
    return row;
  });
  return { members, positions, exits, rows, fail };
}

/** For each member, the rate of each exit: its chance over the mean stay. */
function exactRates({ members, rows, fail }: Basin): Float64Array[] {
  const trapped = eliminate(rows);
  if (trapped !== undefined) fail(`has no exit from state ${members[trapped]}`);
  return rows.map((row) => row.slice(members.length, -1).map((chance) => chance / row[row.length - 1]));
}

/** The same for every member: the flux through each exit in equilibrium, over the weight of the basin. */
function equilibratedRates({ members, exits, rows, fail }: Basin, given?: number[]): Float64Array[] {
  const weights =
    (given
      ? Float64Array.from(members, (state) => given[state])
      : stationaryWeights(rows.map((row) => row.slice(0, members.length)))) ??
    fail('has no equilibrium of its own, since some of its states cannot reach the others; give weights');
  const total = weights.reduce((sum, weight) => sum + weight);
  const rates = Float64Array.from(exits, (_, exit) =>
    rows.reduce((sum, row, i) => sum + (weights[i] / total) * row[members.length + exit], 0),
  );
  if (!rates.some((rate) => rate > 0)) fail('has no exit from a state whose weight is above 0');
  return members.map(() => rates);
}

/**
 * The graph in which a walker that is in a basin leaves it in one event. States keep their numbers: the walker waits in
 * the one by which it entered, and an exit's displacement is counted from there.
 */
export function reduceBasins(edges: readonly Edge[], options: BasinOptions): Edge[] {
  checkOptions('reduceBasins', options, ['basins', 'method', 'weights']);
  const graph = checkStateGraph(edges);
  const { states, axes } = graph;
  const { basins, weights: given } = options;
  const exact = checkChoice('method', options.method ?? 'exact', ['exact', 'equilibrated']) === 'exact';
  if (exact && given !== undefined) refuse('weights', 'left out unless the method is equilibrated', given);
  const weights = given === undefined ? given : checkList('weights', given, { min: 0, max: 1e300 }, states, states);
  if (typeof basins !== 'object' || basins === null || Array.isArray(basins))
    refuse('basins', 'an object of names and lists of states, such as { trap: [1, 2] }', basins);

  const owners = new Map<number, string>();
  const reduced: Edge[] = [];
  for (const [name, list] of Object.entries(basins)) {
    const members = checkList(`the basin ${show(name)}`, list, {}, 1, MAX_MEMBERS);
    for (const state of members) {
      checkInteger(`each state of the basin ${show(name)}`, state, 0, states - 1);
      if (owners.has(state))
        refuse(
          `each state of the basin ${show(name)}`,
          `listed once, and not in ${show(owners.get(state))} too`,
          state,
        );
      owners.set(state, name);
    }
    const basin = basinOf(graph, name, members, MAX_EDGES - reduced.length);
    (exact ? exactRates(basin) : equilibratedRates(basin, weights)).forEach((rates, i) => {
      basin.exits.forEach(({ to, position }, exit) => {
        const displacement = plus(position, basin.positions[i], -1);
        if (rates[exit] > 0)
          reduced.push({ from: members[i], to, rate: rates[exit], ...(axes > 0 && { displacement }) });
      });
    });
  }
  const all = [...edges.filter(({ from }) => !owners.has(from)), ...reduced];
  // Lists over the states must still fit, even if the last is now on no edge.
  const last = states - 1;
  return all.some(({ from, to }) => from === last || to === last)
    ? all
    : [...all, { ...edges[0], from: last, to: last, rate: 0 }];
}
