// A task is one call of `simulateReactions`. Counts and rates are lists of their own, so that a scan can vary them alone.
import { refuse } from '../../base/checks.js';
import { integerOption, listOption, numberOption, specOption } from '../../base/options.js';
import { checkList } from '../../distributions/ranges.js';
import { isReversible } from '../../kinetic/network.js';
import { reactionModel, type ReactionOptions, simulateReactions } from '../../kinetic/reactions.js';
import { TIMES } from '../../kinetic/timeline.js';
import { KINETIC_TABLE } from '../../kinetic/trajectories.js';
import { checkNames } from '../../runner/options.js';
import { defineKind } from '../kind.js';
import { kineticOutcome, kineticPlan } from './outcomes.js';

/** Species name the files of their series, so they must also differ on a file system that ignores case. */
function checkSpecies(species: unknown): string[] {
  const names = checkNames('species', species);
  const folded = names.map((name) => name.toLowerCase());
  const bad = names.find((name, i) => name.includes('_') || folded.indexOf(folded[i]) < i);
  return bad
    ? refuse('each of species', 'letters and digits that differ from the others in more than case', bad)
    : names;
}

type ReactionSettings = Omit<ReactionOptions, 'species'> &
  Record<'species' | 'counts' | 'equations' | 'rates' | 'laws', unknown>;

function optionsOf({ species, counts, equations, rates, laws, ...rest }: ReactionSettings): ReactionOptions {
  const names = checkSpecies(species);
  if (!Array.isArray(equations)) refuse('equations', 'a list', equations);
  const first = checkList('counts, one for each of species,', counts, {}, names.length, names.length);
  const directions = equations.length + equations.filter(isReversible).length;
  const each = `one for each of equations${directions > equations.length ? ' and two for each with <->' : ''}`;
  const constants = checkList(`rates, ${each},`, rates, {}, directions, directions);
  if (laws !== undefined && !(Array.isArray(laws) && laws.length === equations.length))
    refuse('laws', `a list of ${equations.length}, one for each of equations`, laws);
  let next = 0;
  return {
    ...rest,
    species: Object.fromEntries(names.map((name, i) => [name, first[i]])),
    reactions: equations.map((equation, i) => ({
      equation,
      rate: constants[next++],
      ...(isReversible(equation) && { reverseRate: constants[next++] }),
      law: laws?.[i],
    })),
  };
}

export const reactions = defineKind<ReactionSettings>({
  table: {
    species: listOption(
      'list',
      specOption('the names of the species', (name) => checkSpecies([name])),
    ),
    equations: listOption('list', specOption('such as A + B -> 2 C or A <-> B; a side may be empty, or 0')),
    counts: listOption('series', integerOption('the count of each species at time 0', 0)),
    rates: listOption(
      'series',
      numberOption('the rate of each equation, for one set of its reactants; two for one with <->', { min: 0 }),
    ),
    laws: listOption(
      'list',
      specOption('the law of each equation: mass-action, michaelis-menten:km=20 or hill:k=20,n=2,repressor=B'),
    ).optional(),
    times: TIMES,
    ...KINETIC_TABLE,
  },
  released: ['species', 'equations', 'counts', 'rates', 'replicas', 'series', 'times'],
  axis: 'time',

  plan(given) {
    const model = reactionModel(optionsOf(given));
    const { species, reactions, times } = model.inputs;
    const counts = Object.values(species);
    const rates = reactions.flatMap(({ rate, reverseRate = [] }) => [rate, reverseRate].flat()).map(Number);
    const own = { species: Object.keys(species), equations: given.equations, counts, rates, times };
    const events = rates.reduce((sum, rate) => sum + rate) * Math.max(1, ...counts) * times[times.length - 1];
    return kineticPlan(given, model, own, events);
  },

  run: async (device, options) => kineticOutcome(await simulateReactions(device, optionsOf(options))),
});
