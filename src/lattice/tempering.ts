// Parallel tempering. The n-th replicas of all betas form a ladder, and a sweep offers every pair of neighbouring betas
// one exchange of states.
import decide from '../../shaders/lattice/tempering/decide.wgsl';
import exchange from '../../shaders/lattice/tempering/exchange.wgsl';
import exchangeCells from '../../shaders/lattice/tempering/exchange-cells.wgsl';
import { checkInteger, checkOptions } from '../base/checks.js';
import { toSpec } from '../base/spec.js';
import { restoreBuffer, writeBuffer } from '../gpu/buffers.js';
import { spread } from '../gpu/dispatch.js';
import { guarded } from '../gpu/guard.js';
import { compile } from '../gpu/kernel.js';
import { constants, using } from '../gpu/link.js';
import { calc } from '../runner/expression.js';
import { evenLadder, MAX_BETAS, MIN_OFFERS } from './ladder.js';
import { weightTerms } from './moments.js';
import type { AnyPlan, Couplings } from './spins/model.js';
import type { Context, Update, UpdateMethod, Updater } from './update.js';
import { decayTable, stepMultiples, weightConstants } from './weights.js';

/** What a snapshot has for the sweeps of a warm-up, outside one. */
const NOT_WARMING = 2 ** 32 - 1;

/** The units that an invocation of exchange-cells.wgsl takes. */
const CELL_DEPTH = 8;

type Betas = number | 'auto' | undefined;

/** `pairs` bounds the sum of the pairs at a site, and `others` its other terms of the energy. */
function refusal({ geometry, couplings: all }: AnyPlan, betas: Betas, pairs: number, others = 0): string | undefined {
  if (all.length < 2) return 'it exchanges states between betas, so it needs at least two';
  if (betas && betas !== all.length) return `another tempering in the schedule has ${all.length} betas`;
  // Betas that are yet to be placed could be as far apart as the ends.
  const couplings = betas ? [all[0], all[all.length - 1]] : all;
  const reach = couplings.slice(1).map((next, i) => {
    const step = (name: 'bond' | 'field' | 'beta'): number => Math.abs((next[name] ?? 0) - (couplings[i][name] ?? 0));
    return 2 * geometry.sites * (pairs * step('bond') + step('field') + others * step('beta'));
  });
  return Math.max(...reach) < 2 ** 31 ? undefined : 'neighbouring betas lie too far apart for an exchange ever to pass';
}

/** A schedule may have several temperings, which move the same states. */
const sharedTrips = new WeakMap<Context<AnyPlan>, GPUBuffer>();

/** The buffer `trips` of decide.wgsl. */
function tripsOf(context: Context<AnyPlan>): GPUBuffer {
  const { replicas, replicasPerBeta } = context.geometry;
  const marks = new Uint32Array(replicas + replicasPerBeta).fill(1, 0, replicasPerBeta);
  const trips = sharedTrips.get(context) ?? context.scope.upload('round trips', marks);
  sharedTrips.set(context, trips);
  return trips;
}

