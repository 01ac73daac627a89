// The options that say which lattice or graph to simulate, and its disorder.
import { checkChoice, refuse } from '../../base/checks.js';
import {
  choiceOption,
  dataOption,
  integerOption,
  listOption,
  numberOption,
  Option,
  specOption,
  type TableOf,
  type Values,
} from '../../base/options.js';
import { GRAPH } from '../graph-files/parse.js';
import type { ModelBase } from '../spins/model.js';
import { bimodal, type Disorder, isDisordered, LAW_USAGE, parseLaw } from './disorder.js';
import { checkGraph, type Graph } from './graph.js';
import { checkCellCounts } from './grid.js';
import { LATTICE_NAMES, namedCell } from './named.js';
import {
  BOUNDARIES,
  type Boundary,
  crystal,
  graphStructure,
  type GraphSummary,
  type Structure,
  summaryOf,
} from './structure.js';
import { checkCell, type UnitCell } from './unit-cell.js';

/** Which sites there are, and which bonds. */
export interface GeometryOptions {
  /** The cells along each of one to four axes, at least 2. It is needed unless there is a `graph`. */
  size?: readonly number[];
  /**
   * `hypercubic` (the default; also `chain`, `square` and `cubic`), `triangular`, `honeycomb`, `kagome`, `bcc`, `fcc`,
   * `diamond` or `pyrochlore`; or your own cell. A name takes `coupling` and `next`, the factors on the bonds between
   * nearest and next-nearest neighbours, as in `square:next=-0.5`; the last four also take `cell=cubic`.
   */
  lattice?: string | UnitCell;
  /** For all axes, or for each. The default is `periodic`. */
  boundary?: Boundary | readonly Boundary[];
  /** Any graph, in place of the three above. Its weights multiply the model's coupling, and its fields add to the model's. */
  graph?: Graph;
  /** The chance that a site is missing, and that a bond is. Results stay per site of the whole lattice. */
  siteDilution?: number;
  bondDilution?: number;
  /** The law of a random factor on each coupling: `gaussian:mean=0,sigma=1` or `bimodal:size=1,negative=0.5`. */
  randomBonds?: string;
  /** The same for a random field at each site. */
  randomFields?: string;
  /** How many samples of the disorder run side by side, each with `replicas` copies at each beta. */
  samples?: number;
  /** The number of the first sample, or of the only one. A sample depends on its number, and not on the seed. The default is 0. */
  firstSample?: number;
}

/** Those of {@link GeometryOptions} that were given, as plain data. A graph has no sides. */
export interface GeometrySettings extends Omit<GeometryOptions, 'graph'> {
  size: readonly number[];
  graph?: GraphSummary;
}

const NAMED = specOption(`${LATTICE_NAMES.join(', ')}, as in square:next=-0.5`, namedCell);
const BOUNDARY = choiceOption('for all axes, or for each', BOUNDARIES);
const chance = (what: string) =>
  numberOption(`the chance that a ${what} is missing`, { min: 0, below: 1 }).optional('0');

export const GEOMETRY_TABLE = {
  size: listOption('sides', integerOption('cells along one to four axes, such as 64x64', 2, 2 ** 20)).optional(),
  lattice: dataOption<string | UnitCell>(`${NAMED.help}; or a unit cell`, undefined, NAMED).optional('hypercubic'),
  boundary: new Option({ type: 'series', item: BOUNDARY }, BOUNDARY.help, (name, value) =>
    (Array.isArray(value) ? value : [value]).map((kind) => checkChoice(name, kind, BOUNDARIES)),
  ).optional('periodic'),
  graph: GRAPH.optional(),
  siteDilution: chance('site'),
  bondDilution: chance('bond'),
  randomBonds: specOption(`a factor on each coupling: ${LAW_USAGE}`, parseLaw).optional(),
  randomFields: specOption(`a field at each site: ${LAW_USAGE}`, parseLaw).optional(),
  samples: integerOption('samples of the disorder to average over', 2, 2 ** 20).optional(),
  firstSample: integerOption('the number of the first sample of the disorder', 0, 2 ** 48).optional('0'),
} satisfies TableOf<GeometryOptions>;

