// The two engines behind a lattice: the kernels of the periodic grid, and those for any graph. Each gives the same parts.
import graphSites from '../../shaders/lattice/probes/graph.wgsl';
import gridSites from '../../shaders/lattice/probes/grid.wgsl';
import { refuse } from '../base/checks.js';
import { MonteGpuError } from '../base/errors.js';
import { constants, using, type WgslModule } from '../gpu/link.js';
import type { Scope } from '../gpu/scope.js';
import type { LatticeCode } from './code.js';
import { Grid } from './geometry/grid.js';
import type { LatticeLayout } from './geometry/options.js';
import { SiteGraph } from './geometry/site-graph.js';
import type { GraphModel } from './graph/model.js';
import { GraphStorage, sharingOf, withCells } from './graph/storage.js';
import { graphSums } from './graph/sums.js';
import { GRID_ONLY } from './local/table.js';
import { GridMeasuring, kernelMeasuring, type Measuring } from './measure.js';
import { type AnyPlan, type ModelBase, runsOnGrid, type SpinModel, type SumRules } from './spins/model.js';
import { reversedBonds } from './start.js';
import { foldsFor, PackedStorage } from './storage/packed.js';
import { PlainStorage } from './storage/plain.js';
import type { Update, UpdateMethod } from './update.js';

/** What both engines are asked for. */
export interface Request extends Pick<AnyPlan, 'generator' | 'wantedStreams'> {
  layout: LatticeLayout;
  betas: readonly number[];
  copies: number;
  /** Whether the whole schedule can work on packed or folded spins. */
  packable: boolean;
  /** Undefined leaves it to the signs of the couplings. */
  staggered: boolean | undefined;
  overlap: boolean;
  code: LatticeCode | undefined;
}

export interface EngineParts extends AnyPlan {
  readonly sums: SumRules;
  /** The step to which the factors on the couplings are rounded, if that changes any. */
  readonly resolution?: number;
  /** For each beta, the step to which fields and tables are rounded, in units of kT. */
  readonly energySteps?: readonly number[];
  /** Whether the model has cluster updates, and no bond that could frustrate a ferromagnet. */
  readonly clustersHelp: boolean;
  /** What probes need to find the bonds of a site. */
  readonly siteBonds: WgslModule;
  /** The contents of the buffers that hold the bonds, by their names in the shaders. */
  bonds(): Record<string, ArrayBufferView>;
  measuringWith(scope: Scope, resources: Record<string, GPUBuffer>): Measuring;
  /** The update on this lattice, or the reason why there is none. */
  updateOf(method: UpdateMethod): Update<AnyPlan> | string;
  /** The same lattice with other couplings, unless the model is of another kind. */
  retuned(model: ModelBase, betas: readonly number[]): EngineParts | undefined;
  /** The lattice as a graph, with its samples. */
  asGraph(): SiteGraph;
}

function checkStaggered(staggered: boolean, { bipartite, label }: AnyPlan['geometry']): boolean {
  if (staggered && !bipartite)
    refuse('staggered', `left out on ${label}, which is not bipartite; use waveVectors or sublattices`, true);
  return staggered;
}

export function gridParts(given: SpinModel, request: Request): EngineParts {
  const { layout, betas, copies, packable, generator, wantedStreams } = request;
  const geometry = new Grid(layout.settings.size, betas.length, copies);
  const first = given.on?.(geometry) ?? given;
  const folds = packable && foldsFor(geometry, first);
  const storage = folds ? new PackedStorage(geometry, first, folds) : new PlainStorage(geometry, first);
  const opposed = first.twoState === true && !first.disorder && first.couplings(1, geometry.bondsPerSite).bond < 0;
  const staggered = checkStaggered(request.staggered ?? (opposed && geometry.bipartite), geometry);

  function partsOf(model: SpinModel, betas: readonly number[]): EngineParts {
    const couplings = betas.map((beta) => model.couplings(beta, geometry.bondsPerSite));
    const plan = { geometry, model, couplings, generator, wantedStreams, storage };
    checkBytes(plan);
    model.check?.(plan);
    const usual = model.sums(plan);
    const { SUMS: count } = usual.layout;
    const sums = staggered ? { ...usual, staggered: count, layout: { ...usual.layout, SUMS: count + 1 } } : usual;
    return {
      ...plan,
      sums,
      clustersHelp: model.clusters !== undefined && !model.disorder,
      siteBonds: gridSites,
      bonds: () => ({ bonds: model.disorder ? storage.arrangeBonds(reversedBonds(plan)) : new Uint32Array(4) }),
      measuringWith: (scope, resources) => new GridMeasuring(scope, plan, sums, resources),
      updateOf: (method) => method.on?.(plan) ?? 'it needs the graph engine',
      retuned(other, betas) {
        // A model that is complete only on a lattice would refuse this one for its size, if it is of another kind.
        if (!runsOnGrid(other) || !model.structure.startsWith(other.structure)) return undefined;
        const next = other.on?.(geometry) ?? other;
        return next.structure === model.structure ? partsOf(next, betas) : undefined;
      },
      asGraph: () => new SiteGraph(layout.structure(), layout.disorder, 1, 1, 1),
    };
  }
  return partsOf(first, betas);
}

