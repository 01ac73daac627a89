// The local updates by name. Each checks its parameters here, and takes its rule from the model.
import { checkBoolean, checkChoice, checkNumber, checkOptions, refuse } from '../../base/checks.js';
import { type Registry, type SpecValue, toSpec, withoutOptions } from '../../base/spec.js';
import { FILTERS, NO_FAR_BONDS, THINNING } from '../long-range/filters.js';
import type { LocalOptions } from '../spins/model.js';
import type { UpdateMethod } from '../update.js';

/** Within the range that Ismailzadeh and Niry (2025) found best near the transition of the dipoles. */
const USUAL_BOX = 8;

export const GRID_ONLY = 'it needs a built-in model on the periodic hypercubic lattice';

type FilterName = keyof typeof FILTERS;
type BoxOptions = { box?: number; thinning?: boolean; filter?: FilterName };

/** `lacking` says why a model may have no such update. */
function local(
  name: string,
  lacking: string,
  parameters?: Record<string, SpecValue | undefined>,
  options: LocalOptions = {},
): UpdateMethod {
  return {
    name: toSpec(name, parameters),
    on: (plan) => plan.model.updates[name]?.(plan, options) ?? plan.model.unsupported ?? lacking,
    onGraph: (plan) =>
      plan.model.updates[name]?.(plan, options) ??
      plan.model.unsupported ??
      (name === 'over-relaxation' ? lacking : GRID_ONLY),
  };
}

const checkerboard = (name: string) =>
  withoutOptions(() => ({ ...local(name, 'the model has no rule for it'), packable: true }));

function farBondsOf(
  owner: string,
  filter: FilterName,
  { box = USUAL_BOX, thinning = false }: BoxOptions,
  minBox: number,
) {
  const radius = checkNumber(`box of ${owner}`, box, { min: minBox });
  checkBoolean(`thinning of ${owner}`, thinning);
  if (thinning && filter !== 'clock') refuse(`filter of ${owner}`, 'clock, if thinning is true', filter);
  return { far: { radius, filter: thinning ? THINNING : FILTERS[filter] }, box, thinning: thinning || undefined };
}

const filtered =
  (name: FilterName) =>
  (options: BoxOptions): UpdateMethod => {
    checkOptions(name, options, name === 'clock' ? ['box', 'thinning'] : ['box']);
    const { far, ...parameters } = farBondsOf(name, name, options, 0);
    return local(name, NO_FAR_BONDS, parameters, { far });
  };

/** `omega` is Adler's parameter, for real fields. The others are for long-range models. */
function overRelaxation(options: BoxOptions & { omega?: number }): UpdateMethod {
  const name = 'over-relaxation';
  checkOptions(name, options, ['omega', 'box', 'filter', 'thinning']);
  const { omega, filter = 'clock' } = options;
  if (Object.keys(options).every((key) => key === 'omega')) {
    if (omega !== undefined) checkNumber(`omega of ${name}`, omega, { min: 0.001, max: 1.9999 });
    return local(
      name,
      'it turns spins about their local field, so it needs xy or heisenberg, another vector model, or a real field',
      { omega },
      { omega },
    );
  }
  if (omega !== undefined) refuse(`omega of ${name}`, 'left out with a box, since it is for real fields', omega);
  checkChoice(`filter of ${name}`, filter, Object.keys(FILTERS));
  const { far, box, thinning } = farBondsOf(name, filter, options, 1);
  return local(name, NO_FAR_BONDS, { box, filter, thinning }, { far });
}

function kawasaki(options: { density?: number }): UpdateMethod {
  checkOptions('kawasaki', options, ['density']);
  const { density } = options;
  if (density !== undefined) checkNumber('density of kawasaki', density, { min: 0, max: 1 });
  return local(
    'kawasaki',
    'exchanging continuous spins never changes their values; use heat-bath or metropolis',
    { density },
    { density },
  );
}

export const LOCAL_UPDATES: Registry<UpdateMethod> = {
  'heat-bath': checkerboard('heat-bath'),
  metropolis: checkerboard('metropolis'),
  'over-relaxation': overRelaxation,
  kawasaki,
  sequential: withoutOptions(() =>
    local('sequential', 'skipping is a remedy for discrete spins; use heat-bath or metropolis'),
  ),
  'insert-delete': withoutOptions(() => local('insert-delete', 'it moves particles, so it needs lattice-gas')),
  clock: filtered('clock'),
  'stochastic-cutoff': filtered('stochastic-cutoff'),
  tomita: filtered('tomita'),
};
