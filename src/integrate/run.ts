// Runs a problem to its end, and judges the result.
import { concerning, type Finding } from '../analysis/findings.js';
import type { Resource } from '../gpu/bindings.js';
import { guarded } from '../gpu/guard.js';
import { type Scope, withScope } from '../gpu/scope.js';
import type { StreamMemory } from '../rng/memory.js';
import { openOrLoadStreams } from '../rng/snapshot.js';
import { byName, resultOf, type RunResult } from '../runner/result.js';
import { checkSameRun, runWork, type SavedRun } from '../runner/work.js';
import { sobolColumns } from './columns.js';
import { worstFaces } from './faces.js';
import { reportBytes } from './failure.js';
import { covarianceOf, type MeanAndError } from './outputs.js';
import { type IntegralOutcome, roundingFinding, sumLosses, underflowFinding } from './precision.js';
import type { EstimateOptions, Problem } from './problem.js';
import { Sampling, unitsOf } from './sampling.js';
import { loadDirections } from './sobol/directions.js';
import { sobolTable } from './sobol/table.js';

/** What {@link integrate} and {@link sampleMean} both return. The warnings also say if a target was not reached. */
export interface EstimateResult<Inputs> extends RunResult<Inputs> {
  /** The estimate. Of several values, it is the first. */
  mean: number;
  /** Its standard error. */
  error: number;
  /** The evaluations that were made. */
  count: number;
  /** If the values have names: the covariance of their estimates, in that order. Its diagonal is the squared errors. */
  covariance?: number[][];
  /** If `ratios` were asked for: each under the text that asked for it. */
  ratios?: Record<string, MeanAndError>;
}

export interface Estimated<Inputs> {
  result: EstimateResult<Inputs>;
  /** The estimate of each value, if they have names. */
  named?: Record<string, MeanAndError>;
  /** Those of the warm-up of VEGAS. */
  iterations?: MeanAndError[];
}

async function tablesOf(scope: Scope, { method, program }: Problem): Promise<Record<string, Resource>> {
  if (method !== 'quasi-random') return {};
  if (!program.looped) return { rng_integral_columns: sobolColumns(4 * Math.ceil(program.dimensions / 4)) };
  const table = sobolTable(await loadDirections(program.dimensions));
  return { rng_sobol_table: await guarded(scope.device, () => scope.upload("the table of Sobol' points", table)) };
}

/** Call it once, when the work has finished: it may draw from the streams. */
async function outcomesOf(
  scope: Scope,
  memory: StreamMemory,
  sampling: Sampling,
  problem: Problem,
): Promise<IntegralOutcome[]> {
  const { method, box, program } = problem;
  const { offset, scale } = unitsOf(problem);
  const { means, summaries, loop, warmup } = sampling;
  const range = { buffer: loop.report, offset: reportBytes(program) };
  const losses = program.losses ? await memory.read([range], ([bytes]) => sumLosses(bytes)) : undefined;
  const outcomes = summaries.map(({ count, typical, largest }, i) => ({
    mean: means[i].mean,
    error: means[i].error,
    count,
    typical: Math.abs(offset + scale * typical),
    largest: Math.abs(offset + scale * largest),
    resolution: box?.resolution ?? 2 ** -23,
    uniform: box !== undefined && (method === 'plain' || method === 'antithetic'),
    losses: losses && { ...losses, hidden: losses.hidden * (box?.volume ?? 1) },
    stretched: box?.stretched,
    unresolved: warmup?.unresolved,
  }));
  if (!box || method === 'importance') return outcomes;
  const faces = await worstFaces({ scope, memory, sampling, problem, box }, outcomes);
  return outcomes.map((outcome, i) => ({ ...outcome, face: faces[i] }));
}

function findingsOf(sampling: Sampling, problem: Problem, outcomes: IntegralOutcome[]): Finding[] {
  const { program, outputs, advice } = problem;
  const about = (name: string | undefined, findings: (Finding | undefined)[]): Finding[] =>
    concerning(
      findings.filter((finding) => finding !== undefined),
      { quantities: name === undefined ? undefined : [name] },
    );
  const doubts = outcomes.flatMap((outcome, i) => {
    const summary = sampling.summaries[i];
    const tiny = {
      code: 'underflow',
      problem: 'the values are all below 1e-30, and f32 loses whatever is below 1e-38',
      remedy: `scale ${advice.subject} up`,
    };
    const astray = i === 0 ? sampling.warmup?.doubt(outcome) : undefined;
    // Samples that were lost to underflow would also raise the doubts of too few hits and of heavy tails.
    const doubt = underflowFinding(outcome) ?? astray ?? summary.doubt(advice);
    const small = summary.largest > 0 && summary.largest < 1e-30;
    return about(outputs.names?.[i], [doubt, roundingFinding(outcome), small ? tiny : undefined]);
  });
  const missed = (problem.target ? sampling.goals : []).flatMap(({ name, error, target }) => {
    const problem = `the target error of ${target.toPrecision(2)} was not reached in ${sampling.progress.done} evaluations`;
    const finding = { code: 'target-missed', problem, remedy: 'raise count', evidence: { target, error } };
    return error > target ? about(name, [{ ...finding, severity: error / target }]) : [];
  });
  // Values that are nearly proportional can give a ratio a smaller error than f32 supports.
  const { count, resolution } = outcomes[0];
  const rounded = sampling.ratios.flatMap(({ name, mean, error }) =>
    about(name, [roundingFinding({ mean, error, count, resolution, typical: 0, largest: 0, uniform: false })]),
  );
  return [...program.findings, ...doubts, ...sampling.ratioFindings, ...rounded, ...missed];
}

export function runProblem<Inputs extends object>(
  device: GPUDevice,
  options: EstimateOptions,
  { problem, inputs }: { problem: Problem; inputs: Inputs },
  saved: SavedRun | undefined,
): Promise<Estimated<Inputs>> {
  const identity = { inputs, keptColumns: 0 };
  checkSameRun(saved, identity);
  return withScope(device, async (scope) => {
    const { placement, skip, outputs } = problem;
    const { signal, onProgress } = options;
    const streams = scope.own(await openOrLoadStreams(device, placement, saved?.blocks[0], { skip, signal }));
    const tables = await tablesOf(scope, problem);
    const sampling = await guarded(device, () => new Sampling(scope, streams, problem, tables, Boolean(onProgress)));
    await sampling.start(saved);
    await runWork(sampling, options, identity, Infinity);
    const findings = findingsOf(sampling, problem, await outcomesOf(scope, streams.memory, sampling, problem));

    const { means, progress, warmup } = sampling;
    const plain = ({ mean, error }: MeanAndError): MeanAndError => ({ mean, error });
    const ratios = sampling.ratios.map((ratio) => [ratio.name, plain(ratio)]);
    const result = {
      ...plain(progress),
      count: progress.done,
      ...(outputs.names && { covariance: covarianceOf(means) }),
      ...(ratios.length > 0 && { ratios: Object.fromEntries(ratios) }),
      ...resultOf(device, inputs, findings),
    };
    const named = outputs.names && byName(outputs.names, (i) => plain(means[i]));
    return { result, named, iterations: warmup?.iterations.map(plain) };
  });
}
