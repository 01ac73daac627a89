// How often tempering has carried a state from the first beta to the last and back.
import { type Finding, roundedUp } from '../analysis/findings.js';

/** The round trips that ended in the measured sweeps, in one ladder of replicas. */
export interface RoundTrips {
  /** Over all ladders. */
  mean: number;
  /** With `samples`: over the ladders of each. */
  samples?: number[];
}

const MIN_TRIPS = 5;

const meanOf = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length;

/** From the mean of each sample. `findings` gets the reason to distrust the run; the worst twentieth of samples are let pass. */
export function roundTripsOf(
  bySample: number[],
  { sweeps, samples }: { sweeps: number; samples?: number },
  findings: Finding[],
): RoundTrips {
  const found = bySample.toSorted((a, b) => a - b)[Math.floor(bySample.length / 20)];
  if (found < MIN_TRIPS) {
    const short = bySample.filter((trips) => trips < MIN_TRIPS).length;
    const count = samples
      ? `${short} of ${samples} samples made fewer than ${MIN_TRIPS} round trips in a ladder`
      : `a ladder made ${Number(found.toPrecision(2))} round trips, and should make ${MIN_TRIPS}`;
    const problem = `tempering seldom carries a state between its ends, so the colder betas may be stuck: ${count}`;
    const longer = roundedUp((2 * MIN_TRIPS * sweeps) / Math.max(found, 0.5));
    const remedy = `run ${longer} sweeps or more, and where exchangeRate is below 0.2 add betas, as tempering:betas=auto does`;
    findings.push({ code: 'few-round-trips', problem, remedy, evidence: { trips: found } });
  }
  return { mean: meanOf(bySample), ...(samples && { samples: bySample }) };
}

/** The mean of each sample, from the count of each ladder. */
export function tripsBySample(ladders: readonly number[], samples = 1): number[] {
  const copies = ladders.length / samples;
  return Array.from({ length: samples }, (_, i) => meanOf(ladders.slice(i * copies, (i + 1) * copies)));
}
