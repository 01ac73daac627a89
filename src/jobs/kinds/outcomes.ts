// Converts the results of the library to the outcome of a task.
import { type KineticModel, type KineticOptions, type Kinetics, sizeOf } from '../../kinetic/trajectories.js';
import type { Measured, Outcome, ResultPoint, SeriesArray, TaskPlan } from '../kind.js';

/** Joins the series of each observable into one array, by replica and then measurement. */
export function seriesOf(series: Record<string, Float64Array[]> = {}): SeriesArray[] {
  return Object.entries(series).map(([name, replicas]) => {
    const { length } = replicas[0];
    const values = new Float64Array(replicas.length * length);
    replicas.forEach((replica, i) => values.set(replica, i * length));
    return { name, shape: [replicas.length, length], values };
  });
}

/** For results whose points hold their own series. Those are stored by point, replica and measurement. */
export function pointsOutcome(result: Omit<Outcome, 'points' | 'series'> & { points: { series?: object }[] }): Outcome {
  const { points } = result;
  const byPoint = points.map(({ series = {} }) => series as Record<string, Float64Array[]>);
  // Names such as correlation[3] and observables.bonds become those of files.
  const joined = Object.keys(byPoint[0]).map((name) => [
    name.replace(/\]$/, '').replace(/\W/g, '_'),
    byPoint.flatMap((series) => series[name]),
  ]);
  return {
    ...result,
    points: points.map((point) => ({ ...point, series: undefined }) as unknown as ResultPoint),
    series: seriesOf(Object.fromEntries(joined)).map(({ shape: [chains, length], ...rest }) => ({
      ...rest,
      shape: [points.length, chains / points.length, length],
    })),
  };
}

/** `own` are the model's settings in full, and `events` is a guess at the events of one trajectory. */
export function kineticPlan(
  options: KineticOptions,
  model: KineticModel<unknown>,
  own: object,
  events: number,
): Omit<TaskPlan, 'settings'> & { settings: object } {
  const { replicas, series, kept } = sizeOf(model, options);
  const { times, intervals } = model.timeline;
  const work = replicas * Math.ceil(intervals.length + events);
  return { settings: { ...own, replicas, series }, streams: replicas, points: times.length, work, kept };
}

export function kineticOutcome({ points, series, ...rest }: Kinetics): Outcome {
  return { ...rest, points: points as unknown as ResultPoint[], series: seriesOf(series) };
}

/** Version 1 of results.json has a `tau` of ½ for nested sampling and for the exact values of cooling, which have none. */
export const withReleasedTau = (value: Measured): Measured => ({ ...value, tau: 0.5 });