function checkBytes({ geometry, storage }: AnyPlan): void {
  if (storage.bytes < 2 ** 32) return;
  const what = `${geometry.replicas} lattices of ${geometry.label}`;
  throw new MonteGpuError('limit', `${what} would take ${storage.bytes} bytes, and shaders count only to 2^32`);
}

export function graphParts(given: ModelBase, request: Request): EngineParts {
  const { layout, betas, copies, packable, overlap, code, generator, wantedStreams } = request;
  const [structure, { disorder }] = [layout.structure(), layout];
  function onGraph(model: ModelBase): GraphModel {
    const made = model.onGraph?.(code) ?? 'it has kernels only for the periodic hypercubic lattice, without disorder';
    if (typeof made === 'string')
      throw new MonteGpuError('bad-input', `${model.name} cannot be simulated on ${structure.label}: ${made}`);
    return made;
  }
  const first = onGraph(given);
  if (overlap && first.bits !== 1) refuse('the model, for overlap,', 'ising', first.name);
  if (first.noVacancies && disorder.siteDilution > 0)
    refuse('siteDilution', `0 for ${first.name}: ${first.noVacancies}`, disorder.siteDilution);
  const { slots, folds } = sharingOf(structure, disorder, first, copies, packable);
  const geometry = new SiteGraph(structure, disorder, folds, betas.length, copies);
  const storage = new GraphStorage(geometry, first, slots);
  const { bond } = first.couplings(1, geometry.bondsPerSite);
  const opposed =
    !disorder.bonds && geometry.bondsPerSite > 0 && (geometry.block.weights?.every((w) => w * bond < 0) ?? bond < 0);
  const staggered = checkStaggered(request.staggered ?? (opposed && geometry.bipartite), geometry);

  function partsOf(model: GraphModel, betas: readonly number[]): EngineParts {
    const couplings = betas.map((beta) => model.couplings(beta, geometry.bondsPerSite));
    const plan = { geometry, model, couplings, generator, wantedStreams, storage };
    checkBytes(plan);
    const sums = graphSums(plan, { staggered, overlap });
    return {
      ...plan,
      sums,
      resolution: storage.tables.fixed.inexact ? 1 / storage.tables.fixed.weightScale : undefined,
      energySteps: couplings.map((own, i) =>
        Math.max(model.stepOf?.(plan, own) ?? 0, geometry.siteFields ? betas[i] / storage.tables.fixed.fieldScale : 0),
      ),
      clustersHelp: typeof model.mirrors !== 'string' && !disorder.bonds && !geometry.block.weights?.some((w) => w < 0),
      siteBonds: using(graphSites, constants({ WEIGHT_UNIT: `f32(${1 / storage.tables.fixed.weightScale})` })),
      bonds: () => storage.tables.build(),
      measuringWith: (scope, resources) => kernelMeasuring(scope.device, sums, withCells(resources)),
      updateOf: (method) => method.onGraph?.(plan) ?? GRID_ONLY,
      retuned(other, betas) {
        const next = model.structure.startsWith(other.structure) ? onGraph(other) : undefined;
        return next?.structure === model.structure ? partsOf(next, betas) : undefined;
      },
      asGraph: () => geometry,
    };
  }
  return partsOf(first, betas);
}