function open(context: Context<AnyPlan>, placing: boolean): Updater {
  const { device, geometry, storage, measuring, streams } = context;
  const terms = weightTerms(measuring.rules);
  const records = context.scope.allocate('the sums of tempering', 4 * measuring.words * geometry.replicas);
  const resources = {
    spins: context.resources.spins,
    records,
    exchanged: context.scope.allocate('exchanges', 16 * storage.groups),
    accepted: context.scope.allocate('accepted exchanges', 4 * geometry.replicas),
    multiples: context.scope.allocate('steps in beta', terms.length * 64 * 8 * geometry.betas),
    decays: decayTable(),
    trips: tripsOf(context),
  };
  const { groupWords, interleaved = false, unitWords = groupWords % 4 === 0 ? 4 : 1 } = storage;
  const units = { UNIT_WORDS: unitWords, GROUP_UNITS: groupWords / unitWords, INTERLEAVED: interleaved };
  const groupsPerBeta = storage.groups / geometry.betas;
  const parts = interleaved && unitWords === 1 && groupsPerBeta % 4 === 0 ? Math.ceil(groupWords / CELL_DEPTH) : 0;
  const shape = constants({ ...storage.constants, ...units, PARTS: parts });
  const deciding = streams.memory.compile(decide, storage.module, weightConstants(measuring.rules));
  const exchanging = compile(device, using(parts ? exchangeCells : exchange, shape));
  const dispatches = [0, 1].flatMap((parity) => {
    const round = { ...resources, parity: Uint32Array.of(parity) };
    const moved = Math.floor((geometry.betas - parity) / 2) * groupsPerBeta * (parts / 4 || units.GROUP_UNITS);
    return [
      streams.memory.dispatch(deciding, spread(storage.groups), round),
      ...(moved > 0 ? [{ kernel: exchanging, workgroups: spread(moved), resources: round }] : []),
    ];
  });
  dispatches.unshift(...measuring.dispatches(records, 0, false));

  const { replicas, replicasPerBeta: ladders } = geometry;
  const { accepted, trips } = resources;
  const read = (buffer: GPUBuffer): Promise<Uint32Array> =>
    streams.memory.read([{ buffer }], ([bytes]) => new Uint32Array(bytes.slice().buffer));
  /** In a warm-up: the sweeps that `accepted` covers. */
  let sweeps: number | undefined;
  /** Whether `trips` has followed the states from the start. */
  let marked = context.countsTrips === true;

  async function placeBetas(betas: readonly number[]): Promise<number[] | undefined> {
    const offers = (sweeps ?? 0) * ladders;
    if (sweeps !== undefined && offers < MIN_OFFERS) return undefined;
    const counts = offers > 0 ? await read(accepted) : undefined;
    await guarded(device, () => writeBuffer(device, accepted, 0, new Uint32Array(replicas)));
    sweeps = 0;
    if (!counts) return undefined;
    const passed = (pair: number): number =>
      counts.subarray(pair * ladders, (pair + 1) * ladders).reduce((a, b) => a + b);
    return evenLadder(
      betas,
      betas.slice(1).map((_, pair) => (passed(pair) + 0.5) / (offers + 1)),
    );
  }

  const retune = (couplings: readonly Couplings[]): void =>
    writeBuffer(device, resources.multiples, 0, stepMultiples(couplings, measuring.rules));
  retune(context.couplings);
  return {
    sweep(queue) {
      if (sweeps !== undefined) sweeps++;
      queue.push(...dispatches);
    },
    retune,
    ...(placing && { placeBetas }),
    async tune(last) {
      if (!last) return;
      sweeps = undefined;
      await guarded(device, () => writeBuffer(device, trips, 4 * replicas, new Uint32Array(ladders)));
    },
    roundTrips: async () => (marked ? [...(await read(trips)).subarray(replicas, replicas + ladders)] : undefined),
    async save() {
      const own = placing ? Uint32Array.of(sweeps ?? NOT_WARMING) : [];
      return new Uint8Array(Uint32Array.from([...own, ...(marked ? await read(trips) : [])]).buffer);
    },
    restore(state) {
      const marks = state.subarray(placing ? 4 : 0);
      const [saved = NOT_WARMING] = new Uint32Array(state.slice(0, state.length - marks.length).buffer);
      sweeps = saved === NOT_WARMING ? undefined : saved;
      marked = marks.length > 0;
      if (marked) restoreBuffer(device, trips, marks);
    },
    tally: {
      names: ['exchangeRate'],
      buffer: resources.accepted,
      words: 1,
      values: (read, sweeps) => [calc.quotient(read('u32', 0), sweeps)],
    },
  };
}

/** With `betas`, the warm-up places that many between the first and the last. A design has turned `auto` into a number. */
export function tempering(options: { betas?: Betas }): UpdateMethod {
  checkOptions('tempering', options, ['betas']);
  const { betas } = options;
  if (betas !== undefined && betas !== 'auto')
    checkInteger('betas of tempering, unless it is auto,', betas, 3, MAX_BETAS);
  const exchanges = ({ storage }: AnyPlan): Update<AnyPlan> => ({
    insufficiency: 'it only passes states between betas; add another update, as in heat-bath+tempering',
    streams: storage.groups,
    open: (context) => open(context, betas !== undefined),
  });
  return {
    name: toSpec('tempering', { betas }),
    packable: true,
    ladder: { betas },
    on: (plan) => refusal(plan, betas, plan.model.maxPairs?.(plan) ?? plan.geometry.bondsPerSite) ?? exchanges(plan),
    onGraph(plan) {
      const { rowBound, weightScale, fieldBound } = plan.storage.tables.fixed;
      const { units, ownEnergy = 0 } = plan.model;
      const pairs = rowBound / weightScale / Math.min(1, units.pair);
      return refusal(plan, betas, pairs, fieldBound + Math.abs(ownEnergy)) ?? exchanges(plan);
    },
  };
}
