// A real number at each site: the Gaussian and φ⁴ fields.
import embedding from '../../../shaders/lattice/fields/embedding.wgsl';
import fieldSums from '../../../shaders/lattice/fields/measure.wgsl';
import metropolis from '../../../shaders/lattice/fields/metropolis.wgsl';
import overRelaxation from '../../../shaders/lattice/fields/over-relaxation.wgsl';
import quarticBath from '../../../shaders/lattice/fields/quartic-bath.wgsl';
import scalarLevels from '../../../shaders/lattice/fields/scalar-levels.wgsl';
import values from '../../../shaders/lattice/fields/values.wgsl';
import wholeVectors from '../../../shaders/lattice/fields/whole-vectors.wgsl';
import { checkNumber, checkOptions, refuse } from '../../base/checks.js';
import { toSpec } from '../../base/spec.js';
import { constants, using, type WgslModule } from '../../gpu/link.js';
import { calc } from '../../runner/expression.js';
import {
  actionWords,
  checkScales,
  extentOf,
  FIELD_SCALE,
  LARGEST_VALUE,
  largestTerm,
  siteDeviation,
  startField,
} from '../fields/scales.js';
import { realsOnGraph, USUAL_OMEGA } from '../graph/vectors.js';
import { colourSweep } from '../local/checkerboard.js';
import { type LocalSweep, localUpdate } from '../local/lanes.js';
import { NO_FAR_BONDS } from '../long-range/filters.js';
import {
  checkStrength,
  type Couplings,
  type FieldOptions,
  type GridSums,
  MAX_STRENGTH,
  type Model,
  pairEnergy,
  type Plan,
  type SpinModel,
} from './model.js';

/** The φ⁴ heat bath rejects at most this many times. */
const TRIES = 16;
/** The reach of a Metropolis step in standard deviations, at which about half are accepted. */
const REACH = 3;
const ONLY_SIGNS = 'it changes only the signs of a real field';

function fieldSweep(plan: Plan, rule: WgslModule, draws: number, tuning: (at: Couplings) => number): LocalSweep {
  const { size, sites, bipartite } = plan.geometry;
  const items = Math.ceil((Math.ceil(size[0] / 2) * sites) / size[0] / 4);
  const module = bipartite && size[0] % 8 === 0 ? using(rule, wholeVectors) : rule;
  return colourSweep(plan, items, { module, table: (at) => actionWords(at, tuning(at)) }, draws);
}

/** The ω at which a Gaussian field's slowest mode decays fastest, as for successive over-relaxation (Young 1954). */
function bestOmega({ bond, square = 0 }: Couplings, dimension: number): number {
  const jacobi = 1 / (1 + square / (dimension * bond));
  return 2 / (1 + Math.sqrt(1 - jacobi ** 2));
}

function sumsOf({ geometry }: Plan): GridSums {
  const limit = largestTerm(geometry);
  return {
    module: using(fieldSums, constants({ LARGEST_ITEM: 4 * limit })),
    loops: Math.ceil(geometry.sites / 4),
    layout: { SUMS: 6, SUM_WORDS: 2, SCALE: FIELD_SCALE },
    unit: FIELD_SCALE,
    own: (sum) => [calc.quotient(sum(4), geometry.sites * FIELD_SCALE)],
    overflow: {
      sum: 5,
      problem: `the field is too large to measure: φ² and the energy must stay below ${limit} a site`,
    },
  };
}

