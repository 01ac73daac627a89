// Means of correlated series, with error bars (Sokal 1997).

/** A mean with its standard error, and the integrated autocorrelation time behind it: ½ for independent data. */
export interface Estimate {
  mean: number;
  error: number;
  tau: number;
}

/** An estimate, with the reasons to distrust it. */
export interface Analysis extends Estimate {
  warnings: string[];
}

const WINDOW_FACTOR = 6;

export function meanOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

/** The mean of independent runs of one process, which have equal lengths. */
export function analyzeRuns(runs: Float64Array[]): Analysis {
  const { length } = runs[0];
  const count = length * runs.length;
  const mean = meanOf(runs.map(meanOf));
  const covariance = (lag: number): number => {
    let sum = 0;
    for (const run of runs) for (let i = lag; i < length; i++) sum += (run[i] - mean) * (run[i - lag] - mean);
    return sum / (runs.length * (length - lag));
  };
  const variance = covariance(0);
  if (runs.every((run) => run.every((value) => value === runs[0][0]))) {
    return {
      mean,
      error: 0,
      tau: 0.5,
      warnings: ['it never changed, so the error is unknown: the system may be frozen'],
    };
  }
  let [tau, window] = [0.5, 0];
  while (window < WINDOW_FACTOR * tau && window < length / 2 - 1) tau += covariance(++window) / variance;
  // An anticorrelated series closes the window too early; treating it as independent errs on the safe side.
  tau = Math.max(tau, 0.5);
  const warnings = [];
  if (window < WINDOW_FACTOR * tau)
    warnings.push(`the run is too short to find the autocorrelation time (${length} measurements)`);
  else if (count < 1000 * tau)
    warnings.push(`the run is only ${Math.round(count / tau)} autocorrelation times long; 1000 are needed`);
  return { mean, error: Math.sqrt((2 * tau * variance) / count), tau, warnings };
}
