// Seeded statistical checks allow 4.5 standard errors, which chance exceeds once in 150,000 tries.
import jstat from 'jstat';
import { expect } from 'vitest';

export const SIGMAS = 4.5;
/** The chance of one tail beyond 4.5 standard errors. */
export const TAIL = 3.4e-6;

export const sigmasOff = ({ mean, error }, truth) => Math.abs(mean - truth) / error;

export function expectWithinErrors(estimate, truth, what = 'estimate') {
  expect(sigmasOff(estimate, truth), `${what} ${estimate.mean} ± ${estimate.error} against ${truth}`).toBeLessThan(
    SIGMAS,
  );
}

/** The mean of independent values, with its standard error. */
export function meanAndError(values) {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { mean, error: Math.sqrt(squares / (values.length - 1) / values.length) };
}

export const chiSquareTail = (statistic, freedom) => 1 - jstat.chisquare.cdf(statistic, freedom);

/** The p-value of counts against probabilities. Neighbouring bins are joined until each expects 20. */
export function histogramFit(counts, probabilities) {
  const total = counts.reduce((sum, count) => sum + count, 0);
  const bins = [{ seen: 0, expected: 0 }];
  for (let i = 0; i < counts.length; i++) {
    if (counts[i] > 0 && probabilities[i] === 0) return 0;
    if (bins.at(-1).expected >= 20) bins.push({ seen: 0, expected: 0 });
    bins.at(-1).seen += counts[i];
    bins.at(-1).expected += total * probabilities[i];
  }
  if (bins.length > 1 && bins.at(-1).expected < 20) {
    const last = bins.pop();
    bins.at(-1).seen += last.seen;
    bins.at(-1).expected += last.expected;
  }
  return chiSquareTail(
    bins.reduce((sum, { seen, expected }) => sum + (seen - expected) ** 2 / expected, 0),
    bins.length - 1,
  );
}

/** A p-value must be neither too small nor too close to 1. */
export function expectPlausible(p, what = 'p-value') {
  expect(p, what).toBeGreaterThan(TAIL);
  expect(p, what).toBeLessThan(1 - TAIL);
}
