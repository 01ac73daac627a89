// A run of the user's chains, from checked options to estimates.
import { MAX_R_HAT } from '../analysis/analyze-series.js';
import type { Finding } from '../analysis/findings.js';
import type { Estimate } from '../analysis/series.js';
import { integerOption, LIBRARY_ONLY, type TableOf, type Values } from '../base/options.js';
import {
  CHECKPOINT_TABLE,
  keptValues,
  LENGTH_TABLE,
  lengthsOf,
  measurementsIn,
  type ReplicaInputs,
  type ReplicaOptions,
  REPLICAS,
  type RunInputs,
  type RunLengths,
  SERIES,
  STREAM_TABLE,
} from '../runner/options.js';
import type { ChainProgram } from '../runner/program.js';
import type { ProgramEnsemble } from '../runner/program-ensemble.js';
import { chainFootprint, replicasFor } from '../runner/replicas.js';
import { byName, estimatesOf, type RunResult } from '../runner/result.js';
import { planProgram, runProgram } from '../runner/run.js';
import type { Shape } from '../runner/records.js';
import type { SplitChains } from '../runner/split-chains.js';
import type { CheckpointOptions } from '../runner/work.js';
import type { BufferOptions } from '../user-code/user-code.js';

/** What `runChains` and `sampleDensity` both take. Progress counts sweeps, warm-up included. */
export interface SamplingOptions extends RunLengths, ReplicaOptions, CheckpointOptions, BufferOptions {
  /** Independent chains, up to 2^20. The default is 256. `auto` takes as many as fill the device. */
  replicas?: number | 'auto';
  /** The steps in a sweep, up to 2^24. The default is 1. */
  stepsPerSweep?: number;
  /** Whether the result also holds every measurement, up to 2^27 values in all. */
  series?: boolean;
}

export const SAMPLING_TABLE = {
  replicas: REPLICAS.or(256),
  series: SERIES,
  stepsPerSweep: integerOption('steps in a sweep', 1, 2 ** 24).or(1),
  ...LENGTH_TABLE,
  buffers: LIBRARY_ONLY,
  ...STREAM_TABLE,
  ...CHECKPOINT_TABLE,
} satisfies TableOf<SamplingOptions>;

/** The mean of an observable over all chains. `tau` counts measurements. */
export interface ChainEstimate extends Estimate {
  /** The standard deviation of one measurement. */
  sd: number;
  /** Split R-hat, which is near 1 if all halves of all chains agree. It needs 4 measurements. */
  rHat?: number;
}

/** The outcome of a run of chains. */
export interface Chains<Name extends string = string, Inputs = object> extends RunResult<
  Inputs & SamplingInputs & ReplicaInputs
> {
  observables: Record<Name, ChainEstimate>;
  /** With the option `series`: every measurement, for each replica. */
  series?: Record<Name, Float64Array[]>;
}

export interface SamplingInputs extends RunInputs {
  stepsPerSweep: number;
  replicas: number;
}

/** `size` has the words that a replica takes at most, and its number of observables. */
export function samplingInputs(
  values: Values<typeof SAMPLING_TABLE>,
  device: GPUDevice | undefined,
  size: { words: number; observables: number },
): SamplingInputs {
  const lengths = lengthsOf(values);
  const footprint = chainFootprint(size.words, values.series ? size.observables * measurementsIn(lengths) : 0);
  return {
    ...lengths,
    stepsPerSweep: values.stepsPerSweep,
    replicas: replicasFor(values as SamplingOptions, values.replicas, device, footprint),
  };
}

function rHatFindings(observables: Record<string, ChainEstimate>): Finding[] {
  const quantities = Object.keys(observables).filter((name) => (observables[name].rHat ?? 1) > MAX_R_HAT);
  if (quantities.length === 0) return [];
  const rHat = Math.max(...quantities.map((name) => observables[name].rHat as number));
  const cause = 'the chains have not mixed, so the run is too short or the target has several modes';
  const problem = `R-hat reaches ${rHat.toPrecision(3)}, above ${MAX_R_HAT}; ${cause}`;
  return [{ code: 'not-mixed', problem, quantities, evidence: { rHat } }];
}

interface SamplingParts<Name extends string, Kept, More> {
  Sums: new (shape: Shape, measurements: number, keptColumns: number) => Kept;
  /** Gives whatever else the result is to hold, and may change `findings`. */
  conclude(
    run: { sums: Kept; observables: Record<Name, ChainEstimate>; ensemble: ProgramEnsemble },
    findings: Finding[],
  ): More | Promise<More>;
}

/** The program's first columns are the observables. */
export function sampleProgram<
  Name extends string,
  Own extends SamplingInputs & { observables: string[] },
  Kept extends SplitChains,
  More,
>(
  device: GPUDevice,
  program: ChainProgram,
  own: Own,
  options: SamplingOptions,
  { Sums, conclude }: SamplingParts<Name, Kept, More>,
): Promise<Chains<Name, Own> & More> {
  const { replicas, stepsPerSweep } = own;
  const names = own.observables as Name[];
  const keptColumns =
    keptValues(options.series === true, measurementsIn(own) * replicas * names.length) && names.length;
  return runProgram(device, planProgram(own, options, { replicas, keptColumns }), options, {
    program: { ...program, stepsPerSweep },
    Sums,
    async conclude(sums, findings, ensemble) {
      const estimates = estimatesOf(
        byName(names, (column) => sums.estimate(0, (means) => means[column])),
        findings,
      );
      const observables = byName(names, (column) => ({ ...estimates[names[column]], ...sums.spread(column) }));
      findings.unshift(...rHatFindings(observables));
      const series = keptColumns > 0 && { series: byName(names, (column) => sums.series(0, column)) };
      return { observables, ...series, ...(await conclude({ sums, observables, ensemble }, findings)) };
    },
  });
}
