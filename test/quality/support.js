import jstat from 'jstat';
import { expect } from 'vitest';
import { testQuality } from '../../src/quality/index.ts';
import { device } from '../support/device.js';
import { expectPlausible, expectWithinErrors, histogramFit } from '../support/statistics.js';

/** The results that did not pass, such as `gaps along: fail`. */
export const faultsOf = ({ results }) =>
  results.flatMap(({ test, direction, verdict }) => (verdict === 'pass' ? [] : `${test} ${direction}: ${verdict}`));

/** Expects each test's p-values, over the seeds from 0, to be uniform: in ten bins, and in the spread of their z-scores. */
export async function expectUniformPValues(seeds, options) {
  const byTest = new Map();
  for (let seed = 0; seed < seeds; seed++) {
    const { results } = await testQuality(device, { ...options, seed });
    for (const { test, p } of results) byTest.set(test, [...(byTest.get(test) ?? []), p]);
  }
  expect(byTest.size).toBeGreaterThan(0);
  for (const [test, values] of byTest) {
    const counts = Array(10).fill(0);
    for (const p of values) counts[Math.floor(10 * p)]++;
    expectPlausible(histogramFit(counts, Array(10).fill(0.1)), test);
    const scores = values.map((p) => jstat.normal.inv(p, 0, 1));
    const error = 1 / Math.sqrt(values.length);
    expectWithinErrors({ mean: jstat.mean(scores), error }, 0, `the mean score of ${test}`);
    expectWithinErrors({ mean: jstat.stdev(scores), error: error / Math.SQRT2 }, 1, `the spread of ${test}`);
  }
}
