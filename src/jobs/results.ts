// The results of a study as one document, and as the table that the CSV file and the report both show.
import type { DensityEstimate } from '../chains/summary.js';
import { STREAM_TABLE } from '../runner/options.js';
import type { MergedSamples } from './averages.js';
import type { Job } from './job.js';
import type { Measured } from './kind.js';
import { kindNamed } from './kinds/registry.js';
import type { Result } from './stored.js';
import { type Shard, showNumbers, type Study, type Task } from './study.js';

export interface TaskResults extends Omit<Result, 'series'>, Pick<Task, 'task' | 'label' | 'repeat'> {
  /** The `.npy` file of each series, relative to the folder. */
  series?: Record<string, string>;
}

/** A disorder average over the samples of several tasks, which are those that have a result. */
export interface AverageResults extends MergedSamples {
  tasks: number[];
}

/** The contents of results.json. It holds no time or path, so equal studies give equal files. */
export interface Results {
  formatVersion: 1;
  /** The version of montegpu that wrote the file. Each task names the one that ran it. */
  version: string;
  study: string;
  job: Job;
  shard?: Shard;
  /** The tasks that belong here and have no result. */
  missing: number[];
  tasks: TaskResults[];
  averages?: AverageResults[];
  /** Those of the job as a whole. */
  warnings?: string[];
}

/** A number in a table. One that is exact has no error. */
export type Figure = Pick<Measured, 'mean'> & Partial<Measured>;

/** One point. A number that was not finite is null, as JSON has it. */
export interface TableRow {
  task: Task;
  results: TaskResults;
  /** The value on the kind's axis. */
  at: number;
  estimates: Record<string, Figure | undefined>;
  /** The functions among its results. */
  curves: Record<string, (Measured & { at: number })[]>;
}

export interface Table {
  axis: string;
  /** The settings in which rows differ. */
  varied: string[];
  /** The argument of each curve that any row has. */
  curves: Record<string, string>;
  /** The estimates that any row has. */
  observables: string[];
  /** What `detailsOf` gives of any estimate, if the kind has details. */
  details: string[];
  rows: TableRow[];
}

/** The numbers of a posterior's estimate beside its mean, by what a column adds to its name. */
export function detailsOf(estimate: Figure | undefined): Record<string, number | undefined> {
  const { sd, quantiles = {}, ess, rHat } = (estimate ?? {}) as Partial<DensityEstimate>;
  const own = Object.entries(quantiles).map(([probability, value]) => [`Q${probability}`, value]);
  return { Sd: sd, ...Object.fromEntries(own), Ess: ess, RHat: rHat };
}

function axisOf({ job, tasks, varied }: Study): string {
  const { axis: usual, otherAxis, spareAxes = [], options } = kindNamed(job.kind);
  const axis = otherAxis && tasks.every(({ settings }) => otherAxis in settings) ? otherAxis : usual;
  const valuesOf = (name: string): Set<unknown> => new Set(tasks.map(({ shown }) => shown[name]));
  // Of the constants of a user's WGSL, the one with the most values makes the longest curves.
  const constants = varied
    .filter((name) => !(name in options || name in STREAM_TABLE || valuesOf(name).has(undefined)))
    .sort((a, b) => valuesOf(b).size - valuesOf(a).size);
  const single = !varied.includes(axis) && [tasks[0].settings[axis]].flat().length === 1;
  return (single && [...constants, ...spareAxes].find((name) => varied.includes(name))) || axis;
}

interface Entry {
  /** Such as `task 3`, or `tasks 1-4`. */
  name: string;
  task: Task;
  results: TaskResults;
}

/** What people are shown. An average takes the place of its tasks, under the number of the first. */
export function entriesIn(study: Study, { tasks, averages = [] }: Results): Entry[] {
  const merged = new Map(averages.flatMap((average) => average.tasks.map((task) => [task, average])));
  return tasks.flatMap((results): Entry | [] => {
    const [task, average] = [study.tasks[results.task - 1], merged.get(results.task)];
    if (!average) return { name: `task ${task.task}`, task, results };
    if (task.task !== average.tasks[0]) return [];
    const shown = { ...task.shown, samples: Reflect.get(average.inputs, 'samples') };
    const name = `tasks ${showNumbers(average.tasks.toSorted((a, b) => a - b))}`;
    return { name, task: { ...task, shown }, results: { ...results, ...average } };
  });
}

/** Every warning, after the tasks that it is about. */
export const warningsIn = (study: Study, results: Results): string[] =>
  entriesIn(study, results).flatMap(({ name, results }) => results.warnings.map((warning) => `${name}: ${warning}`));

export function tableOf(study: Study, results: Results): Table {
  const axis = axisOf(study);
  const { exact = [], detailed, curves: known = {}, flatten } = kindNamed(study.job.kind);
  const [observables, curves] = [new Set<string>(), {} as Table['curves']];
  const entries = entriesIn(study, results);
  const rows = entries.flatMap(({ task, results }) =>
    results.points.map((point): TableRow => {
      const found = Object.entries({ ...point, ...flatten?.(point) })
        .map(([name, value]) => [name, exact.includes(name) ? { mean: value } : value] as [string, Figure | null])
        .filter(([, value]) => value?.mean !== undefined);
      for (const [name] of found) observables.add(name);
      const estimates = Object.fromEntries(found) as TableRow['estimates'];
      const lists = Object.entries(known).flatMap(([name, argument]) => {
        const items: unknown = point[name];
        if (!Array.isArray(items)) return [];
        curves[name] = argument;
        return [[name, items.map((item, i) => ({ ...item, at: item[argument] ?? i }))]];
      });
      // A user's observable may be called like the axis.
      const at = (axis in estimates ? task.shown[axis] : (point[axis] ?? task.shown[axis])) as number;
      return { task, results, at, estimates, curves: Object.fromEntries(lists) };
    }),
  );
  const described = detailed ? rows.flatMap(({ estimates }) => Object.values(estimates)) : [];
  const details = new Set(described.flatMap((estimate) => Object.keys(detailsOf(estimate))));
  const differs = (key: string): boolean => new Set(entries.map(({ task }) => task.shown[key])).size > 1;
  const ofSamples = ['samples', 'firstSample'];
  const varied = results.averages
    ? [...study.varied.filter((key) => !ofSamples.includes(key)), ...ofSamples.filter(differs)]
    : study.varied;
  return { axis, varied, observables: [...observables], details: [...details], curves, rows };
}
