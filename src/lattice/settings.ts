// The options of a lattice, checked, and all that follows from them before a device is touched.
import { refuse } from '../base/checks.js';
import {
  choiceOption,
  integerOption,
  Option,
  specOption,
  type TableOf,
  type Values,
  valuesOf,
} from '../base/options.js';
import { philox } from '../generators/philox.js';
import { checkGenerator, Placement } from '../generators/placement.js';
import {
  betaOption,
  type ReplicaInputs,
  type ReplicaOptions,
  REPLICAS,
  STREAM_TABLE,
  streamInputs,
} from '../runner/options.js';
import { replicasFor } from '../runner/replicas.js';
import { LatticeCode } from './code.js';
import { Grid } from './geometry/grid.js';
import {
  GEOMETRY_TABLE,
  type GeometryOptions,
  type GeometrySettings,
  type LatticeLayout,
  latticeLayoutOf,
} from './geometry/options.js';
import { betasNeeded, checkLadder, firstLadder } from './ladder.js';
import { momentsOf } from './moments.js';
import { type EngineParts, graphParts, gridParts } from './parts.js';
import { checkTurnsFreely, OBSERVABLE_TABLE, type ObservableOptions, probesOf } from './probes/options.js';
import type { PlannedProbe } from './probes/probe.js';
import { type Entry, parseSchedule, type PlannedEntry, planSchedule, scheduleName } from './schedule.js';
import { checkModel, MAX_STRENGTH, type Model, runsOnGrid } from './spins/model.js';
import { modelUsage, parseModel } from './spins/registry.js';
import { tempering } from './tempering.js';
import { UPDATES } from './update-table.js';

/** Options of `createLattice`. The trajectory depends on these and on nothing else; of the observables, only on `overlap`. */
export interface LatticeOptions extends ReplicaOptions, GeometryOptions, ObservableOptions {
  model: Model;

  /** One inverse temperature, or up to 1024 that run side by side. With `tempering:betas=N`, the two ends are enough. */
  beta?: number | readonly number[];
  /** Temperatures, in place of `beta`. */
  temperature?: number | readonly number[];
  /**
   * An update, or several joined by `+`, such as `metropolis:repeat=10+tempering`. The default is `heat-bath`, and for a
   * long-range model `metropolis+over-relaxation:repeat=10`.
   */
  update?: string;
  /** Independent copies at each beta. The default is 1, and 2 with `samples`, `overlap` or `houdayer`. `auto` takes as many as fill the device. */
  replicas?: number | 'auto';
  /** Random spins (the default), or all aligned with a positive field. */
  start?: 'hot' | 'cold';
  /**
   * About how many streams, and so threads, a sweep should use over all replicas, up to 2^22. It is for local updates,
   * multigrid and Swendsen-Wang. By default a large lattice takes from 8,192 to the generator's usual number.
   */
  streams?: number;
}

const BETA = betaOption('inverse temperatures, which run side by side', { min: 0, max: MAX_STRENGTH });

export const LATTICE_TABLE = {
  model: new Option({ type: 'spec', parse: parseModel, parsed: true }, modelUsage(), checkModel),
  ...GEOMETRY_TABLE,
  beta: BETA.optional(),
  temperature: betaOption('temperatures, in place of beta', { min: 1 / MAX_STRENGTH }).optional(),
  update: specOption(
    `${Object.keys(UPDATES).join(', ')}; join several as in metropolis:repeat=10+tempering; tempering:betas=N or auto places the betas between two ends`,
    parseSchedule,
  ).optional('heat-bath; for dipolar, metropolis+over-relaxation:repeat=10'),
  start: choiceOption('random or ordered spins', ['hot', 'cold']).or('hot'),
  replicas: REPLICAS.optional('1; 2 with samples, overlap or houdayer'),
  streams: integerOption('about how many streams, and so threads, a sweep should use', 1, 2 ** 22).optional(
    'from 8192 to 65536 on a large lattice',
  ),
  ...OBSERVABLE_TABLE,
  ...STREAM_TABLE,
} satisfies TableOf<LatticeOptions>;

/** {@link LatticeOptions} with every default filled in, as plain data: the model and the generator are their names. */
export interface LatticeSettings extends ReplicaInputs, GeometrySettings, ObservableOptions {
  model: string;
  beta: readonly number[];
  update: string;
  start: 'hot' | 'cold';
  /** How many streams the lattice takes, from `firstStream` on. It is never more than 2^24. */
  streams: number;
  /** The option `streams`, if it was given. */
  wantedStreams?: number;
}

export interface LatticeDesign extends EngineParts {
  readonly settings: LatticeSettings;
  readonly schedule: readonly PlannedEntry[];
  readonly placement: Placement;
  readonly code: LatticeCode | undefined;
  readonly probes: readonly PlannedProbe[];
  /** The names in its `Measurements`, and those of all the columns but the updates' own. The former come first. */
  readonly measured: readonly string[];
  readonly columns: readonly string[];
  /** How many replicas in a row depend on each other. */
  readonly together: 1 | 2;
}

type Given = Values<typeof LATTICE_TABLE>;

export function betasOf({ beta, temperature }: Partial<Pick<Given, 'beta' | 'temperature'>>): number[] {
  if (beta && temperature) refuse('temperature', 'left out if beta is given', temperature);
  return beta ?? temperature?.map((value) => 1 / value) ?? refuse('beta', 'given, or else temperature', beta);
}

