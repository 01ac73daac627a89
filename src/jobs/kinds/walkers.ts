// A task is one call of `simulateWalkers`, after `reduceBasins`.
import { checkInteger, refuse } from '../../base/checks.js';
import { choiceOption, integerOption, listOption, numberOption, valuesOf } from '../../base/options.js';
import { checkList } from '../../distributions/ranges.js';
import { reduceBasins } from '../../kinetic/basins.js';
import { checkStateGraph, type Edge, totalRate } from '../../kinetic/graph.js';
import { simulateWalkers, WALKER_TABLE, walkerModel, type WalkerOptions } from '../../kinetic/walkers.js';
import { defineKind } from '../kind.js';
import { kineticOutcome, kineticPlan } from './outcomes.js';

const OWN_TABLE = {
  edges: listOption(
    'list',
    listOption(
      'list',
      numberOption('each edge: from, to, its rate, and up to three whole displacements', { min: -32767 }),
    ),
  ),
  basins: listOption('list', listOption('list', integerOption('the states of each basin', 0))).optional(),
  reduction: choiceOption('how basins are left', ['exact', 'equilibrated']).or('exact'),
  start: integerOption('the state in which all walkers begin', 0).or(0),
  weights: listOption(
    'list',
    numberOption('instead of start: the weight of each state at time 0', { min: 0 }),
  ).optional(),
  occupations: listOption('series', integerOption('the states whose share of the walkers is reported', 0)).optional(),
};

const listsOf = (name: string, lists: unknown, min: number, max: number): number[][] =>
  Array.isArray(lists)
    ? lists.map((list, i) => checkList(`item ${i} of ${name}`, list, {}, min, max))
    : refuse(name, 'a list of lists', lists);

/** The settings with their defaults, and the options that they make. */
function readSettings(settings: WalkerOptions): { own: object; options: WalkerOptions } {
  const {
    edges: rows,
    basins: lists = [],
    reduction,
    start,
    weights,
    occupations = [],
  } = valuesOf(OWN_TABLE, settings);
  const rest = Object.fromEntries(Object.entries(settings).filter(([key]) => !(key in OWN_TABLE))) as WalkerOptions;
  const given = listsOf('edges', rows, 3, 6).map(([from, to, rate, ...displacement]): Edge => ({
    from,
    to,
    rate,
    displacement,
  }));
  const { states } = checkStateGraph(given);
  const basins = Object.fromEntries(
    listsOf('basins', lists, 1, states).map((members) => [members.join(', '), members]),
  );

  const edges = reduceBasins(given, { basins, method: reduction });
  const watched = checkList('occupations', occupations, {}, 0, 256).map((state) =>
    checkInteger('each of occupations', state, 0, states - 1),
  );
  const observables = Object.fromEntries(
    watched.map((state) => [`state${state}`, new Float64Array(states).fill(1, state, state + 1)]),
  );
  if (weights !== undefined && start !== 0) refuse('start', 'left out when weights are given', start);
  return {
    own: {
      edges: rows,
      basins: lists,
      reduction,
      ...(weights === undefined ? { start } : { weights }),
      occupations: watched,
    },
    options: {
      ...rest,
      edges,
      observables,
      start: (weights ?? start) as WalkerOptions['start'],
    },
  };
}

export const walkers = defineKind<WalkerOptions>({
  table: { ...WALKER_TABLE, ...OWN_TABLE },
  released: ['edges', 'basins', 'reduction', 'unit', 'start', 'weights', 'occupations', 'replicas', 'series', 'times'],
  axis: 'time',

  plan(given) {
    const { own, options } = readSettings(given);
    const model = walkerModel(options);
    const { unit, times } = model.inputs;
    const events = (totalRate(options.edges) / checkStateGraph(options.edges).states) * times[times.length - 1];
    return kineticPlan(given, model, { ...own, unit, times }, events);
  },

  run: async (device, given) => kineticOutcome(await simulateWalkers(device, readSettings(given).options)),
});
