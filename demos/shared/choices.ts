// Settings that several pages have.
import { listGenerators } from 'montegpu';
import { choice, type Field, powerOfTwo } from '../shell/fields.js';

/** Its value is a name for `parseGenerator`. */
export function generator(initial = 'philox', label = 'Generator'): Field<string> {
  return choice(label, Object.fromEntries(listGenerators().map(({ name }) => [name, name])), initial);
}

export const side = (initial: number): Field<number> =>
  powerOfTwo('Size', [4, 11], initial, (value) => `${value} × ${value}`);

export const UPDATES = {
  metropolis: 'Metropolis',
  'heat-bath': 'Heat bath',
  'swendsen-wang': 'Swendsen–Wang',
  wolff: 'Wolff',
};