/** The betas to begin with and the schedule, once a tempering that places its betas has their number. */
function withLadder({ model }: Given, layout: LatticeLayout, given: number[], entries: Entry[]) {
  const wanted = entries.find(({ method }) => method.ladder?.betas)?.method.ladder?.betas;
  if (!wanted) return { beta: given, entries };
  function needed(): number {
    if (layout.isGrid) return betasNeeded(given, model, new Grid(layout.settings.size, 1, 1));
    const { sites, bondSlots } = layout.structure();
    return betasNeeded(given, model, { sites, bondsPerSite: bondSlots / sites });
  }
  const betas = wanted !== 'auto' ? wanted : given.length > 2 ? given.length : needed();
  return {
    beta: firstLadder(given, betas),
    entries: entries.map((entry) =>
      entry.method.ladder?.betas === 'auto' ? { ...entry, method: tempering({ betas }) } : entry,
    ),
  };
}

/** The design as a function of the number of replicas. What does not depend on that is worked out once. */
function designer(given: Given, { generator = philox(), seed, firstStream }: LatticeOptions) {
  const {
    model,
    start,
    streams: wantedStreams,
    update = model.defaultUpdate ?? 'heat-bath',
    staggered,
    overlap = false,
  } = given;
  const layout = latticeLayoutOf(given, model);
  const { beta, entries } = withLadder(given, layout, betasOf(given), parseSchedule(update));
  const code = given.code === undefined ? undefined : new LatticeCode(given.code, model);
  const together = overlap || entries.some(({ method }) => method.paired) ? 2 : 1;
  const needsGraph =
    overlap || entries.some(({ method }) => !method.on) || (staggered && !model.twoState) || (code && model.disorder);
  const packable = entries.every(({ method }) => method.packable);
  const request = {
    layout,
    betas: beta,
    packable,
    staggered,
    overlap,
    code,
    generator: checkGenerator(generator),
    wantedStreams,
  };

  function design(copies: number): LatticeDesign {
    if (copies % together !== 0) refuse('replicas', 'even, since overlap and houdayer take them in pairs', copies);
    const onGrid = layout.isGrid && !needsGraph && runsOnGrid(model);
    const parts = onGrid ? gridParts(model, { ...request, copies }) : graphParts(model, { ...request, copies });
    const schedule = planSchedule(entries, parts.model, parts.updateOf);
    const streams = Math.max(1, ...schedule.map((entry) => entry.streams));
    const placement = new Placement({ generator, seed, streams, firstStream });
    const { size, ...geometry } = layout.settings;
    const asked = { ...given, staggered: parts.sums.staggered !== undefined };
    const settings = {
      model: parts.model.name,
      size,
      beta,
      update: scheduleName(schedule),
      replicas: copies,
      start,
      ...streamInputs(placement),
      streams,
      ...(wantedStreams && { wantedStreams }),
      ...geometry,
      ...Object.fromEntries(Object.entries(asked).filter(([name, value]) => name in OBSERVABLE_TABLE && value)),
    };
    const probes = probesOf(parts, given, code);
    const moments = momentsOf(parts, () => 0);
    const measured = [...Object.keys(moments.measured), ...probes.flatMap(({ columns }) => Object.keys(columns))];
    const columns = [...measured, ...Object.keys(moments.powers)];
    return { ...parts, settings, schedule, placement, code, probes, measured, columns, together };
  }
  return { design, fewest: Math.max(together, given.samples ? 2 : 1) };
}

/** `keptMeasurements` is how many of them the option `series` keeps. */
export function designLattice(options: LatticeOptions, device?: GPUDevice, keptMeasurements = 0): LatticeDesign {
  const given = valuesOf(LATTICE_TABLE, options);
  const { design, fewest } = designer(given, options);
  const replicas = replicasFor(options, given.replicas ?? fewest, device, (replicas) => {
    const { settings, storage, geometry, measured, schedule } = design(Math.max(fewest, replicas));
    // Cluster updates take up to two words for each site. A series has room for at least five columns.
    const clusters = storage.kind === 'plain' || schedule.some(({ method }) => !method.packable);
    const bytes = Math.max(
      storage.bytes,
      128 * geometry.replicas,
      clusters ? 8 * geometry.sites * geometry.replicas : 0,
    );
    return {
      threads: settings.streams,
      bytes,
      kept: Math.max(5, measured.length) * keptMeasurements * geometry.replicas,
    };
  });
  return design(given.replicas === 'auto' ? Math.max(fewest, replicas) : replicas);
}

/** What `lattice.retune` can change. */
export interface RetuneOptions {
  /** New inverse temperatures or temperatures, as many as the lattice has. */
  beta?: number | readonly number[];
  temperature?: number | readonly number[];
  /** The same model with another field, coupling, activity, anisotropy, mass2 or lambda. */
  model?: Model;
}

/** The same lattice with other couplings. */
export function redesign(design: LatticeDesign, options: RetuneOptions): LatticeDesign {
  const { geometry, settings } = design;
  const { model: table, beta: betas, temperature } = LATTICE_TABLE;
  const given = valuesOf({ model: table.or(design.model), beta: betas, temperature }, options);
  const beta = (given.beta ?? given.temperature) ? betasOf(given) : [...settings.beta];
  const { name, tunable = 'field, coupling or activity' } = design.model;
  const parts =
    design.retuned(given.model, beta) ?? refuse('model', `like ${name} in all but its ${tunable}`, given.model.name);
  if (beta.length !== geometry.betas) refuse('the number of betas', `${geometry.betas}, as before`, beta.length);
  if (settings.helicity) checkTurnsFreely(parts);
  if (design.schedule.some(({ method }) => method.ladder?.betas)) checkLadder(beta, beta.length);
  const schedule = planSchedule(design.schedule, parts.model, parts.updateOf);
  return { ...design, ...parts, schedule, settings: { ...settings, model: parts.model.name, beta } };
}
