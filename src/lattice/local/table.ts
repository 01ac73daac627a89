// The local updates by name, with what each is valid for.
import { checkNumber, checkOptions } from '../../base/checks.js';
import { type Registry, toSpec, withoutOptions } from '../../base/spec.js';
import type { Plan, UpdateMethod } from '../update.js';
import { heatBathSweep, metropolisSweep, overRelaxationSweep } from './checkerboard.js';
import { compositionFor, kawasakiSweep } from './kawasaki.js';
import { type LocalSweep, LocalUpdater } from './lanes.js';
import { insertDeleteSweep, sequentialSweep } from './serial.js';

function local(name: string, sweepFor: (plan: Plan) => LocalSweep, particulars: Partial<UpdateMethod>): UpdateMethod {
  return {
    name,
    storages: ['plain'],
    refusal: () => undefined,
    streams: (plan) => sweepFor(plan).lanes * plan.storage.groups,
    open: (context) => new LocalUpdater(context, sweepFor(context)),
    ...particulars,
  };
}

const discreteOnly =
  (reason: string) =>
  ({ model }: Plan): string | undefined =>
    model.kind === 'vector' ? `${reason}; use heat-bath or metropolis` : undefined;

const heatBath = (): UpdateMethod => local('heat-bath', heatBathSweep, { storages: ['packed', 'plain'] });

const metropolis = (): UpdateMethod => local('metropolis', metropolisSweep, { storages: ['packed', 'plain'] });

const overRelaxation = (): UpdateMethod =>
  local('over-relaxation', overRelaxationSweep, {
    refusal: ({ model }) =>
      model.kind === 'vector' ? undefined : 'it turns spins about their local field, so it needs xy or heisenberg',
    insufficiency: () => 'it never changes the energy; add another update, as in heat-bath+over-relaxation',
  });

const sequential = (): UpdateMethod =>
  local('sequential', sequentialSweep, { refusal: discreteOnly('skipping is a remedy for discrete spins') });

const insertDelete = (): UpdateMethod =>
  local('insert-delete', insertDeleteSweep, {
    refusal: ({ model }) =>
      model.family === 'lattice-gas' ? undefined : 'it moves particles, so it needs lattice-gas',
  });

function kawasaki(options: { density?: number }): UpdateMethod {
  checkOptions('kawasaki', options, ['density']);
  const { density } = options;
  if (density !== undefined) checkNumber('density of kawasaki', density, { least: 0, most: 1 });
  return local(toSpec('kawasaki', { density }), kawasakiSweep, {
    refusal: discreteOnly('exchanging vectors never changes their directions'),
    composition: (plan) => compositionFor(plan, density),
  });
}

export const LOCAL_UPDATES: Registry<UpdateMethod> = {
  'heat-bath': withoutOptions(heatBath),
  metropolis: withoutOptions(metropolis),
  'over-relaxation': withoutOptions(overRelaxation),
  kawasaki,
  sequential: withoutOptions(sequential),
  'insert-delete': withoutOptions(insertDelete),
};
