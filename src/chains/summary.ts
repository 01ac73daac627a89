// What a density's result says beyond means: quantiles, the covariance, effective sample sizes, draws and nested R-hat.
//
// Quantiles and correlations come from a bounded sample of the measurements, so that a run reads back next to nothing.
import { type Finding, roundedUp } from '../analysis/findings.js';
import { nestedRHat } from '../analysis/nested-r-hat.js';
import { quantilesOf } from '../analysis/quantiles.js';
import { meanOf } from '../analysis/series.js';
import { tabulate } from '../base/tabulate.js';
import { Excerpt } from '../runner/excerpt.js';
import { measurementsIn } from '../runner/options.js';
import type { Shape, Sums, SumStage } from '../runner/records.js';
import { byName } from '../runner/result.js';
import { SplitChains } from '../runner/split-chains.js';
import { DEFAULT_QUANTILES, type DensityPlan } from './density-options.js';
import type { ChainEstimate } from './sample.js';

/** An observable of a density. */
export interface DensityEstimate extends ChainEstimate {
  /** The effective sample size: the number of independent draws that would give the mean as well. */
  ess: number;
  /** By probability. */
  quantiles: Record<string, number>;
  /** The standard error of each quantile. */
  quantileErrors: Record<string, number>;
  /** With `superchains`: nested R-hat, which is near 1 once the chains have forgotten their start. */
  nestedRHat?: number;
}

export interface DensitySummary<Name extends string> {
  observables: Record<Name, DensityEstimate>;
  /** The covariance of the observables, in their order. */
  covariance: number[][];
  /** With the option `draws`: that many measurements for each replica. */
  draws?: Record<Name, Float64Array[]>;
}

/** The rows of the sample. Those beyond `min` are at most this `share` of the run, or what few chains leave of `free`. */
const ROWS = { min: 2 ** 14, free: 2 ** 16, max: 2 ** 17, share: 1 / 256 };
const MAX_SAMPLE_VALUES = 2 ** 21;
/** One observable in 100,000 passes this by chance. */
const NESTED_SIGMAS = 4.3;
/** The warm-up that nested R-hat may vouch for alone, in autocorrelation times. */
const MIN_WARMUP_TAUS = 5;
/** The findings that compare a chain with itself, which a short one cannot pass. */
const NEED_LONG_CHAINS = ['not-mixed', 'too-short', 'replicas-disagree', 'ranks-disagree'];

type Size = [replicas: number, length: number];

function sampleSize({ replicas, columns }: Shape, measurements: number): Size {
  // Each chain's own sums are read back too, and take three rows.
  const wanted = Math.max(ROWS.min, ROWS.free - 3 * replicas, ROWS.share * replicas * measurements);
  const rows = Math.floor(Math.min(wanted, ROWS.max, MAX_SAMPLE_VALUES / columns.length));
  const length = Math.min(measurements, Math.max(2, Math.floor(rows / replicas)));
  return [Math.min(replicas, Math.floor(rows / length)), length];
}

/** Sums that also keep the sample, and `draws` measurements of every chain. */
export class DrawSums extends SplitChains {
  readonly #columns: number;
  readonly #excerpts: Record<string, Excerpt>;

