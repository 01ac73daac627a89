// What the host draws before a run: the first state, and the signs of disordered bonds. Both come from Philox under keys
// of their own, whichever generator drives the run.
import { sourceFor, type WordSource } from './geometry/disorder.js';
import type { Grid } from './geometry/grid.js';
import type { AnyPlan, ModelBase, Plan, StoredSpins } from './spins/model.js';

/** The signs of the bonds, as `Grid.reversedBonds` gives them. */
export function reversedBonds({ geometry, model: { disorder } }: Plan<Grid, ModelBase>): Uint8Array {
  if (!disorder) return new Uint8Array(geometry.sites);
  const next = sourceFor(`bonds:${disorder.sample}`);
  return geometry.reversedBonds(() => next() < disorder.chance * 2 ** 32);
}

function shuffle(values: StoredSpins, next: WordSource): void {
  for (let i = values.length - 1; i > 0; i--) {
    const j = Math.floor((next() / 2 ** 32) * (i + 1));
    [values[i], values[j]] = [values[j], values[i]];
  }
}

/** The whole buffer of spins. `key` tells this run from every other. With a `composition`, a cold start is in slabs. */
export function firstState(plan: AnyPlan, start: 'hot' | 'cold', key: string, composition?: number[]): Uint32Array {
  const { storage, geometry, model } = plan;
  const next = start === 'hot' ? sourceFor(`start:${key}`) : undefined;
  let values: StoredSpins | undefined;
  return storage.firstWords((replica) => {
    if (!values) {
      const { sites } = geometry;
      values = model.states > 0 ? new Uint8Array(sites) : new Float32Array(sites * model.components);
      let end = 0;
      composition?.forEach((count, state) => values?.fill(state, end, (end += count)));
    }
    const couplings = plan.couplings[Math.floor(replica / geometry.replicasPerBeta)];
    if (!composition) model.start(values, next, couplings, geometry);
    else if (next) shuffle(values, next);
    return values;
  }, next);
}
