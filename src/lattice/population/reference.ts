// Where an annealing begins: at beta 0, where the sites are independent, or for a real field at the smallest beta.
import { sourceFor } from '../geometry/disorder.js';
import type { LatticeDesign } from '../settings.js';
import type { ModelBase } from '../spins/model.js';

export const isField = (model: ModelBase): boolean => model.couplings(1, 1).square !== undefined;

/** The logarithm of the weight that an up spin has at beta 0, beside a down one. Only a lattice gas has any. */
export const logActivityOf = (model: ModelBase): number => (model.twoState ? 2 * model.couplings(0, 1).field : 0);

/** The buffer of spins in equilibrium at beta 0, unless a hot start is that already. */
export function independentSites({ model, geometry, storage, settings }: LatticeDesign): Uint32Array | undefined {
  const logActivity = logActivityOf(model);
  if (logActivity === 0) return undefined;
  const next = sourceFor(`particles:${settings.firstStream}:${settings.seed}`);
  const threshold = 2 ** 32 / (1 + Math.exp(-logActivity));
  const bit = (): number => Number(next() < threshold);
  function word(): number {
    let bits = 0;
    for (let i = 0; i < 32; i++) bits = 2 * bits + bit();
    return bits;
  }
  const values = new Uint8Array(geometry.sites);
  return storage.firstWords(() => values.map(bit), word);
}

/** The area of the unit sphere, by the components of a vector. */
const AREAS = [NaN, NaN, 2 * Math.PI, 4 * Math.PI, 2 * Math.PI ** 2];

/** A Gaussian field is a product of normal laws, one for each wave. */
function gaussianLogPartition({ couplings: [{ bond, field, square = 0 }], geometry }: LatticeDesign): number {
  const { sites, frame } = geometry;
  const waves = frame.size.map((side) =>
    Array.from({ length: side }, (_, k) => 4 * Math.sin((Math.PI * k) / side) ** 2),
  );
  const sumFrom = (axis: number, stiffness: number): number =>
    axis === waves.length
      ? Math.log((2 * Math.PI) / stiffness) / 2
      : waves[axis].reduce((sum, wave) => sum + sumFrom(axis + 1, stiffness + bond * wave), 0);
  return sumFrom(0, 2 * square) + (sites * field ** 2) / (4 * square);
}

/** ln Z of a sample at the beta of the design, where the annealing begins. For a real field only the periodic Gaussian's is known. */
export function firstLogPartition(design: LatticeDesign, sample: number): number | undefined {
  const { model, geometry, couplings, settings, storage } = design;
  if (isField(model))
    return couplings[0].quartic || storage.kind === 'graph' ? undefined : gaussianLogPartition(design);
  const vacant = settings.siteDilution ? design.asGraph().graph(sample).vacant : undefined;
  const spins = geometry.sites - (vacant?.reduce((a, b) => a + b) ?? 0);
  if (model.twoState) return spins * Math.log1p(Math.exp(logActivityOf(model)));
  return spins * Math.log(model.states || AREAS[model.components]);
}
