import { checkNumber, checkOptions } from '../../base/checks.js';
import { toSpec } from '../../base/spec.js';
import { vectorsOnGraph } from '../graph/vectors.js';
import { checkStrength, type FieldOptions, type Model, type ModelBase } from './model.js';
import { vectorSpins } from './vectors.js';

/** Options of {@link xxz}. */
export interface XxzOptions extends FieldOptions {
  /** The factor on the product of the z components, from −1000 to 1000. The default is 1. */
  delta?: number;
  /** The single-ion anisotropy. Above 0 it favours the plane, and below 0 the z axis. The default is 0. */
  anisotropy?: number;
}

/** Unit vectors in space, with energy −Σ (x x′ + y y′ + delta z z′) + anisotropy Σ z² − field Σ z. */
export function xxz(options: XxzOptions = {}): Model {
  checkOptions('xxz', options, ['delta', 'anisotropy', 'field']);
  const { delta = 1, anisotropy = 0, field = 0 } = options;
  checkNumber('delta of xxz', delta, { min: -1000, max: 1000 });
  const ownEnergy = checkStrength('anisotropy of xxz', anisotropy);
  const easyPlane = field === 0 && delta - anisotropy / 2 < 1;
  const model: ModelBase = {
    ...vectorSpins('xxz', 3, field, easyPlane ? 0 : 2),
    name: toSpec('xxz', { delta, anisotropy, field }),
    structure: toSpec('xxz', { delta }),
    tunable: 'anisotropy or field',
    defaultUpdate: 'metropolis+over-relaxation',
    turnsFreely: () => true,
    ownTerm: 'zSquared',
    onGraph: () => vectorsOnGraph(model, { delta, ownEnergy }),
  };
  return model;
}
