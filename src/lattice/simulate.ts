import { concerning, type Finding } from '../analysis/findings.js';
import type { Assessment } from '../analysis/series.js';
import { checkInteger, refuse } from '../base/checks.js';
import { readOptions, type TableOf } from '../base/options.js';
import { Accumulator } from '../runner/accumulator.js';
import {
  CHECKPOINT_TABLE,
  keptValues,
  LENGTH_TABLE,
  lengthsOf,
  measurementsIn,
  type RunInputs,
  type RunLengths,
  SERIES,
} from '../runner/options.js';
import { byName, type RunResult } from '../runner/result.js';
import { runEnsemble, type RunPlan } from '../runner/run.js';
import { type CheckpointOptions, resumeFrom } from '../runner/work.js';
import { defectFindings, mayHaveDefects, speedAdvice } from './diagnostics.js';
import type { LatticeEngine } from './engine.js';
import { placementFindings } from './ladder.js';
import { MAX_RECORDED } from './lattice.js';
import { pointOf } from './observables.js';
import { restoreEngine, startEngine } from './open.js';
import type { Point } from './point.js';
import {
  planPopulation,
  POPULATION_TABLE,
  type PopulationInputs,
  type PopulationOptions,
} from './population/options.js';
import { annealPopulations, type PopulationAnnealing } from './population/run.js';
import { type RoundTrips, roundTripsOf, tripsBySample } from './round-trips.js';
import type { DisorderAverage } from './samples/merge.js';
import { checkSampleRun, samplePoints } from './samples/run.js';
import { ReplicaSums } from './samples/sums.js';
import { conserves } from './schedule.js';
import {
  betasOf,
  designLattice,
  LATTICE_TABLE,
  type LatticeDesign,
  type LatticeOptions,
  type LatticeSettings,
} from './settings.js';

/** Options of {@link simulate}. Progress counts sweeps, warm-up included; with `population`, those at the listed betas. */
export interface SimulateOptions extends LatticeOptions, RunLengths, PopulationOptions, CheckpointOptions {
  /** Whether each point also gets every measurement, up to 2^25 of them over all replicas and betas. */
  series?: boolean;
}

/** The outcome of {@link simulate}. */
export interface Simulation extends RunResult<LatticeSettings & RunInputs> {
  /** One for each beta. With `tempering:betas=N` they are where the warm-up left them, and `inputs` has where they began. */
  points: Point[];
  /** With `tempering`. */
  roundTrips?: RoundTrips;
}

export const SIMULATE_TABLE = {
  ...LATTICE_TABLE,
  ...LENGTH_TABLE,
  series: SERIES,
  ...POPULATION_TABLE,
  ...CHECKPOINT_TABLE,
} satisfies TableOf<SimulateOptions>;

/** Checks all options, without a device. `kept` is the number of values that the option `series` keeps. */
export function planSimulation(
  options: SimulateOptions,
  device?: GPUDevice,
): RunPlan<LatticeSettings & PopulationOptions> & { design: LatticeDesign; kept: number } {
  const given = readOptions('simulate', SIMULATE_TABLE, options);
  const lengths = lengthsOf(given);
  const { saved, seed } = resumeFrom(options);
  // A run that began without the staggered magnetization goes on without it.
  const staggered = options.staggered ?? (saved && 'staggered' in saved.inputs);
  const { population, populationStep } = given;
  if (population) {
    const plan = planPopulation({ ...options, seed, staggered }, { ...given, population }, betasOf(given), lengths);
    return { ...plan, keptColumns: 0, saved, kept: 0 };
  }
  if (populationStep) refuse('populationStep', 'left out without population', populationStep);
  const design = designLattice({ ...options, seed, staggered }, device, given.series ? measurementsIn(lengths) : 0);
  if (design.settings.samples) checkSampleRun(design, given.series);
  const keptColumns = given.series ? design.measured.length : 0;
  const measurements = keptColumns && measurementsIn(lengths) * design.geometry.replicas;
  checkInteger('with series, the measurements of all replicas and betas', measurements, 0, MAX_RECORDED);
  return {
    inputs: { ...design.settings, ...lengths },
    keptColumns,
    saved,
    design,
    kept: keptColumns > 5 ? keptValues(true, measurements * keptColumns) : measurements * keptColumns,
  };
}

/** The warm-up and the measured sweeps of a check from a cold start, at most. */
const CHECK_SWEEPS = 500;

