// The results of a study as one document, and as the table that the CSV file and the report both show.
import type { DensityEstimate } from '../chains/summary.js';
import { STREAM_TABLE } from '../runner/options.js';
import type { Job } from './job.js';
import type { Measured } from './kind.js';
import { kindNamed } from './kinds/registry.js';
import type { Result } from './stored.js';
import type { Shard, Study, Task } from './study.js';

export interface TaskResults extends Omit<Result, 'series'>, Pick<Task, 'task' | 'label' | 'repeat'> {
  /** The `.npy` file of each series, relative to the folder. */
  series?: Record<string, string>;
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
}

export interface Table {
  axis: string;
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
  const { axis, spareAxes = [], options } = kindNamed(job.kind);
  const valuesOf = (name: string): Set<unknown> => new Set(tasks.map(({ shown }) => shown[name]));
  // Of the constants of a user's WGSL, the one with the most values makes the longest curves.
  const constants = varied
    .filter((name) => !(name in options || name in STREAM_TABLE || valuesOf(name).has(undefined)))
    .sort((a, b) => valuesOf(b).size - valuesOf(a).size);
  const single = !varied.includes(axis) && [tasks[0].settings[axis]].flat().length === 1;
  return (single && [...constants, ...spareAxes].find((name) => varied.includes(name))) || axis;
}

export function tableOf(study: Study, { tasks }: Results): Table {
  const axis = axisOf(study);
  const { exact = [], detailed } = kindNamed(study.job.kind);
  const observables = new Set<string>();
  const rows = tasks.flatMap((results) =>
    results.points.map((point): TableRow => {
      const found = Object.entries(point)
        .map(([name, value]) => [name, exact.includes(name) ? { mean: value } : value] as [string, Figure | null])
        .filter(([, value]) => value?.mean !== undefined);
      for (const [name] of found) observables.add(name);
      const estimates = Object.fromEntries(found) as TableRow['estimates'];
      const task = study.tasks[results.task - 1];
      // A user's observable may be called like the axis.
      return {
        task,
        results,
        at: (axis in estimates ? task.shown[axis] : (point[axis] ?? task.shown[axis])) as number,
        estimates,
      };
    }),
  );
  const described = detailed ? rows.flatMap(({ estimates }) => Object.values(estimates)) : [];
  const details = new Set(described.flatMap((estimate) => Object.keys(detailsOf(estimate))));
  return { axis, observables: [...observables], details: [...details], rows };
}
