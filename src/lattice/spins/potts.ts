import { checkInteger, checkOptions } from '../../base/checks.js';
import { toSpec } from '../../base/spec.js';
import { discreteOnGraph } from '../graph/discrete.js';
import { discreteSpins, discreteSums, planeVectors, uniformStates } from './discrete.js';
import { type FieldOptions, type Model, pairEnergy, type SpinModel } from './model.js';

/** Spins with `q` states (2 to 256; the default is 3). Energy is −1 for each equal pair, and −field for each spin in state 0. */
export function potts(options: FieldOptions & { q?: number } = {}): Model {
  checkOptions('potts', options, ['q', 'field']);
  const { q = 3, field = 0 } = options;
  const directions = planeVectors(checkInteger('q of potts', q, 2, 256));
  const model: SpinModel = {
    ...pairEnergy('potts', field),
    ...discreteSpins(q),
    name: toSpec('potts', { q, field }),
    structure: toSpec('potts', { q }),
    components: 2,
    start: uniformStates(q, 0),
    clusters: {
      gap: 1,
      improvedRefusal: (couplings) =>
        couplings.some(({ field }) => field < 0)
          ? 'the improved estimator needs all pinned spins in one state, and a negative field pins them in any but 0'
          : undefined,
    },
    sums: (plan) => discreteSums(plan, q),
    directions,
    onGraph: () =>
      discreteOnGraph(model, {
        pairs: 'equal',
        alignment: directions.map((_, state) => Number(state === 0)),
        vectors: directions,
      }),
  };
  return model;
}
