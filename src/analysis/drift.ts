// Signs that a series had not reached equilibrium when it began.

import { countOf, longestOf, mapRuns, meanOf, type Runs } from './series.js';
import { sumOverWindow } from './window.js';

/** Shorter runs cannot tell a trend from chance. */
const SHORTEST = 10;
/** The share of the variance that a straight line must explain. */
const RAMP_SHARE = 0.75;
const DRIFT_SIGMAS = 5;

/** Whether centred runs of the given variance are mostly one straight line in time. */
export function isRamp(runs: Runs, variance: number): boolean {
  if (longestOf(runs) < SHORTEST) return false;
  let [moment, spread] = [0, 0];
  for (const run of runs) {
    for (let i = 0; i < run.length; i++) {
      const time = i - (run.length - 1) / 2;
      moment += time * run[i];
      spread += time * time;
    }
  }
  return moment ** 2 > RAMP_SHARE * spread * variance * countOf(runs);
}

/**
 * Whether the start of the runs differs from their second half (after Geweke 1992). The noise is judged from the second
 * half alone, since a transient would inflate it and so hide itself.
 */
export function startsApart(runs: Runs): boolean {
  if (longestOf(runs) < SHORTEST) return false;
  const halves = runs.map((run) => run.subarray(Math.floor(run.length / 2)));
  const lateMean = meanOf(halves);
  const late = sumOverWindow(mapRuns(halves, (value) => value - lateMean));
  // Without a window, all that is certain is that a mean varies no more than one measurement does.
  const noise = (part: Runs): number =>
    late.variance * Math.min(1 / runs.length, late.closed ? (2 * late.memory) / countOf(part) : 1);
  return [0.1, 0.5].some((share) => {
    const early = runs.map((run) => run.subarray(0, Math.ceil(share * run.length)));
    return Math.abs(meanOf(early) - lateMean) > DRIFT_SIGMAS * Math.sqrt(noise(early) + noise(halves));
  });
}
