// A task is one call of `simulateReactions`. Counts and rates are lists of their own, so that a scan can vary them alone.
import { refuse } from '../../base/checks.js';
import { checkNames } from '../../chains/user-code.js';
import { checkList } from '../../distributions/ranges.js';
import { reactionModel, type ReactionOptions, simulateReactions } from '../../kinetic/reactions.js';
import { listOf, named, oneOrMore, real, whole } from '../fields.js';
import type { Kind, Settings } from '../kind.js';
import { asOptions, kineticOutcome, kineticPlan, replicaFields, TIMES } from './replicated.js';

/** Each names a file, also where case is ignored. */
function checkSpecies(species: unknown): string[] {
  const names = checkNames('species', species);
  const folded = names.map((name) => name.toLowerCase());
  const bad = names.find((name, i) => name.includes('_') || folded.indexOf(folded[i]) < i);
  return bad
    ? refuse('each of species', 'letters and digits that differ from the others in more than case', bad)
    : names;
}

function optionsOf({ species, counts, equations, rates, ...rest }: Settings): ReactionOptions {
  const names = checkSpecies(species);
  if (!Array.isArray(equations)) refuse('equations', 'a list', equations);
  const first = checkList('counts, one for each of species,', counts, {}, names.length, names.length);
  const constants = checkList('rates, one for each of equations,', rates, {}, equations.length, equations.length);
  return {
    ...asOptions<ReactionOptions>(rest),
    species: Object.fromEntries(names.map((name, i) => [name, first[i]])),
    reactions: equations.map((equation, i) => ({ equation, rate: constants[i] })),
  };
}

export const reactions: Kind = {
  fields: {
    species: listOf(named('The name of a species.', (name) => checkSpecies([name]))),
    equations: listOf(named('Such as A + B -> 2 C. A side may be empty.', String)),
    counts: oneOrMore(whole('The count of each species at time 0.', 0)),
    rates: oneOrMore(real('The rate of each equation, for one set of its reactants.', 0)),
    ...replicaFields(4096),
    times: TIMES,
  },
  required: ['species', 'equations', 'counts', 'rates', 'times'],
  axis: 'time',

  plan(given) {
    const model = reactionModel(optionsOf(given));
    const { species, reactions, times } = model.inputs;
    const [counts, rates] = [Object.values(species), reactions.map(({ rate }) => Number(rate))];
    const own = { species: Object.keys(species), equations: given.equations, counts, rates, times };
    const events = rates.reduce((sum, rate) => sum + rate) * Math.max(1, ...counts) * times[times.length - 1];
    return kineticPlan(given, model, own, events);
  },

  async run(device, settings, options) {
    return kineticOutcome(await simulateReactions(device, { ...optionsOf(settings), ...options }));
  },
};