function realField(owner: string, parameters: { mass2: number; lambda?: number; field: number }): SpinModel {
  const { mass2, lambda = 0, field } = parameters;
  const { couplings, energy } = pairEnergy(owner, field);
  const quartic = lambda > 0;
  const configured = (module: WgslModule): WgslModule => using(module, constants({ QUARTIC: quartic, TRIES }));
  const adlerSweep = (plan: Plan, omega?: number): LocalSweep =>
    fieldSweep(
      plan,
      configured(overRelaxation),
      quartic ? 2 : 1,
      (at) => omega ?? (quartic ? USUAL_OMEGA : bestOmega(at, plan.geometry.dimension)),
    );
  const bathSweep = (plan: Plan): LocalSweep =>
    quartic ? fieldSweep(plan, configured(quarticBath), 2 * TRIES, () => 0) : adlerSweep(plan, 1);
  const model: SpinModel = {
    name: toSpec(owner, parameters),
    structure: owner,
    tunable: 'parameters',
    couplings: (beta, bonds) => ({ ...couplings(beta, bonds), square: (beta * mass2) / 2, quartic: beta * lambda }),
    energy,
    check: checkScales,
    states: 0,
    components: 1,
    module: values,
    toStored: (spins) =>
      Float32Array.from(spins, (value, site) =>
        typeof value === 'number' && Math.abs(value) <= LARGEST_VALUE
          ? value
          : refuse(`spin ${site}`, `a number from ${-LARGEST_VALUE} to ${LARGEST_VALUE}`, value),
      ),
    start: startField,
    updates: {
      'heat-bath': (plan) => localUpdate(plan, bathSweep(plan)),
      metropolis: (plan) =>
        localUpdate(
          plan,
          fieldSweep(plan, configured(metropolis), 2, (at) => REACH * siteDeviation(at, plan.geometry.bondsPerSite)),
        ),
      'over-relaxation': (plan, { omega, far }) => (far ? NO_FAR_BONDS : localUpdate(plan, adlerSweep(plan, omega))),
    },
    clusters: {
      embedding,
      insufficiency: (name) => `${ONLY_SIGNS}; add another update, as in heat-bath+${name}`,
      improvedRefusal: () => 'the improved estimator adds up spins of length at most 1',
    },
    multigrid: (plan) => ({
      module: configured(scalarLevels),
      words: quartic ? 4 : 2,
      itemSites: 4,
      draws: quartic ? 2 : 1,
      bath: bathSweep(plan),
    }),
    // This covers the share of the external field too.
    maxPairs: (plan) => Math.max(...plan.couplings.map((at) => extentOf(at, plan.geometry).energy)),
    sums: sumsOf,
    potential: [mass2 / 2, lambda],
    ownMeasurements: ['fieldSquared'],
    observables: (inField) => ({
      ...(inField && { magnetization: (means) => means.magnetization }),
      fieldSquared: (means) => means.fieldSquared,
    }),
    onGraph: () => realsOnGraph(model, mass2, lambda, ONLY_SIGNS),
  };
  return model;
}

/** Below this, the term that confines a field is lost in the rounding of the others. */
const MIN_STRENGTH = 1e-8;

/** A real number φ at each site, with energy Σ (φ − φ′)² / 2 + Σ (mass2 φ² / 2 − field φ). The default `mass2` is 0.1. */
export function gaussian(options: FieldOptions & { mass2?: number } = {}): Model {
  checkOptions('gaussian', options, ['mass2', 'field']);
  const { mass2 = 0.1, field = 0 } = options;
  if (typeof mass2 === 'number' && mass2 <= 0)
    refuse('mass2 of gaussian', 'above 0, since nothing else holds the mean of a field on a torus', mass2);
  return realField('gaussian', {
    mass2: checkNumber('mass2 of gaussian', mass2, { min: MIN_STRENGTH, max: MAX_STRENGTH }),
    field,
  });
}

/** The energy of {@link gaussian}, plus `lambda` Σ φ⁴. Here `mass2` may have either sign. */
export function phi4(options: FieldOptions & { mass2: number; lambda: number }): Model {
  checkOptions('phi4', options, ['mass2', 'lambda', 'field']);
  const { field = 0 } = options;
  const mass2 = checkStrength('mass2 of phi4', options.mass2);
  const lambda = checkNumber('lambda of phi4', options.lambda, { min: MIN_STRENGTH, max: MAX_STRENGTH });
  return realField('phi4', { mass2, lambda, field });
}
