// Errors from independent parts of a run: disorder samples, or populations.
import { byName } from '../../runner/result.js';
import { LENGTHS, type Means, type ResultFormula, rootOf } from '../formulas.js';
import type { Average } from '../point.js';

/** Each moment, in each sample. */
export type SampleMoments = Record<string, number[]>;

/** Each formula of the means of the moments, which pass through `derive` first. Its error is from leaving out each part. */
export function jackknifeParts(
  formulas: Record<string, ResultFormula>,
  moments: SampleMoments,
  derive = (means: Means): Means => means,
): Record<string, Average> {
  const [names, results] = [Object.keys(moments), Object.keys(formulas)];
  const count = moments[names[0]].length;
  const means = names.map((name) => moments[name].reduce((a, b) => a + b) / count);
  const leftOut = results.map(() => new Float64Array(count));
  for (let part = 0; part < count; part++) {
    const rest = derive(byName(names, (i) => means[i] + (means[i] - moments[names[i]][part]) / (count - 1)));
    results.forEach((name, i) => (leftOut[i][part] = formulas[name](rest)));
  }
  const all = derive(byName(names, (i) => means[i]));
  return byName(results, (i) => {
    const centre = leftOut[i].reduce((a, b) => a + b) / count;
    const squares = leftOut[i].reduce((sum, value) => sum + (value - centre) ** 2, 0);
    // If one part has all the weight, nothing is left without it.
    const error = Number.isNaN(squares) ? Infinity : Math.sqrt((squares * (count - 1)) / count);
    const estimate = { mean: formulas[results[i]](all), error };
    return LENGTHS.includes(results[i]) ? rootOf(estimate) : estimate;
  });
}
