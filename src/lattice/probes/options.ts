// The observables that are measured only on request, and the probe of each.
import correlationShader from '../../../shaders/lattice/probes/correlation.wgsl';
import helicityShader from '../../../shaders/lattice/probes/helicity.wgsl';
import ownShader from '../../../shaders/lattice/probes/own.wgsl';
import sublatticesShader from '../../../shaders/lattice/probes/sublattices.wgsl';
import wavesShader from '../../../shaders/lattice/probes/waves.wgsl';
import { checkInteger, checkNumber, refuse } from '../../base/checks.js';
import { MonteGpuError } from '../../base/errors.js';
import { booleanOption, codeOption, dataOption, integerOption, type TableOf, type Values } from '../../base/options.js';
import { constants, using } from '../../gpu/link.js';
import { calc, type Expression } from '../../runner/expression.js';
import type { LatticeCode } from '../code.js';
import { type Frame, layerSpacing, volumeOf } from '../geometry/frame.js';
import type { AnyPlan } from '../spins/model.js';
import { type PlannedProbe, planProbe, type Probe } from './probe.js';

/** What to measure beside the energy and the magnetization. */
export interface ObservableOptions {
  /** Whether to measure the staggered magnetization. The default is to do so for an antiferromagnet on a bipartite lattice. */
  staggered?: boolean;
  /** Whether to measure the magnetization of each sublattice; or the sublattice of each site, from 0 to 63. */
  sublattices?: boolean | ArrayLike<number>;
  /**
   * Up to 64 wave vectors for the structure factor, in turns along each vector of the cell: `[0.5, 0.5]` is (π, π) on the
   * square lattice. On a graph they are in turns for each unit of its positions.
   */
  waveVectors?: readonly (readonly number[])[];
  /** The largest distance of the correlation function, in cells along the first axis, up to 127. */
  correlation?: number;
  /** Whether to measure the helicity modulus, for a twist across the first axis. */
  helicity?: boolean;
  /** Whether to measure the overlap of replicas 0 and 1, 2 and 3, and so on. It is for `ising`. */
  overlap?: boolean;
  /** WGSL. Each `fn NAME(site: LatticeSite) -> f32` is averaged over the sites, and `vectorModel` finds its energies here. */
  code?: string;
}

const MAX_LIST = 64;

function checkWaveVectors(name: string, list: unknown): number[][] {
  if (!Array.isArray(list) || list.length < 1 || list.length > MAX_LIST || !list.every(Array.isArray))
    refuse(name, `a list of 1 to ${MAX_LIST} vectors, such as [[0.5, 0.5]]`, list);
  return list.map((vector: unknown[]) =>
    Array.from(vector, (x) => checkNumber(`each number in ${name}`, x, { min: -1e6, max: 1e6 })),
  );
}

function checkSublattices(name: string, value: unknown): boolean | number[] {
  if (typeof value === 'boolean') return value;
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) refuse(name, 'true, or the sublattice of each site', value);
  return Array.from(value as unknown[], (label) => checkInteger(`each number in ${name}`, label, 0, MAX_LIST - 1));
}

export const OBSERVABLE_TABLE = {
  staggered: booleanOption('measure the staggered magnetization').optional('for an antiferromagnet'),
  sublattices: dataOption(
    'true, or the sublattice of each site, for the magnetization of each',
    checkSublattices,
  ).optional(),
  waveVectors: dataOption(
    'for the structure factor, in turns a cell, such as [[0.5,0.5]]',
    checkWaveVectors,
  ).optional(),
  correlation: integerOption('the largest distance of the correlation function, in cells', 1, 127).optional(),
  helicity: booleanOption('measure the helicity modulus').optional(),
  overlap: booleanOption('measure the overlap of pairs of replicas').optional(),
  code: codeOption('WGSL with observables, and the energies of the model vector').optional(),
} satisfies TableOf<ObservableOptions>;

const squareLength = (sum: (index: number) => Expression, channel: number, components: number): Expression =>
  calc.sum(...Array.from({ length: components }, (_, i) => calc.square(sum(4 * channel + i))));

/** The columns `name[0]`, `name[1]` and so on. */
const listed = (name: string, count: number, column: (i: number) => Probe['columns'][string]): Probe['columns'] =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`${name}[${i}]`, column(i)]));

function cannot(what: string, { geometry }: AnyPlan, reason: string): never {
  throw new MonteGpuError('bad-input', `${what} cannot be measured on ${geometry.label}: ${reason}`);
}

function waves(plan: AnyPlan, vectors: number[][]): Probe {
  const { frame, sites } = plan.geometry;
  const {
    basis,
    basisSites,
    vectors: { length: dimension },
  } = frame;
  if (dimension === 0) cannot('waveVectors', plan, 'its vertices have no positions');
  for (const vector of vectors)
    if (vector.length !== dimension) refuse('each of waveVectors', `${dimension} numbers, one for each axis`, vector);
  const phase = (turns: number): number => Math.round((turns - Math.floor(turns)) * 2 ** 32);
  return {
    name: 'waveVectors',
    module: wavesShader,
    channels: 2 * vectors.length,
    table() {
      const table = new Uint32Array(vectors.length * (4 + basisSites));
      vectors.forEach((vector, i) => {
        const at = i * (4 + basisSites);
        table.set(vector.map(phase), at);
        for (let site = 0; site < basisSites; site++)
          table[at + 4 + site] = phase(vector.reduce((sum, k, axis) => sum + k * basis[site * dimension + axis], 0));
      });
      return table;
    },
    columns: listed(
      'structureFactors',
      vectors.length,
      (i) => (sum) =>
        calc.quotient(
          calc.sum(...[2 * i, 2 * i + 1].map((channel) => squareLength(sum, channel, plan.model.components))),
          sites,
        ),
    ),
  };
}

