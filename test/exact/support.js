import { createExactSampler } from '../../src/exact/index.ts';
import { createCpuRng } from '../../src/index.ts';
import { Digits } from '../../src/math/digits.ts';
import { histogramFit } from '../support/statistics.js';

const stream = (seed) => createCpuRng({ seed, streams: 1 }).stream(0);
export const samplerOf = (seed, base) => createExactSampler(stream(seed), { base });
export const digitsOf = (seed) => Digits.ofWords(stream(seed), 2);

export const over = (numerator, denominator) => ({ numerator: BigInt(numerator), denominator: BigInt(denominator) });
export const valueOf = ({ numerator, denominator }) => Number((numerator << 200n) / denominator) / 2 ** 200;

/** The p-value of whole numbers against their probabilities. The last bin takes all from `bins` − 1 up. */
export function discreteFit(values, bins, probability) {
  const counts = Array(bins).fill(0);
  for (const value of values) counts[Math.min(bins - 1, Number(value))]++;
  const probabilities = Array.from({ length: bins - 1 }, (_, k) => probability(k));
  return histogramFit(counts, [...probabilities, Math.max(1e-300, 1 - probabilities.reduce((sum, p) => sum + p))]);
}

/** The p-value of real numbers against a CDF, in bins of equal mass. */
export const continuousFit = (values, cdf, bins = 50) =>
  discreteFit(
    Array.from(values, (x) => Math.floor(bins * cdf(x))),
    bins,
    () => 1 / bins,
  );
