// Parallel tempering. The n-th replicas of all betas form a ladder, and a sweep offers every pair of neighbouring betas
// one exchange of states.
import decide from '../../shaders/lattice/tempering/decide.wgsl';
import exchange from '../../shaders/lattice/tempering/exchange.wgsl';
import { writeBuffer } from '../gpu/buffers.js';
import { spread } from '../gpu/dispatch.js';
import { compile } from '../gpu/kernel.js';
import { constants, using } from '../gpu/link.js';
import { calc } from '../runner/expression.js';
import { vec4u } from './geometry/grid.js';
import { threshold } from './local/chances.js';
import { weightTerms } from './moments.js';
import type { AnyPlan, Couplings, SumRules } from './spins/model.js';
import type { Context, Update, UpdateMethod, Updater } from './update.js';

/** For each beta but the last, and each sum in the weight: its coupling less that of the next beta. */
function steps(couplings: readonly Couplings[], rules: SumRules): number[][] {
  const logs = couplings.map((at) => weightTerms(rules).map(({ logWeight }) => logWeight(at)));
  return logs.slice(1).map((next, i) => next.map((log, term) => logs[i][term] - log));
}

/** `pairs` bounds the sum of the pairs at a site, and `others` its other terms of the energy. */
function refusal({ geometry, couplings }: AnyPlan, pairs: number, others = 0): string | undefined {
  if (couplings.length < 2) return 'it exchanges states between betas, so it needs at least two';
  const reach = couplings.slice(1).map((next, i) => {
    const step = (name: 'bond' | 'field' | 'beta'): number => Math.abs((next[name] ?? 0) - (couplings[i][name] ?? 0));
    return 2 * geometry.sites * (pairs * step('bond') + step('field') + others * step('beta'));
  });
  return Math.max(...reach) < 2 ** 31 ? undefined : 'neighbouring betas lie too far apart for an exchange ever to pass';
}

function open(context: Context<AnyPlan>): Updater {
  const { device, geometry, storage, measuring, streams } = context;
  const terms = weightTerms(measuring.rules);
  const records = context.scope.allocate('the sums of tempering', 4 * measuring.words * geometry.replicas);
  const resources = {
    spins: context.resources.spins,
    records,
    exchanged: context.scope.allocate('exchanges', 16 * storage.groups),
    accepted: context.scope.allocate('accepted exchanges', 4 * geometry.replicas),
    multiples: context.scope.allocate('steps in beta', terms.length * 64 * 8 * geometry.betas),
    decays: Uint32Array.from({ length: 64 }, (_, bit) => threshold(Math.exp(-(2 ** (bit - 32))))),
  };
  const { groupWords, interleaved = false, unitWords = groupWords % 4 === 0 ? 4 : 1 } = storage;
  const units = { UNIT_WORDS: unitWords, GROUP_UNITS: groupWords / unitWords, INTERLEAVED: interleaved };
  const shape = constants({ ...storage.constants, ...units });
  const sums = { TERMS: terms.length, TERM_SUMS: vec4u([...terms.map(({ sum }) => sum), 0, 0].slice(0, 4)) };
  const deciding = streams.memory.compile(decide, storage.module, constants({ ...measuring.rules.layout, ...sums }));
  const exchanging = compile(device, using(exchange, shape));
  const dispatches = [0, 1].flatMap((parity) => {
    const round = { ...resources, parity: Uint32Array.of(parity) };
    const moved = (Math.floor((geometry.betas - parity) / 2) * storage.groups * units.GROUP_UNITS) / geometry.betas;
    return [
      streams.memory.dispatch(deciding, spread(storage.groups), round),
      ...(moved > 0 ? [{ kernel: exchanging, workgroups: spread(moved), resources: round }] : []),
    ];
  });
  dispatches.unshift(...measuring.dispatches(records, 0, false));

  function retune(couplings: readonly Couplings[]): void {
    const multiples = steps(couplings, measuring.rules).flatMap((ofBeta) =>
      ofBeta.flatMap((step, term) =>
        Array.from({ length: 64 }, (_, bit) => BigInt(Math.round((step / terms[term].unit) * 2 ** (32 + bit)))),
      ),
    );
    writeBuffer(device, resources.multiples, 0, BigInt64Array.from(multiples));
  }
  retune(context.couplings);
  return {
    sweep: (queue) => queue.push(...dispatches),
    retune,
    tally: {
      names: ['exchangeRate'],
      buffer: resources.accepted,
      words: 1,
      values: (read, sweeps) => [calc.quotient(read('u32', 0), sweeps)],
    },
  };
}

const exchanges = ({ storage }: AnyPlan): Update<AnyPlan> => ({
  insufficiency: 'it only passes states between betas; add another update, as in heat-bath+tempering',
  streams: storage.groups,
  open,
});

export const tempering = (): UpdateMethod => ({
  name: 'tempering',
  packable: true,
  on: (plan) => refusal(plan, plan.model.maxPairs?.(plan) ?? plan.geometry.bondsPerSite) ?? exchanges(plan),
  onGraph(plan) {
    const { rowBound, weightScale, fieldBound } = plan.storage.tables.fixed;
    const { units, ownEnergy = 0 } = plan.model;
    return (
      refusal(plan, rowBound / weightScale / Math.min(1, units.pair), fieldBound + Math.abs(ownEnergy)) ??
      exchanges(plan)
    );
  },
});