function sublattices(plan: AnyPlan, given: true | number[]): Probe {
  const { frame, sites } = plan.geometry;
  if (given !== true && given.length !== sites)
    refuse('the length of sublattices', `${sites}, the number of sites`, given.length);
  const sublatticeOf = given === true ? frame.sublatticeOf : (site: number) => given[site];
  if (!sublatticeOf || (given === true && frame.size.length > 0 && frame.basisSites > MAX_LIST))
    cannot('sublattices', plan, 'it has no usual ones that fit its sides; give the sublattice of each site');
  const labels = new Uint8Array(4 * Math.ceil(sites / 4));
  const sizes: number[] = [];
  for (let site = 0; site < sites; site++) {
    const label = (labels[site] = sublatticeOf(site));
    sizes[label] = (sizes[label] ?? 0) + 1;
  }
  const empty = sizes.findIndex((size) => !size);
  if (empty >= 0) refuse('sublattices', `numbered without gaps; no site has ${empty}`, given);
  return {
    name: 'sublattices',
    module: sublatticesShader,
    channels: sizes.length,
    table: () => new Uint32Array(labels.buffer),
    columns: listed(
      'sublatticeMagnetization',
      sizes.length,
      (i) => (sum) => calc.quotient(calc.root(squareLength(sum, i, plan.model.components)), sizes[i]),
    ),
  };
}

function correlation(plan: AnyPlan, farthest: number): Probe {
  const {
    frame: {
      size: [width],
      wraps,
      twisted,
    },
    sites,
  } = plan.geometry;
  if (!width) cannot('correlation', plan, 'it has no axis to go along; use waveVectors, or an observable in code');
  checkInteger('correlation', farthest, 1, width - 1);
  const periodic = wraps[0] && !twisted;
  return {
    name: 'correlation',
    module: using(correlationShader, constants({ PERIODIC: periodic })),
    channels: Math.ceil((farthest + 1) / 4),
    columns: listed(
      'correlation',
      farthest + 1,
      (distance) => (sum) => calc.quotient(sum(distance), periodic ? sites : (sites / width) * (width - distance)),
    ),
  };
}

/** The table of shaders/lattice/probes/positions.wgsl. */
function basisTable({ basis, basisSites, vectors: { length } }: Frame): Uint32Array {
  const table = new Float32Array(4 * basisSites);
  for (let i = 0; i < basis.length; i++) table[4 * Math.floor(i / length) + (i % length)] = basis[i];
  return new Uint32Array(table.buffer);
}

export function checkTurnsFreely({ model, geometry: { siteFields = false } }: AnyPlan): void {
  if (model.turnsFreely?.(siteFields)) return;
  const given = siteFields ? `${model.name} with fields at its sites` : model.name;
  refuse('the model, for helicity,', 'xy, heisenberg or n-vector without a field, or xxz', given);
}

function helicity(plan: AnyPlan): Probe {
  const { frame, sites, maxDegree } = plan.geometry;
  checkTurnsFreely(plan);
  if (!frame.wraps[0]) cannot('helicity', plan, 'a twist needs a first axis that is periodic or antiperiodic');
  if (frame.size[0] <= 2 * frame.reach + 1e-3)
    cannot('helicity', plan, 'its first side must be more than twice as long as a bond');
  const unit = layerSpacing(frame) ** 2 / ((volumeOf(frame.vectors) * sites) / frame.basisSites);
  return {
    name: 'helicity',
    module: helicityShader,
    channels: 1,
    loops: maxDegree + 1,
    table: () => basisTable(frame),
    columns: {
      twistStiffness: (sum) => calc.product(unit, sum(0)),
      twistCurrent2: (sum) => calc.product(unit, calc.square(sum(1))),
    },
  };
}

function own({ geometry: { frame, sites, maxDegree } }: AnyPlan, { observables, terms }: LatticeCode): Probe {
  const numbers = [0, 1, 2, 3].flatMap((vector) =>
    [0, 1, 2].map((axis) => `f32(${frame.vectors[vector]?.[axis] ?? 0})`),
  );
  return {
    name: 'code',
    module: using(ownShader, terms, constants({ VECTORS: `mat4x3f(${numbers})` })),
    channels: Math.ceil(observables.length / 4),
    // Room for each observable to go through the neighbours twice.
    loops: 2 * observables.length * (maxDegree + 1),
    table: () => basisTable(frame),
    columns: Object.fromEntries(
      observables.map((name, i) => [`observables.${name}`, (sum) => calc.quotient(sum(i), sites)]),
    ),
  };
}

export function probesOf(
  plan: AnyPlan,
  wanted: Values<typeof OBSERVABLE_TABLE>,
  code: LatticeCode | undefined,
): PlannedProbe[] {
  return [
    wanted.sublattices && sublattices(plan, wanted.sublattices),
    wanted.waveVectors && waves(plan, wanted.waveVectors),
    wanted.correlation && correlation(plan, wanted.correlation),
    wanted.helicity && helicity(plan),
    code?.observables.length && own(plan, code),
  ].flatMap((probe) => (probe ? planProbe(probe, plan) : []));
}
