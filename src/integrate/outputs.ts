// The numbers that one sample gives, and from their summaries the means, the covariance and the ratios.
import type { Finding } from '../analysis/findings.js';
import { refuse } from '../base/checks.js';
import { listOption, Option } from '../base/options.js';
import { checkNames } from '../runner/options.js';

/** Each takes seven registers for its sums. */
const MAX_OUTPUTS = 64;
/** The error of a ratio is that of its linear part, which is fair while the denominator is this many errors from 0. */
const MIN_DENOMINATOR = 10;

/** An estimate from independent samples. */
export interface MeanAndError {
  mean: number;
  /** The standard error of the mean. */
  error: number;
}

export interface Outputs {
  /** The option that names them, and its value. Without one, there is one output. */
  option: string;
  names?: string[];
  length: number;
  ratios: { name: string; above: number; below: number }[];
}

/** A mean, with what each batch adds to its error. */
export interface Scattered extends MeanAndError {
  deviations: Float64Array;
}

/** A list of names, which `checkOutputs` checks. */
export const namesOption = (help: string): Option =>
  listOption('list', new Option({ type: 'spec', parse: String }, help, (_, value) => value)).optional();

export function checkOutputs(option: string, given: unknown, ratios: unknown): Outputs {
  if (given !== undefined && !(Array.isArray(given) && given.length >= 1 && given.length <= MAX_OUTPUTS))
    refuse(option, `a list of 1 to ${MAX_OUTPUTS} names`, given);
  const names = given === undefined ? undefined : checkNames(option, given);
  if (ratios !== undefined && !Array.isArray(ratios)) refuse('ratios', 'a list such as ["a/b"]', ratios);
  const parsed = Array.from(ratios ?? [], (name: unknown) => {
    const parts = typeof name === 'string' ? name.split('/').map((part) => names?.indexOf(part.trim()) ?? -1) : [];
    if (parts.length !== 2 || parts.includes(-1) || parts[0] === parts[1])
      refuse('each of ratios', `two of the names in ${option} (${names?.join(', ') ?? 'none'}), as in "a/b"`, name);
    return { name: name as string, above: parts[0], below: parts[1] };
  });
  return { option, names, length: names?.length ?? 1, ratios: parsed };
}

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, i) => sum + value * b[i], 0);

export const covarianceOf = (means: readonly Scattered[]): number[][] =>
  means.map((row) => means.map((column) => dot(row.deviations, column.deviations)));

/** The batches' own differences keep their digits where the terms of the covariance would cancel. */
export function ratioOf(above: Scattered, below: Scattered): MeanAndError {
  const mean = above.mean / below.mean;
  const deviations = above.deviations.map((value, i) => (value - mean * below.deviations[i]) / below.mean);
  return { mean, error: Math.sqrt(dot(deviations, deviations)) };
}

export function denominatorFinding(name: string, { mean, error }: MeanAndError): Finding | undefined {
  if (Math.abs(mean) > MIN_DENOMINATOR * error) return undefined;
  return {
    code: 'small-denominator',
    problem: `the denominator is within ${MIN_DENOMINATOR} errors of 0, so the ratio may be much further off than its error`,
    remedy: 'raise count until the denominator is known to 10%',
    evidence: { mean, error },
    quantities: [name],
  };
}
