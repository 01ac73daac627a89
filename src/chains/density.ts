// Chains on the user's log-density: random-walk Metropolis, or Hamiltonian steps if it has a gradient.
import type { Finding } from '../analysis/findings.js';
import { medianOf } from '../analysis/quantiles.js';
import type { Estimate } from '../analysis/series.js';
import { MonteGpuError } from '../base/errors.js';
import { tabulate } from '../base/tabulate.js';
import { measurementsIn } from '../runner/options.js';
import type { Shape } from '../runner/records.js';
import { resumeFrom } from '../runner/work.js';
import {
  DEFAULT_ACCEPTANCE,
  type DensityInputs,
  type DensityOptions,
  type DensityPlan,
  planDensity,
} from './density-options.js';
import { gradientProblem, pointsInStart, PROBED_POINTS } from './gradient-check.js';
import { entryAt, type Metric } from './metric.js';
import { type Chains, sampleProgram } from './sample.js';
import { densitySampler } from './sampler.js';
import { scoutFindings } from './scouts.js';
import { type ChainStates, Word } from './states.js';
import { DrawSums, summarizeDensity, type DensitySummary } from './summary.js';

/** The outcome of {@link sampleDensity}. */
export interface DensityChains<Name extends string = string>
  extends Omit<Chains<Name, DensityInputs>, 'observables'>, DensitySummary<Name> {
  /** The share of proposals that were accepted after the warm-up. */
  acceptance: Estimate;
  /** The standard deviation of a proposal or a leapfrog along each axis, as the warm-up left it. */
  step: number[];
  /** How many stranded chains the warm-up moved to where others were. */
  rescued: number;
  /** With Hamiltonian steps: the mean number of leapfrogs in one, each of which calls `gradient` once. */
  leapfrogs?: number;
  /** With Hamiltonian steps: how many of them diverged after the warm-up, in all chains. */
  divergences?: number;
}

/** Outside this, a random walk is several times slower than it could be. */
const FAIR_ACCEPTANCE = { min: 0.05, max: 0.85 };
/** Even a sound posterior has a few trajectories that diverge in its tails. A funnel has over 1%. */
const DIVERGENT = { share: 0.003, count: 3 };
/** Chains get this far only if nothing holds them. */
const FARTHEST = 1e36;
/** The share of the chains that may lie at a bound, as far as f32 can tell. */
const MAX_AT_BOUND = 0.005;
/** The chains whose last states are judged. */
const JUDGED = 1024;

/** Whether f32 is too coarse or too small for the chains as they are now. */
function roundingFindings(states: ChainStates, { axes }: DensityPlan, { matrix }: Metric): Finding[] {
  const away = axes.findIndex((axis, i) =>
    states.column(Word.point + i).some((u) => Math.abs(axis.toUser(u)) > FARTHEST),
  );
  if (away >= 0) {
    const problem = `chains ran away to the end of f32 along axis ${away}`;
    const explains = ['not-mixed', 'replicas-disagree', 'too-short', 'frozen', 'divergences'];
    return [{ code: 'ran-away', problem, remedy: 'the density must have a finite integral', explains }];
  }
  const typical = (word: number): number => medianOf(states.column(word).map(Math.abs));
  const size = typical(Word.logDensity);
  const coarse = axes.flatMap((_, i) => (matrix[entryAt(i, i)] < 2 ** -18 * typical(Word.point + i) ? i : []));
  const piled = axes.flatMap((axis, i) => {
    const count = axis.bounded ? states.column(Word.point + i).filter((u) => axis.isAtBound(u)).length : 0;
    return count > Math.max(1, MAX_AT_BOUND * states.count) ? i : [];
  });
  const findings: Finding[] = [];
  if (size > 2 ** 17) {
    const problem = `the log-density is about ${size.toPrecision(2)} in size, so f32 rounds its differences`;
    findings.push({
      code: 'rounding',
      problem,
      remedy: 'subtract a constant from each of its terms',
      evidence: { size },
    });
  }
  if (coarse.length > 0) {
    const problem = `the step along axis ${coarse.join(', ')} is near the rounding of f32`;
    const remedy = `move the origin${coarse.some((i) => axes[i].bounded) ? ' or the bounds' : ''} nearer to the target`;
    findings.push({ code: 'rounding', problem, remedy });
  }
  if (piled.length > 0) {
    const problem = `chains lie closer to a bound of axis ${piled.join(', ')} than f32 can tell, so weight there is lost`;
    findings.push({ code: 'rounding', problem, remedy: 'sample the logarithm of the distance from the bound' });
  }
  return findings;
}

