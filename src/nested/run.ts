// A whole run of nested sampling, from a checked model to its record.
import { MonteGpuError } from '../base/errors.js';
import { Placement } from '../generators/placement.js';
import { withScope } from '../gpu/scope.js';
import { openOrLoadStreams } from '../rng/snapshot.js';
import { streamInputs } from '../runner/options.js';
import { resultOf, type RunResult } from '../runner/result.js';
import { checkSameRun, resumeFrom, runWork } from '../runner/work.js';
import type { NestedModel } from './model.js';
import type { RemovedPoints } from './removed.js';
import { NestedSampler, unpackSampler } from './sampler.js';
import { type NestedRunInputs, type NestedRunOptions, pilotsOf, type Rounds } from './settings.js';
import { type ModelInputs, type NestedPoint, pointsAt } from './thermal.js';

/** What every run of nested sampling gives. */
export interface NestedRun<Point, Inputs> extends RunResult<Inputs & NestedRunInputs> {
  /** One for each beta. */
  points: Point[];
  /** What `reweightNested` and `nestedPosterior` work from. */
  removed: RemovedPoints;
  rounds: number;
  /** The share of moves or trajectories that were accepted, not counting those of a cell. */
  acceptance: number;
}

/** The live points may take this much memory, on the device and in a checkpoint. */
const MAX_POOL_BYTES = 2 ** 30;

/** The streams that a run takes. */
export const streamsOf = ({ removals }: Rounds): number => removals + pilotsOf(removals);

/** `own` is the plain data that fixes the model. */
export async function runNested<Point extends NestedPoint, Own extends Rounds & ModelInputs>(
  device: GPUDevice,
  model: NestedModel,
  own: Own,
  options: NestedRunOptions,
): Promise<NestedRun<Point, Own>> {
  const { generator, firstStream, signal } = options;
  const bytes = 4 * own.pool * model.rowLength;
  if (bytes > MAX_POOL_BYTES)
    throw new MonteGpuError(
      'limit',
      `the pool would take ${bytes} bytes, and ${MAX_POOL_BYTES} are allowed; make it smaller`,
    );
  const { saved, seed } = resumeFrom(options);
  const placement = new Placement({ generator, seed, streams: streamsOf(own), firstStream });
  const inputs = { ...own, ...streamInputs(placement) } as Own & NestedRunInputs;
  // Version 1 of the stored format has these three lengths for nested sampling too.
  const identity = { inputs: { ...inputs, warmup: own.maxRounds, sweeps: 0, measureEvery: 1 }, keptColumns: 0 };
  checkSameRun(saved, identity);
  const stored = saved && unpackSampler(saved.blocks[0]);
  return withScope(device, async (scope) => {
    const streams = scope.own(await openOrLoadStreams(device, placement, stored?.streams, options));
    const sampler = await NestedSampler.open(scope, streams, model, own, stored, signal);
    await runWork(sampler, options, identity);
    const { rounds, accepted } = sampler.state;
    const removed = await sampler.close();
    const { points, findings } = pointsAt<Point>({ removed, inputs }, own.beta);
    return { points, removed, rounds, acceptance: accepted / rounds, ...resultOf(device, inputs, findings) };
  });
}
