// Spins as users see them, and as the storages keep them.
import { refuse } from '../base/checks.js';
import { LARGEST_VALUE } from './fields/scales.js';
import type { Model } from './models.js';

/**
 * One replica, with x running fastest: ±1 for Ising (`Int8Array`), 0 or 1 for the lattice gas and the state for Potts
 * (`Uint8Array`), φ for a real field, and the two or three components of each site in turn for XY and Heisenberg
 * (`Float32Array`).
 */
export type Spins = Int8Array | Uint8Array | Float32Array;

/** How far from 1 the length of a vector may be; it is then normalized. */
const LENGTH_TOLERANCE = 1e-3;

export function fromStored(model: Model, values: Uint8Array | Float32Array): Spins {
  return model.family === 'ising' ? new Int8Array(values).map((up) => 2 * up - 1) : values;
}

function unitVectors(spins: ArrayLike<number>, components: number): Float32Array {
  const values = new Float32Array(spins.length);
  for (let at = 0; at < spins.length; at += components) {
    const vector = Array.from({ length: components }, (_, i) => spins[at + i]);
    const length = Math.hypot(...vector);
    if (!(Math.abs(length - 1) <= LENGTH_TOLERANCE)) refuse(`spin ${at / components}`, 'a vector of length 1', vector);
    // What `read` gave goes back bit for bit.
    values.set(Math.abs(length - 1) < 1e-6 ? vector : vector.map((value) => value / length), at);
  }
  return values;
}

function realValues(spins: ArrayLike<number>): Float32Array {
  return Float32Array.from(spins, (value, site) =>
    typeof value === 'number' && Math.abs(value) <= LARGEST_VALUE
      ? value
      : refuse(`spin ${site}`, `a number from ${-LARGEST_VALUE} to ${LARGEST_VALUE}`, value),
  );
}

export function toStored(model: Model, sites: number, spins: ArrayLike<number>): Uint8Array | Float32Array {
  const { kind, family, states, components } = model;
  const count = kind === 'vector' ? sites * components : sites;
  if (spins?.length !== count) refuse('the length of spins', String(count), spins?.length);
  if (kind === 'vector') return unitVectors(spins, components);
  if (kind === 'scalar') return realValues(spins);
  const values = new Uint8Array(sites);
  for (let site = 0; site < sites; site++) {
    const spin = spins[site];
    if (family === 'ising' ? spin !== 1 && spin !== -1 : !(Number.isInteger(spin) && spin >= 0 && spin < states))
      refuse(`spin ${site}`, family === 'ising' ? '1 or -1' : `an integer from 0 to ${states - 1}`, spin);
    values[site] = Math.max(0, spin);
  }
  return values;
}
