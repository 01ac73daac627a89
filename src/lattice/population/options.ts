// The options of population annealing, and the lattice that they ask for: all the members side by side, at one beta.
import { checkInteger, refuse } from '../../base/checks.js';
import { integerOption, numberOption, type TableOf } from '../../base/options.js';
import { MAX_REPLICAS, MAX_SERIES_VALUES, type RunInputs } from '../../runner/options.js';
import { conserves, parseSchedule, planSchedule } from '../schedule.js';
import { designLattice, type LatticeDesign, type LatticeOptions, type LatticeSettings } from '../settings.js';
import type { ModelBase } from '../spins/model.js';
import { isField } from './reference.js';

/** The options that make `simulate` anneal populations. */
export interface PopulationOptions {
  /**
   * The members of a population, which is annealed through the betas in rising order, with `sweeps` at each and at each step
   * between them. `replicas` then counts independent populations: by default 16, 32 with `overlap`, and 2 with `samples`.
   */
  population?: number;
  /** A step in beta is at most this over the standard deviation of the whole energy. The default is 0.5. */
  populationStep?: number;
}

const USUAL_STEP = 0.5;

export const POPULATION_TABLE = {
  population: integerOption(
    'anneal populations of this size through the betas, and find ln Z; replicas counts the populations, 16 by default',
    2,
    MAX_REPLICAS,
  ).optional(),
  populationStep: numberOption('the largest step in beta, times the standard deviation of the energy', {
    min: 0.01,
    max: 100,
  }).optional(String(USUAL_STEP)),
} satisfies TableOf<PopulationOptions>;

export type PopulationInputs = LatticeSettings & RunInputs & Required<PopulationOptions>;

/** The scatter of this many independent parts gives an error to within a fifth. */
const WANTED_PARTS = 16;
/** For a real field, which cannot start in equilibrium. */
const FIELD_WARMUP = 500;

/** How the replicas of the lattice are divided. */
export interface Census {
  size: number;
  /** Over all samples. */
  populations: number;
  /** How many populations take turns among the replicas; see shaders/lattice/population/members.wgsl. */
  together: number;
  /** Where the populations are too few to give the errors, each one's founders are divided into clans. */
  clans: number;
}

export function censusOf({ population, replicas, samples, overlap }: PopulationInputs): Census {
  const clans = samples || overlap ? 1 : Math.min(population, Math.ceil(WANTED_PARTS / replicas));
  return { size: population, populations: replicas * (samples ?? 1), together: overlap ? 2 : 1, clans };
}

/** The design with the couplings of other betas. There may be any number of them, unless it is to run. */
export function atBetas(design: LatticeDesign, beta: readonly number[]): LatticeDesign {
  const couplings = beta.map((value) => design.model.couplings(value, design.geometry.bondsPerSite));
  return { ...design, couplings, settings: { ...design.settings, beta } };
}

interface Given
  extends PopulationOptions, Pick<LatticeOptions, 'replicas' | 'samples' | 'overlap' | 'update' | 'start'> {
  model: ModelBase;
  population: number;
  series: boolean;
  warmup?: number;
}

function populationsOf({ population, replicas, samples, overlap }: Given): number {
  const together = overlap ? 2 : 1;
  // Products of thermal means need two populations of a sample, and the errors of an overlap two pairs.
  const fewest = samples ? 2 : overlap ? 4 : 1;
  const room = Math.floor(MAX_REPLICAS / (population * (samples ?? 1) * together)) * together;
  const usual = Math.max(fewest, Math.min(samples ? 2 : WANTED_PARTS * together, room));
  const populations = typeof replicas === 'number' ? replicas : usual;
  if (populations < fewest || populations % together !== 0) {
    const name = `replicas, with population and ${samples ? 'samples' : 'overlap'},`;
    refuse(name, `at least ${fewest}${overlap ? ' and even' : ''}`, populations);
  }
  const members = `population times replicas${samples ? ' times samples' : ''}`;
  checkInteger(members, population * populations * (samples ?? 1), 2, MAX_REPLICAS);
  return populations;
}

/** `betas` are those of the points. The design is at the beta where the annealing begins. */
export function planPopulation(
  options: LatticeOptions,
  given: Given,
  betas: readonly number[],
  lengths: RunInputs,
): { design: LatticeDesign; inputs: PopulationInputs } {
  const { model, population, populationStep = USUAL_STEP, update } = given;
  if (given.series) refuse('series', 'left out with population, whose members have no series of their own', true);
  if (given.start === 'cold') refuse('start', 'hot with population, which must begin in equilibrium', 'cold');
  const tied = update && parseSchedule(update).find(({ method }) => method.paired ?? method.ladder);
  if (tied)
    refuse('update', `without ${tied.method.name} with population, whose members must move on their own`, update);
  const replicas = populationsOf(given);
  const beta = isField(model) ? Math.min(...betas) : 0;
  const design = designLattice({ ...options, temperature: undefined, beta, replicas: replicas * population });
  if (conserves(design.schedule))
    refuse('update', 'one that can change the magnetization with population, since ln Z counts all states', update);
  // These throw if the model or an update cannot reach every beta.
  const { updateOf } = design.retuned(design.model, betas) ?? design;
  planSchedule(design.schedule, design.model, updateOf);
  const warmup = isField(model)
    ? checkInteger('warmup, for a population of a real field,', given.warmup ?? FIELD_WARMUP, 2)
    : (given.warmup ?? 0);
  const inputs = { ...design.settings, beta: betas, replicas, ...lengths, warmup, population, populationStep };
  const { populations, clans } = censusOf(inputs);
  const moments = betas.length * populations * clans * design.columns.length;
  checkInteger('with population, the moments of all populations and betas', moments, 0, MAX_SERIES_VALUES / 4);
  return { design, inputs };
}
