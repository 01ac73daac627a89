// The parts that sample a density together: a metric, an update, a warm-up, and their program for the runner.
import type { ChainFailure, ChainProgram } from '../runner/program.js';
import { densityLines } from './axis-code.js';
import { showPoint } from './bounds.js';
import { DEFAULT_ACCEPTANCE, type DensityPlan } from './density-options.js';
import { Hamiltonian } from './hamiltonian.js';
import { Metric } from './metric.js';
import { randomWalkOf } from './random-walk.js';
import { Word } from './states.js';
import { Warmup, type TuningPlan } from './tuning.js';
import type { DensityUpdate } from './update.js';

export interface DensitySampler {
  metric: Metric;
  hamiltonian: Hamiltonian | undefined;
  warmup: Warmup;
  program: ChainProgram;
}

/** Words the failures that shaders/chains/density.wgsl reports, by their cause. */
function problemOf({ cause, detail, value, state }: ChainFailure, { axes }: DensityPlan): string | undefined {
  const point = new Float32Array(state, 4 * Word.point, axes.length);
  const place = showPoint(point, axes);
  const problems: Record<number, string> = {
    3: `log_density must be finite, or RNG_IMPOSSIBLE where the density is 0; it is ${value} at ${place}`,
    4: `a chain ran away to ${place}; the density must have a finite integral`,
    5: `the density is 0 at all ${detail} points that were tried in start, such as ${place}`,
  };
  return problems[cause];
}

function programOf(plan: DensityPlan, update: DensityUpdate, tuner: Warmup): ChainProgram {
  const { user, axes, inputs } = plan;
  const lines = [...densityLines(plan, update), ...update.lines];
  const shared = user.program(lines, update.modules, (failure) => problemOf(failure, plan));
  return {
    ...shared,
    columns: [...inputs.observables, ...update.columns],
    stateBytes: 4 * update.stateWords,
    costs: {
      start: { loops: 4 * axes.length, draws: axes.length },
      step: update.cost,
      observe: { loops: update.rolled ? 3 * axes.length : 0 },
    },
    burst: update.burst,
    resources: {
      ...shared.resources,
      ...update.resources,
      rng_density_start: Float32Array.from(axes.flatMap(({ startRow }) => startRow)),
      rng_density_bounds: Float32Array.from(axes.flatMap(({ boundsRow }) => boundsRow)),
    },
    tuner,
  };
}

/** The metric begins as `like`, or else with the steps of the options. */
export function densitySampler(plan: DensityPlan, chains: TuningPlan, like?: Metric): DensitySampler {
  const { step, gradient, targetAcceptance = DEFAULT_ACCEPTANCE } = plan.inputs;
  const metric = new Metric(step);
  if (like) metric.matrix.set(like.matrix);
  const hamiltonian = gradient && new Hamiltonian(metric, targetAcceptance, chains.steps > 0);
  const update = hamiltonian ?? randomWalkOf(metric);
  const warmup = new Warmup(chains, metric, update);
  return { metric, hamiltonian, warmup, program: programOf(plan, update, warmup) };
}
