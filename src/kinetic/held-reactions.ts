// Whether the time step of a reaction network is short enough. The users' functions are looked at on the host, and the sets of
// reactants are judged by the mean counts that the run found.
import type { Finding } from '../analysis/findings.js';
import type { KineticEstimate } from './averages.js';
import { activityOf, elasticityOf, type OneWayReaction } from './network.js';
import { type HeldSpan, MAX_LOOKS, type Misfit, missedEvents, someOf, timeStepFindings } from './time-step.js';
import type { TimeInterval, Timeline } from './timeline.js';
import { type KineticPoint, observedAt } from './trajectories.js';

export interface HeldReaction extends OneWayReaction {
  /** The rate in each interval, or its only one. */
  held: number[];
}

/** The calls of the users' functions, unless there are so many intervals that two in each make more. */
const RATE_CALLS = 2 ** 16;

/** The run needs a rate only in the middles, so elsewhere it may be anything, or throw. That gives NaN, which is ignored. */
function rateAt({ rate }: HeldReaction, { begin, duration }: TimeInterval, share: number): number {
  try {
    return typeof rate === 'number' ? rate : Math.max(0, rate(begin + share * duration));
  } catch {
    return NaN;
  }
}

/** `counts` are those at time 0 and at each point. A reactant may come and go between them, so there is always one set. */
function spansOf(reaction: HeldReaction, counts: number[][], intervals: TimeInterval[], looks: number): HeldSpan[] {
  const spans = counts.slice(1).map((_, end) => ({ end, held: 0, excess: 0 }));
  const sets = counts.map((row) => activityOf(reaction, row));
  let end = 0;
  intervals.forEach((interval, i) => {
    let sum = 0;
    for (let look = 0; look < looks; look++) sum += rateAt(reaction, interval, (look + 0.5) / looks);
    const weight = interval.duration * Math.max(1, sets[end], sets[end + 1]);
    spans[end].held += weight * reaction.held[i];
    if (Number.isFinite(sum)) spans[end].excess += weight * (sum / looks - reaction.held[i]);
    end += Number(interval.observed);
  });
  return spans;
}

/**
 * A species that relaxes within an interval follows the held rates, and so lags half an interval behind the true ones. For
 * a source that grows by Δ in half an interval h, and a relaxation rate λ, the lag is Δ (coth x − 1/x) / λ, with x = λh/2.
 */
function lagsOf(
  reactions: HeldReaction[],
  species: string[],
  estimates: KineticEstimate[],
  interval: TimeInterval,
  index: number,
): Misfit[] {
  const counts = estimates.map(({ mean }) => mean);
  const [relaxation, growth] = [species.map(() => 0), species.map(() => 0)];
  for (const reaction of reactions) {
    const { changes, held } = reaction;
    const [rate, sets] = [held[index] ?? held[0], activityOf(reaction, counts)];
    // A rate may jump at the very end of the interval, which does no harm.
    const rise = rateAt(reaction, interval, 1 - 1 / MAX_LOOKS) - rate;
    changes.forEach((change, i) => {
      const feedback = change * elasticityOf(reaction, counts, i);
      if (feedback < 0 && counts[i] > 0) relaxation[i] -= (feedback * rate * sets) / counts[i];
      if (Number.isFinite(rise)) growth[i] += change * rise * sets;
    });
  }
  const time = interval.begin + interval.duration;
  return species.flatMap((name, i) => {
    const x = (relaxation[i] * interval.duration) / 2;
    const lag = (Math.abs(growth[i]) * (1 / Math.tanh(x) - 1 / x) * -Math.expm1(-relaxation[i] * time)) / relaxation[i];
    if (!(x > 1e-4 && estimates[i].error > 0)) return [];
    const effect = `${name} follows the rates so closely that holding them shifts it by about ${Number(lag.toPrecision(1))}`;
    return { bias: lag / estimates[i].error, order: 1, effect };
  });
}

export function judgeReactions(
  reactions: HeldReaction[],
  species: Readonly<Record<string, number>>,
  timeline: Timeline,
  points: KineticPoint[],
  replicas: number,
): Finding[] {
  const varying = reactions.filter(({ rate }) => typeof rate === 'function');
  if (varying.length === 0) return [];
  const { intervals } = timeline;
  const names = Object.keys(species);
  const estimates = points.map((point) => names.map((name) => observedAt(point, name)));
  const counts = [Object.values(species), ...estimates.map((row) => row.map(({ mean }) => mean))];
  const looks = Math.max(2, Math.min(MAX_LOOKS, Math.floor(RATE_CALLS / intervals.length / varying.length)));
  const misfits = varying.map((reaction) =>
    missedEvents({ name: reaction.name, spans: spansOf(reaction, counts, intervals, looks) }, points, replicas),
  );
  const last = intervals.flatMap(({ observed }, i) => (observed ? i : []));
  const lags = someOf(points.length).flatMap((i) =>
    lagsOf(reactions, names, estimates[i], intervals[last[i]], last[i]),
  );
  return timeStepFindings([...misfits, ...lags], timeline);
}
