// The search for the critical coupling (src/analysis/binder-search.ts), on a lattice.
import {
  checkSearch,
  type CriticalCoupling,
  DROPPED_ITERATIONS,
  searchCriticalCoupling,
  type SearchSample,
} from '../analysis/binder-search.js';
import type { Estimate } from '../analysis/series.js';
import { checkInteger, refuse } from '../base/checks.js';
import { LIBRARY_ONLY, readOptions, type TableOf } from '../base/options.js';
import { version } from '../base/version.js';
import type { WorkOptions } from '../base/work.js';
import { describeDevice, type DeviceInfo } from '../gpu/adapter.js';
import { WORK_TABLE } from '../runner/options.js';
import { byName } from '../runner/result.js';
import { Grid } from './geometry/grid.js';
import { createLattice, MAX_RECORDED } from './lattice.js';
import { conserves } from './schedule.js';
import {
  designLattice,
  LATTICE_TABLE,
  type LatticeDesign,
  type LatticeOptions,
  type LatticeSettings,
} from './settings.js';

/** Options of {@link findCriticalCoupling}. Progress counts sweeps; its total grows if the search needs more iterations. */
export interface CriticalSearchOptions extends Omit<LatticeOptions, 'temperature' | 'samples'>, WorkOptions {
  /** A first guess at the critical coupling. */
  beta: number;
  /**
   * The Binder cumulant to aim at. For two-state spins on a square or a cube it may be left out: it is then the critical
   * value 0.6106901 in two dimensions, and 1 − 1.6/3 in three.
   */
  binder?: number;
  /** How many iterations enter the result; the default is 8. At least 4 more come first. */
  iterations?: number;
  /** The measured sweeps of one iteration. The default is 5000 shared among the replicas, but at least 500. */
  sweeps?: number;
  /** The sweeps after each change of beta that are not measured. The default is a tenth of `sweeps`. */
  warmup?: number;
}

/** The outcome of {@link findCriticalCoupling}. Energy and susceptibility are those of a point of `simulate`. */
export interface CriticalSearch extends CriticalCoupling {
  inputs: LatticeSettings & { binder: number; iterations: number; sweeps: number; warmup: number };
  version: string;
  device: DeviceInfo;
}

const SEARCH_TABLE = {
  ...(Object.fromEntries(
    Object.entries(LATTICE_TABLE).filter(([name]) => name !== 'temperature' && name !== 'samples'),
  ) as Omit<typeof LATTICE_TABLE, 'temperature' | 'samples'>),
  ...byName(['binder', 'iterations', 'sweeps', 'warmup'], () => LIBRARY_ONLY),
  ...WORK_TABLE,
} satisfies TableOf<CriticalSearchOptions>;

/** By dimension: Kamieniarz and Blöte (1993), and the rounded value of Kaupužs, Rimšāns and Melnik (2010). */
const ISING_BINDER: Readonly<Record<number, number>> = { 2: 0.6106901, 3: 1 - 1.6 / 3 };

function usualBinder({ model, geometry }: LatticeDesign): number {
  const { size } = geometry.frame;
  const { length: dimension } = size;
  const universal =
    geometry instanceof Grid && model.states === 2 && !model.disorder && size.every((side) => side === size[0]);
  if (universal && dimension in ISING_BINDER) return ISING_BINDER[dimension];
  return refuse(
    'binder',
    `given for ${model.name} on ${geometry.label}, since its critical value depends on both`,
    undefined,
  );
}

/**
 * Finds the beta at which a ferromagnet without a field has a given Binder cumulant, by the iterations of Kaupužs,
 * Rimšāns and Melnik (2010). That beta tends to the critical coupling as the lattice grows; see `extrapolateCoupling`
 * in `montegpu/analysis`. Here the default start is cold, and the default update is `swendsen-wang` for all but
 * long-range models.
 */
export async function findCriticalCoupling(device: GPUDevice, options: CriticalSearchOptions): Promise<CriticalSearch> {
  const { model } = readOptions('findCriticalCoupling', SEARCH_TABLE, options);
  const { binder, iterations, sweeps: givenSweeps, warmup: givenWarmup, signal, onProgress, ...rest } = options;
  const latticeOptions = {
    ...rest,
    update: rest.update ?? model.defaultUpdate ?? 'swendsen-wang',
    start: rest.start ?? 'cold',
  };
  // With `auto`, the limit on the measurements that the search keeps also bounds the replicas.
  const design = designLattice(latticeOptions, device, 2 ** 14);
  const search = checkSearch({ beta: rest.beta, binder: binder ?? usualBinder(design), iterations });
  const [{ bond, field }] = design.couplings;
  if (!(bond > 0) || field !== 0) refuse('model', 'a ferromagnet without a field', design.model.name);
  if (conserves(design.schedule)) refuse('update', 'one that changes the magnetization', latticeOptions.update);

  const { replicas, sites } = design.geometry;
  // Every kept iteration stays on the host, as five series.
  const max = Math.floor(MAX_RECORDED / 4 / (replicas * search.iterations));
  checkInteger('replicas times iterations', replicas * search.iterations, 1, MAX_RECORDED / 8);
  const sweeps = checkInteger('sweeps', givenSweeps ?? Math.max(500, Math.ceil(5000 / replicas)), 2, max);
  const warmup = checkInteger('warmup', givenWarmup ?? Math.ceil(sweeps / 10), 0);

  const lattice = await createLattice(device, { ...latticeOptions, replicas, signal });
  let finished = 0;
  const progressAfter = (before: number): WorkOptions => {
    const total = Math.max(DROPPED_ITERATIONS + search.iterations, finished + 1) * (warmup + sweeps);
    const start = finished * (warmup + sweeps) + before;
    return { signal, onProgress: ({ done }) => onProgress?.({ done: start + done, total }) };
  };
  const measure = async (beta: number): Promise<SearchSample> => {
    await lattice.retune({ beta });
    await lattice.warmUp(warmup, progressAfter(0));
    const { energy, absMagnetization } = await lattice.record(sweeps, 1, progressAfter(warmup));
    finished++;
    const runsOf = (valueAt: (at: number) => number): Float64Array[] =>
      Array.from({ length: replicas }, (_, replica) =>
        new Float64Array(sweeps).map((_, i) => valueAt(i * replicas + replica)),
      );
    return {
      energy: runsOf((at) => sites * energy[at]),
      susceptibility: runsOf((at) => sites * absMagnetization[at] ** 2),
    };
  };
  try {
    const { settings } = lattice;
    const found = await searchCriticalCoupling(measure, search);
    const perSite = ({ mean, error, tau }: Estimate): Estimate => ({ mean: mean / sites, error: error / sites, tau });
    return {
      ...found,
      energy: perSite(found.energy),
      inputs: { ...settings, binder: search.binder, iterations: search.iterations, sweeps, warmup },
      version,
      device: describeDevice(device),
    };
  } finally {
    lattice.dispose();
  }
}