type Given = Values<typeof GEOMETRY_TABLE>;

export interface LatticeLayout {
  /** It is made on demand, since the grid has larger limits than the graph engine. */
  structure(): Structure;
  disorder: Disorder;
  /** Whether the options ask for no more than the periodic hypercubic lattice. */
  isGrid: boolean;
  settings: GeometrySettings;
}

function structureOf({ size: sides, lattice, boundary: kinds, graph }: Given): Omit<LatticeLayout, 'disorder'> {
  if (graph !== undefined) {
    for (const [name, value] of Object.entries({ size: sides, lattice, boundary: kinds }))
      if (value !== undefined) refuse(name, 'left out with a graph, which has its own sites and bonds', value);
    const checked = checkGraph('graph', graph);
    const structure = graphStructure(checked);
    return { structure: () => structure, isGrid: false, settings: { size: [], graph: summaryOf(checked) } };
  }
  if (sides === undefined) refuse('size', 'a list of 1 to 4 sides, unless there is a graph', sides);
  const size = checkCellCounts(sides);
  const named = typeof lattice === 'object' ? undefined : namedCell(lattice ?? 'hypercubic', size.length);
  const cell = named ?? checkCell(lattice as UnitCell);
  if (size.length !== cell.vectors.length)
    refuse('size', `${cell.vectors.length} sides, as the lattice has axes`, size);
  if (kinds && kinds.length !== 1 && kinds.length !== size.length)
    refuse('boundary', `one kind, or ${size.length}: one for each axis`, kinds);
  const boundary = size.map((_, axis) => kinds?.[axis] ?? kinds?.[0] ?? 'periodic');
  const periodic = boundary.every((kind) => kind === 'periodic');
  let structure: Structure | undefined;
  return {
    structure: () => (structure ??= crystal(cell, size, boundary)),
    isGrid: periodic && named?.isGrid === true,
    settings: { size, ...(!named?.isGrid && { lattice: named?.name ?? cell }), ...(!periodic && { boundary }) },
  };
}

export function latticeLayoutOf(given: Given, model: ModelBase): LatticeLayout {
  const { structure, isGrid, settings } = structureOf(given);
  const { siteDilution = 0, bondDilution = 0, samples, firstSample = model.sample ?? 0 } = given;
  const [bonds, fields] = [given.randomBonds, given.randomFields].map((spec) =>
    spec === undefined ? undefined : parseLaw(spec),
  );
  if (bonds && model.disorder)
    refuse('randomBonds', `left out with ${model.name}, which has random bonds of its own`, bonds.name);
  if (model.sample && firstSample !== model.sample)
    refuse('firstSample', `left out, since the model has sample=${model.sample}`, firstSample);
  const own: Disorder = { bonds, fields, siteDilution, bondDilution, firstSample, samples: samples ?? 1 };
  const disorder = { ...own, bonds: bonds ?? (model.disorder && bimodal({ negative: model.disorder.chance })) };
  if ((samples ?? given.firstSample) && !isDisordered(disorder)) {
    const name = samples ? 'samples' : 'firstSample';
    refuse(
      name,
      'left out unless there is disorder: randomBonds, randomFields, a dilution or ising:disorder=P',
      given[name],
    );
  }
  const numbered = isDisordered(disorder) && firstSample !== (model.disorder?.sample ?? 0);
  const recorded = {
    siteDilution,
    bondDilution,
    randomBonds: bonds?.name,
    randomFields: fields?.name,
    samples,
    firstSample: numbered && firstSample,
  };
  return {
    structure,
    disorder,
    isGrid: isGrid && !isDisordered(own) && !samples && !numbered,
    settings: { ...settings, ...Object.fromEntries(Object.entries(recorded).filter(([, value]) => value)) },
  };
}
