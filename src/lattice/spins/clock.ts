import { checkInteger, checkOptions } from '../../base/checks.js';
import { toSpec } from '../../base/spec.js';
import { discreteOnGraph } from '../graph/discrete.js';
import { discreteSpins, planeVectors, uniformStates } from './discrete.js';
import { type FieldOptions, type Model, type ModelBase, pairEnergy } from './model.js';

/** Plane vectors at `q` evenly spaced angles (2 to 256; the default is 6), with energy −Σ cos(θ − θ′) − field Σ cos θ. */
export function clock(options: FieldOptions & { q?: number } = {}): Model {
  checkOptions('clock', options, ['q', 'field']);
  const { q = 6, field = 0 } = options;
  const vectors = planeVectors(checkInteger('q of clock', q, 2, 256));
  // The shorter way round gives every equal angle the very same number, so that reflections keep the table.
  const cosine = (steps: number): number => vectors[Math.min(Math.abs(steps), q - Math.abs(steps))][0];
  const model: ModelBase = {
    ...pairEnergy('clock', field),
    name: toSpec('clock', { q, field }),
    structure: toSpec('clock', { q }),
    states: q,
    components: 2,
    toStored: discreteSpins(q).toStored,
    start: uniformStates(q, 0),
    directions: vectors,
    onGraph: () =>
      discreteOnGraph(model, {
        pairs: vectors.map((_, a) => vectors.map((_, b) => cosine(a - b))),
        alignment: vectors.map((_, state) => cosine(state)),
        vectors,
      }),
  };
  return model;
}
