import { checkOptions, refuse } from '../../base/checks.js';
import { toSpec } from '../../base/spec.js';
import { discreteOnGraph } from '../graph/discrete.js';
import { uniformStates } from './discrete.js';
import { checkStrength, type FieldOptions, type Model, type ModelBase, pairEnergy } from './model.js';

/** Spins −1, 0 and 1, with energy −Σ s·s′ + anisotropy Σ s² − field Σ s. The default `anisotropy` is 0. */
export function blumeCapel(options: FieldOptions & { anisotropy?: number } = {}): Model {
  checkOptions('blume-capel', options, ['anisotropy', 'field']);
  const { anisotropy = 0, field = 0 } = options;
  const ownEnergy = checkStrength('anisotropy of blume-capel', anisotropy);
  const model: ModelBase = {
    ...pairEnergy('blume-capel', field),
    name: toSpec('blume-capel', { anisotropy, field }),
    structure: 'blume-capel',
    tunable: 'anisotropy or field',
    states: 3,
    components: 1,
    lowestValue: -1,
    toStored: (spins) =>
      Uint8Array.from(spins, (spin, site) =>
        spin === 1 || spin === 0 || spin === -1 ? spin + 1 : refuse(`spin ${site}`, '1, 0 or -1', spin),
      ),
    fromStored: (values) => new Int8Array(values).map((state) => state - 1),
    start: uniformStates(3, 2),
    ownTerm: 'density',
    onGraph: () => discreteOnGraph(model, { pairs: 'product', alignment: [-1, 0, 1], own: [1, 0, 1], ownEnergy }),
  };
  return model;
}