function stepFindings(acceptance: number, divergences: number | undefined, { inputs }: DensityPlan): Finding[] {
  const { replicas, measureEvery, stepsPerSweep, targetAcceptance = DEFAULT_ACCEPTANCE } = inputs;
  const findings: Finding[] = [];
  if (acceptance < FAIR_ACCEPTANCE.min || (divergences === undefined && acceptance > FAIR_ACCEPTANCE.max)) {
    const problem = `the acceptance is ${acceptance.toPrecision(2)}, so the step fits badly`;
    findings.push({ code: 'acceptance', problem, remedy: 'lengthen the warm-up', evidence: { acceptance } });
  }
  const count = divergences ?? 0;
  const share = count / (replicas * measurementsIn(inputs) * measureEvery * stepsPerSweep);
  if (count >= DIVERGENT.count && share > DIVERGENT.share) {
    const problem = `${divergences} trajectories (${(100 * share).toPrecision(2)}%) diverged, so the chains may miss a narrow part of the target`;
    const higher = targetAcceptance < 0.99 ? `set targetAcceptance to ${targetAcceptance < 0.95 ? 0.95 : 0.99}, ` : '';
    const remedy = `${higher}give bounds where the density ends, or choose parameters without a funnel`;
    findings.push({ code: 'divergences', problem, remedy, evidence: { share } });
  }
  return findings;
}

/** Whether to take Hamiltonian steps, and if the code's gradient stands in their way, the finding that says how. */
async function judgeGradient(
  device: GPUDevice,
  plan: DensityPlan,
  options: DensityOptions,
): Promise<{ usable: boolean; findings: Finding[] }> {
  if (!plan.hasGradient) return { usable: false, findings: [] };
  options.signal?.throwIfAborted();
  let problem: string | undefined;
  try {
    plan.user.expect('fn gradient(x: RngPoint) -> RngPoint');
    problem = await gradientProblem(device, plan, pointsInStart(plan), plan.inputs.step);
  } catch (error) {
    // Code that has a function of this name for a purpose of its own must still run.
    const ofCode = error instanceof MonteGpuError && ['bad-input', 'shader', 'unfinished'].includes(error.code);
    if (options.gradient || !ofCode) throw error;
    problem = error.message;
  }
  if (problem && options.gradient) throw new MonteGpuError('bad-input', problem);
  // A run goes on as it began, whatever another device makes of the check.
  const { saved } = resumeFrom(options);
  const usable = options.gradient ?? (saved ? 'gradient' in saved.inputs : !problem);
  const remedy = 'so a random walk was used; correct it, or set gradient to false';
  return { usable, findings: problem && !usable ? [{ code: 'gradient', problem, remedy }] : [] };
}

/** A term that the gradient lacks may be too small to notice far out in the start, so it is checked again at the end. */
async function lateGradientFindings(
  device: GPUDevice,
  plan: DensityPlan,
  states: ChainStates,
  step: number[],
): Promise<Finding[]> {
  const points = tabulate(Math.min(states.count, PROBED_POINTS), (chain) => states.point(chain));
  const problem = await gradientProblem(device, plan, points, step);
  return problem ? [{ code: 'gradient', problem, remedy: 'that slows the chains without a bias; correct it' }] : [];
}

/**
 * Samples a density that is given in WGSL, by independent chains whose steps are tuned during the warm-up: Hamiltonian
 * ones if the code has a gradient, and otherwise those of a random walk.
 */
export async function sampleDensity<const Name extends string = `x${number}`>(
  device: GPUDevice,
  options: DensityOptions<Name>,
): Promise<DensityChains<Name>> {
  const checked = planDensity(options, device);
  const gradient = await judgeGradient(device, checked, options);
  const inputs = { ...checked.inputs, ...(gradient.usable && { gradient: true as const }) };
  const plan = { ...checked, inputs };
  const { replicas, stepsPerSweep, superchains, draws = 0 } = inputs;
  const sampler = densitySampler(plan, { replicas, steps: inputs.warmup * stepsPerSweep, superchains });
  const { metric, hamiltonian, warmup } = sampler;

  class Sums extends DrawSums {
    constructor(shape: Shape, measurements: number, keptColumns: number) {
      super(shape, measurements, keptColumns, draws);
    }
  }
  return sampleProgram(device, sampler.program, inputs, options, {
    Sums,
    async conclude({ sums, observables, ensemble }, findings) {
      const summary = summarizeDensity<Name>(sums, observables, inputs, findings);
      const { length: own } = inputs.observables;
      const { mean, error, tau } = sums.estimate(0, (means) => means[own]);
      const step = metric.steps.map((size) => size * (hamiltonian?.step ?? 1));
      const trajectories = hamiltonian && {
        leapfrogs: hamiltonian.leapfrogs,
        divergences: Math.max(0, Math.round(sums.means(0)[own + 1] * replicas * measurementsIn(inputs))),
      };
      const states = warmup.statesOf(await ensemble.readStates(Math.min(replicas, JUDGED)));
      const slowest = Math.max(...inputs.observables.map((name) => observables[name as Name].tau));
      findings.push(
        ...(await scoutFindings(device, plan, options, sampler, states)),
        ...warmup.rescue.findings(slowest * inputs.measureEvery * stepsPerSweep, stepsPerSweep),
        ...roundingFindings(states, plan, metric),
        ...stepFindings(mean, trajectories?.divergences, plan),
        ...(hamiltonian ? await lateGradientFindings(device, plan, states, step) : gradient.findings),
      );
      return { ...summary, acceptance: { mean, error, tau }, step, rescued: warmup.rescue.count, ...trajectories };
    },
  });
}
