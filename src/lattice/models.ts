import { checkOptions, refuse } from '../base/checks.js';
import { fromSpec, toSpec } from '../base/spec.js';

/** What lives on the sites, and its energy. */
export interface Model {
  /** Its name with all parameters, as `parseModel` and the command line take it. */
  readonly name: string;
}

/** Spins ±1 with energy −Σ s·s′ over bonds. Only `field: 0` and `coupling: 1` are available. */
export function ising(options: { field?: number; coupling?: number } = {}): Model {
  checkOptions('ising', options, ['field', 'coupling']);
  const { field = 0, coupling = 1 } = options;
  if (field !== 0) refuse('field of ising', '0', field);
  if (coupling !== 1) refuse('coupling of ising', '1', coupling);
  return { name: toSpec('ising', { field, coupling }) };
}

/** The model that a name such as `ising` stands for. */
export function parseModel(name: string): Model {
  return fromSpec('model', { ising }, name);
}
