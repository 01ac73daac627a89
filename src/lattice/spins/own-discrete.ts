// A user's discrete model. Its name holds its tables, so flags, jobs and snapshots need nothing else.
import { checkOptions, refuse } from '../../base/checks.js';
import { toSpec } from '../../base/spec.js';
import { discreteOnGraph } from '../graph/discrete.js';
import { discreteSpins, planeVectors, uniformStates } from './discrete.js';
import { checkStrength, type FieldOptions, type Model, type ModelBase, pairEnergy } from './model.js';

/** Options of {@link discreteModel}. */
export interface DiscreteModelOptions extends FieldOptions {
  /** The energy of a bond between each two of 2 to 64 states, as a symmetric table or as its rows one after another. */
  pairs: readonly (readonly number[])[] | readonly number[];
  /** The energy of a site in each state. The default is 0. */
  sites?: readonly number[];
  /**
   * What each state adds to the magnetization; a field adds −field times that to the energy. Without them, the
   * magnetization and the field are those of `potts`.
   */
  values?: readonly number[];
}

const MAX_STATES = 64;

function checkNumbers(name: string, list: unknown, length: number): number[] {
  if (!Array.isArray(list) || list.length !== length)
    refuse(name, `a list of ${length} numbers, one for each state`, list);
  return Array.from(list, (value) => checkStrength(`each number in ${name}`, value));
}

function checkPairs(given: unknown): number[][] {
  const flat: unknown[] = Array.isArray(given) ? given.flat() : [];
  const states = Math.sqrt(flat.length);
  if (!Number.isInteger(states) || states < 2 || states > MAX_STATES)
    refuse('pairs of discrete', `a square table for 2 to ${MAX_STATES} states`, given);
  const rowOf = (a: number): unknown =>
    flat.length > (given as []).length ? (given as [])[a] : flat.slice(a * states, (a + 1) * states);
  const table = Array.from({ length: states }, (_, a) => checkNumbers(`row ${a} of pairs`, rowOf(a), states));
  table.forEach((row, a) =>
    row.forEach((energy, b) => {
      if (energy !== table[b][a])
        refuse(`pairs[${b}][${a}]`, `${energy}, as pairs[${a}][${b}] is, since a bond has no direction`, table[b][a]);
    }),
  );
  return table;
}

/** Spins with the states 0, 1, 2, …, whose energies are tables. A cold start takes the uniform state of least energy. */
export function discreteModel(options: DiscreteModelOptions): Model {
  checkOptions('discrete', options, ['pairs', 'sites', 'values', 'field']);
  const { field = 0 } = options;
  const pairs = checkPairs(options.pairs);
  const states = pairs.length;
  const sites = checkNumbers('sites of discrete', options.sites ?? pairs.map(() => 0), states);
  const values = options.values === undefined ? undefined : checkNumbers('values of discrete', options.values, states);
  const vectors = values ? undefined : planeVectors(states);
  const alignment = values ?? sites.map((_, state) => Number(state === 0));
  const ownEnergy = Math.max(...sites.map(Math.abs));
  const tables = { pairs: pairs.flat(), sites: ownEnergy > 0 ? sites : undefined, values };
  const model: ModelBase = {
    ...pairEnergy('discrete', field),
    name: toSpec('discrete', { ...tables, field }),
    structure: toSpec('discrete', tables),
    tunable: 'field',
    states,
    components: values ? 1 : 2,
    asymmetric: true,
    toStored: discreteSpins(states).toStored,
    start(spins, words, couplings, geometry) {
      const energies = sites.map(
        (own, state) => geometry.bondsPerSite * pairs[state][state] + own - field * alignment[state],
      );
      uniformStates(states, energies.indexOf(Math.min(...energies)))(spins, words, couplings, geometry);
    },
    directions: vectors ?? alignment.map((value) => [value]),
    onGraph: () =>
      discreteOnGraph(model, {
        pairs: pairs.map((row) => row.map((energy) => -energy)),
        alignment,
        vectors,
        ...(ownEnergy > 0 && { own: sites.map((energy) => energy / ownEnergy), ownEnergy }),
      }),
  };
  return model;
}
