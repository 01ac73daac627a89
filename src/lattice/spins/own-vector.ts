import { checkInteger, checkOptions } from '../../base/checks.js';
import { toSpec } from '../../base/spec.js';
import { ownVectorsOnGraph } from '../graph/vectors.js';
import type { FieldOptions, Model, ModelBase } from './model.js';
import { vectorSpins } from './vectors.js';

/**
 * Unit vectors of 2 to 4 `components` (the default is 3), whose energies the option `code` gives in WGSL: with three,
 * `fn pair_energy(a: vec3f, b: vec3f) -> f32`, and if there is one, `fn site_energy(s: vec3f) -> f32`. `a` is the spin at
 * the `from` of a bond. A field adds −field Σ s.x.
 */
export function vectorModel(options: FieldOptions & { components?: number } = {}): Model {
  checkOptions('vector', options, ['components', 'field']);
  const { components = 3, field = 0 } = options;
  const model: ModelBase = {
    ...vectorSpins('vector', checkInteger('components of vector', components, 2, 4), field),
    name: toSpec('vector', { components, field }),
    structure: toSpec('vector', { components }),
    tunable: 'field',
    defaultUpdate: 'metropolis',
    asymmetric: true,
    takesCode: true,
    onGraph: (code) =>
      code ? ownVectorsOnGraph(model, code.energies) : 'it needs the option code, with its pair_energy in WGSL',
  };
  return model;
}
