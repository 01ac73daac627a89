// An event that no replica had leaves a mean with an error of 0, which only bounds its chance.
import { type Finding, roundedUp } from '../analysis/findings.js';
import type { StateGraph } from './graph.js';
import type { HeldReaction } from './held-reactions.js';
import type { Timeline } from './timeline.js';
import { type KineticPoint, observedAt } from './trajectories.js';

/** Doubles that are all equal may still show this much scatter about their rounded mean. */
const ROUNDING = 1e-12;

/** Whether the events ended so long ago that the replicas have been absorbed. */
const isOver = ({ time, events, lastEvent }: KineticPoint): boolean =>
  events.mean > 0 && time > 1000 * (lastEvent.mean + lastEvent.sd);

/**
 * Finds the times up to which a quantity had one value in all replicas. `mayDiffer` says whether the model allows another
 * value at a point, and so leaves out what is conserved or absorbed.
 */
function unseenFindings(
  points: KineticPoint[],
  replicas: number,
  names: readonly string[],
  mayDiffer: (name: string, index: number, column: number) => boolean,
): Finding[] {
  // No success in n trials bounds the chance by 3/n, at 95% confidence.
  const bound = Number((3 / replicas).toPrecision(1));
  const unseen = {
    code: 'unseen-event',
    problem: `no replica saw a change, so the error of 0 means only that its chance is below about ${bound}`,
    remedy: `run ${roundedUp(100 * replicas)} replicas or more, if need be in several runs, or observe later`,
    evidence: { bound },
  };
  const ends = names.map((name) => {
    const first = observedAt(points[0], name).mean;
    const changed = points.findIndex((point) => {
      const { mean, sd } = observedAt(point, name);
      return Math.max(sd, Math.abs(mean - first)) > ROUNDING * Math.abs(mean);
    });
    return changed < 0 ? Infinity : changed;
  });
  return points.flatMap(({ time }, i): Finding[] => {
    const quantities = names.filter((name, column) => time > 0 && i < ends[column] && mayDiffer(name, i, column));
    return quantities.length > 0 ? [{ ...unseen, quantities, at: ['time', time] }] : [];
  });
}

/** Species that are still at their first count, although a chain of reactions from what is present would change them. */
export function unseenReactions(
  reactions: HeldReaction[],
  species: Readonly<Record<string, number>>,
  { intervals }: Timeline,
  points: KineticPoint[],
  replicas: number,
): Finding[] {
  const names = Object.keys(species);
  const onsets = reactions.map(({ held }) => intervals[held.findIndex((rate) => rate > 0)]?.begin ?? Infinity);
  // Each point is judged by itself, at a cost in proportion to the terms of the equations.
  const takers = names.map((_, i) => reactions.flatMap(({ needs }, reaction) => (needs[i] > 0 ? reaction : [])));
  const changed = reactions.map(({ changes }) => changes.flatMap((change, i) => (change !== 0 ? i : [])));
  const changeableAt = (point: KineticPoint): Uint8Array => {
    // The most that a replica may have of each species.
    const most = names.map((name) => observedAt(point, name)).map(({ mean, sd }) => mean + sd * Math.sqrt(replicas));
    // What each reaction waits for: its onset, and each species of which there is too little.
    const lacking = onsets.map((onset) => Number(onset >= point.time));
    const blockedBy = (i: number): number[] => takers[i].filter((reaction) => reactions[reaction].needs[i] > most[i]);
    names.forEach((_, i) => blockedBy(i).forEach((reaction) => lacking[reaction]++));
    const possible = [...lacking.keys()].filter((reaction) => lacking[reaction] === 0);
    const changeable = new Uint8Array(names.length);
    for (const reaction of possible) {
      for (const i of changed[reaction]) {
        changeable[i] = 1;
        if (reactions[reaction].changes[i] < 0 || most[i] === Infinity) continue;
        for (const other of blockedBy(i)) if (--lacking[other] === 0) possible.push(other);
        most[i] = Infinity;
      }
    }
    return changeable;
  };
  const known: Uint8Array[] = [];
  return unseenFindings(
    points,
    replicas,
    names,
    (name, i, column) =>
      observedAt(points[i], name).mean === species[name] && (known[i] ??= changeableAt(points[i]))[column] > 0,
  );
}

/** Observables that are still at their first value, although the walkers can reach a state with another. */
export function unseenStates(
  { leaving }: StateGraph,
  starts: number[],
  observables: Readonly<Record<string, number[]>>,
  points: KineticPoint[],
  replicas: number,
): Finding[] {
  const reached = new Set(starts);
  for (const state of reached) for (const { to, rate } of leaving[state]) if (rate > 0) reached.add(to);
  const states = [...reached];
  const varying = Object.keys(observables).filter((name) =>
    states.some((state) => observables[name][state] !== observables[name][starts[0]]),
  );
  const moves = starts.some((state) => leaving[state].some(({ rate }) => rate > 0));
  return unseenFindings(points, replicas, moves ? [...varying, 'events'] : varying, (name, i) =>
    name === 'events' ? points[i].events.mean === 0 : !isOver(points[i]),
  );
}

/**
 * Users' code does not tell what it conserves. So this takes what looks like an indicator that never changed, which is 0 or
 * 1 throughout, and a run without any event.
 */
export function unseenIndicators(names: readonly string[], points: KineticPoint[], replicas: number): Finding[] {
  const last = points[points.length - 1];
  return unseenFindings(points, replicas, [...names, 'events'], (name) => {
    const { mean, sd } = observedAt(last, name);
    const indicator = sd === 0 && (mean === 0 || mean === 1) && mean === observedAt(points[0], name).mean;
    return indicator && !isOver(last);
  });
}
