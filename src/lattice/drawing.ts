import { constants, using, type WgslModule } from '../gpu/link.js';
import type { AnyPlan } from './spins/model.js';

/** Declares `lattice_spin` and `lattice_site_spin` over `lattice_words`. Every name in it has a prefix. */
export function drawingModule({ storage, model }: AnyPlan): WgslModule {
  const values = { ...storage.constants, DOWN: `f32(${model.lowestValue ?? 0})` };
  return using(
    storage.drawing,
    constants(Object.fromEntries(Object.entries(values).map(([name, value]) => [`LATTICE_${name}`, value]))),
  );
}