  constructor(shape: Shape, measurements: number, keptColumns: number, draws: number) {
    super(shape, measurements, keptColumns);
    this.#columns = shape.columns.length;
    this.#excerpts = {
      sample: new Excerpt(shape, measurements, sampleSize(shape, measurements)),
      ...(draws > 0 && { draws: new Excerpt(shape, measurements, [shape.replicas, draws]) }),
    };
    for (const [name, { values }] of Object.entries(this.#excerpts)) this.arrays[name] = values;
  }

  override add(values: Float64Array, first: number): void {
    super.add(values, first);
    for (const excerpt of Object.values(this.#excerpts)) excerpt.add(values, first);
  }

  override stages(first: number, count: number): SumStage[] {
    const own = Object.entries(this.#excerpts).map(([name, excerpt]) => excerpt.stage(first, count, name));
    return [...super.stages(first, count), ...own];
  }

  override restore({ version, blocks }: Parameters<Sums['restore']>[0], count: number): void {
    const { sample } = this.#excerpts;
    // A run that was saved without a sample has only what it measures from here on.
    const lacking = version === 1 || blocks.length === Object.keys(this.arrays).length - 1;
    super.restore({ version, blocks: lacking ? [...blocks, new Uint8Array(sample.values.byteLength)] : blocks }, count);
    if (lacking) sample.lose(count);
  }

  /** One column of the draws, or else of the larger of those and the sample, one chain after another. */
  column(column: number, ofDraws = false): Float64Array {
    const { sample, draws } = this.arrays;
    const rows = ofDraws || draws?.length > sample.length ? draws : sample;
    const values = new Float64Array(rows.length / this.#columns);
    let count = 0;
    for (let at = column; at < rows.length; at += this.#columns)
      if (!Number.isNaN(rows[at])) values[count++] = rows[at];
    return values.subarray(0, count);
  }
}

/** The correlations are the sample's, and the variances those of all measurements. It changes `columns`. */
function covarianceOf(columns: Float64Array[], sds: number[]): number[][] {
  if (columns[0].length < 2) return [];
  const dot = (a: Float64Array, b: Float64Array): number => {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
    return sum;
  };
  const factors = columns.map((values, column) => {
    const mean = meanOf([values]);
    for (let i = 0; i < values.length; i++) values[i] -= mean;
    return sds[column] / (Math.sqrt(dot(values, values)) || Infinity);
  });
  const lower = columns.map((values, i) => tabulate(i, (j) => factors[i] * factors[j] * dot(values, columns[j])));
  return sds.map((sd, i) => sds.map((_, j) => (i === j ? sd ** 2 : lower[Math.max(i, j)][Math.min(i, j)])));
}

/** `tau` is the more precise, but only the error sees chains that stay apart. */
function essOf({ sd, error, tau }: ChainEstimate, count: number): number {
  // Nearly alternating chains could give any size, so it is limited as in Stan.
  const byTau = Math.min(count / (2 * Math.max(tau, 0)), count * Math.max(1, Math.log10(count)));
  return error > 0 && (sd / error) ** 2 < byTau / 2 ? (sd / error) ** 2 : byTau;
}

/** Adds nested R-hat to the observables, and lets it speak for the findings that short chains raise in any case. */
function judgeSuperchains(
  sums: DrawSums,
  observables: Record<string, DensityEstimate>,
  inputs: DensityPlan['inputs'],
  findings: Finding[],
): void {
  const { superchains = 0, warmup, sweeps } = inputs;
  const vouched = new Set<string>();
  const remembering: Finding[] = [];
  Object.entries(observables).forEach(([name, estimate], column) => {
    const { rHat, sigmas } = nestedRHat(sums.chainMeans(column), superchains, estimate.sd ** 2);
    estimate.nestedRHat = rHat;
    if (sigmas > NESTED_SIGMAS) {
      remembering.push({
        code: 'start-remembered',
        problem: `nested R-hat reaches ${rHat.toPrecision(4)}, which is beyond chance: the chains have not forgotten their start`,
        remedy: `warm up for at least ${roundedUp(4 * Math.max(warmup, sweeps))} sweeps, and look for several modes`,
        quantities: [name],
        severity: rHat,
        evidence: { rHat, sigmas },
      });
    }
    // Chains that fell into their modes by chance forget their start too. They hardly move, so split R-hat implies a
    // longer autocorrelation time than the warm-up could have covered.
    const tau = (((estimate.rHat ?? 1) ** 2 - 1) * sweeps) / 6;
    if (sigmas > NESTED_SIGMAS || MIN_WARMUP_TAUS * tau < warmup) vouched.add(name);
  });
  const kept = findings.flatMap((finding) => {
    const quantities = finding.quantities?.filter((name) => !vouched.has(name));
    return !NEED_LONG_CHAINS.includes(finding.code) ? finding : quantities?.length ? { ...finding, quantities } : [];
  });
  findings.splice(0, Infinity, ...remembering, ...kept);
}

export function summarizeDensity<Name extends string>(
  sums: DrawSums,
  estimates: Record<Name, ChainEstimate>,
  inputs: DensityPlan['inputs'],
  findings: Finding[],
): DensitySummary<Name> {
  const { replicas, quantiles: probabilities = DEFAULT_QUANTILES, draws: length = 0 } = inputs;
  const names = inputs.observables as Name[];
  const columns = names.map((_, column) => sums.column(column));
  const observables = byName(names, (column): DensityEstimate => {
    const found = columns[column].length > 0 ? quantilesOf(columns[column], probabilities) : [];
    const byProbability = (key: 'value' | 'error'): Record<string, number> =>
      Object.fromEntries(found.map((quantile, i) => [probabilities[i], quantile[key]]));
    const estimate = estimates[names[column]];
    const ess = essOf(estimate, replicas * measurementsIn(inputs));
    return { ...estimate, ess, quantiles: byProbability('value'), quantileErrors: byProbability('error') };
  });
  if (inputs.superchains) judgeSuperchains(sums, observables, inputs, findings);
  const covariance = covarianceOf(
    columns,
    names.map((name) => estimates[name].sd),
  );
  const drawsOf = (column: number): Float64Array[] => {
    const values = sums.column(column, true);
    return tabulate(replicas, (chain) => values.subarray(chain * length, (chain + 1) * length));
  };
  return { observables, covariance, ...(length > 0 && { draws: byName(names, drawsOf) }) };
}