/** The energy at each beta in a short run from a cold start, on streams of its own. */
async function coldEnergies(
  device: GPUDevice,
  design: LatticeDesign,
  inputs: RunInputs,
  options: SimulateOptions,
): Promise<Assessment[]> {
  const { generator } = design;
  const { replicas, seed, beta } = design.settings;
  const cold = designLattice({
    ...options,
    generator,
    replicas,
    beta,
    temperature: undefined,
    start: 'cold',
    seed: `${seed}:cold`,
  });
  const sweeps = Math.min(CHECK_SWEEPS, inputs.sweeps);
  const plan = { inputs: { warmup: sweeps, sweeps, measureEvery: 1 }, keptColumns: 0, saved: undefined };
  const { energies } = await runEnsemble(
    device,
    plan,
    { signal: options.signal },
    {
      open: () => startEngine(device, cold, { retunable: false, placeUntil: 0, signal: options.signal }),
      Sums: Accumulator,
      conclude: (sums) => ({ energies: beta.map((_, index) => sums.estimate(index, ([energy]) => energy)) }),
    },
  );
  return energies;
}

/** The field `roundTrips` of a result, if it has one. `findings` gets the doubts about the tempering. */
async function tripsIn(engine: LatticeEngine, inputs: LatticeSettings & RunInputs, findings: Finding[]) {
  const placing = engine.design.schedule.find(({ method }) => method.ladder?.betas);
  if (placing) findings.push(...placementFindings(inputs.warmup, engine.replicas * placing.repeat));
  const ladders = await engine.roundTrips();
  return ladders && { roundTrips: roundTripsOf(tripsBySample(ladders, inputs.samples), inputs, findings) };
}

/** Simulates a lattice model, and returns its observables with error bars. */
export function simulate(
  device: GPUDevice,
  options: SimulateOptions & { population: number },
): Promise<PopulationAnnealing>;
export function simulate(device: GPUDevice, options: SimulateOptions & { samples: number }): Promise<DisorderAverage>;
export function simulate(device: GPUDevice, options: SimulateOptions): Promise<Simulation>;
export async function simulate(
  device: GPUDevice,
  options: SimulateOptions,
): Promise<Simulation | DisorderAverage | PopulationAnnealing> {
  const plan = planSimulation(options, device);
  const { inputs } = plan;
  const { model, graph, signal } = options;
  // The second half of the warm-up settles at the betas that the first has placed.
  const engineOptions = { retunable: Boolean(inputs.population), countsTrips: true, placeUntil: inputs.warmup / 2 };
  const open = (saved: Uint8Array | undefined): Promise<LatticeEngine> =>
    saved
      ? restoreEngine(device, saved, { ...engineOptions, generator: plan.design.generator, model, graph })
      : startEngine(device, plan.design, { ...engineOptions, signal });
  if (inputs.population)
    return annealPopulations(device, { ...plan, inputs: inputs as PopulationInputs }, options, open);
  if (inputs.samples) {
    return runEnsemble(device, plan, options, {
      open,
      Sums: ReplicaSums,
      async conclude(sums, findings, ensemble) {
        const shape = { columns: ensemble.columns, copies: inputs.replicas, measurements: measurementsIn(inputs) };
        const points = samplePoints(ensemble.design, sums, shape, findings);
        return { points, ...(await tripsIn(ensemble, inputs, findings)) };
      },
    });
  }
  return runEnsemble(device, plan, options, {
    open,
    Sums: Accumulator,
    advice: speedAdvice(plan.design),
    async conclude(sums, findings, ensemble) {
      const { columns, design } = ensemble;
      const problem = `${inputs.update} conserves the magnetization, so only the energy and the specific heat are thermal averages`;
      if (conserves(design.schedule)) findings.push({ code: 'not-ergodic', problem });
      const points = inputs.beta.map((_, index) => ({
        ...pointOf(design, columns, sums, index, findings),
        ...(plan.kept > 0 && { series: byName(design.measured, (column) => sums.series(index, column)) }),
      }));
      const trips = await tripsIn(ensemble, inputs, findings);
      const doubtful = inputs.beta.map((_, index) => {
        const means = sums.means(index);
        return mayHaveDefects(
          design,
          index,
          byName(columns, (column) => means[column]),
        );
      });
      if (doubtful.includes(true)) {
        // The check takes the place of the run in the device's memory.
        ensemble.dispose();
        (await coldEnergies(device, design, inputs, options)).forEach((cold, index) => {
          const { energy, beta } = points[index];
          if (doubtful[index]) findings.push(...concerning(defectFindings(energy, cold), { at: ['beta', beta] }));
        });
      }
      return { points: points as Point[], ...trips };
    },
  });
}
