// The results of a study as one document, and as the table that the CSV file and the report both show.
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

/** One point. A number that was not finite is null, as JSON has it. */
export interface TableRow {
  task: Task;
  results: TaskResults;
  /** The value on the kind's axis. */
  at: number;
  estimates: Record<string, Measured | undefined>;
}

export interface Table {
  axis: string;
  /** The estimates that any row has. */
  observables: string[];
  rows: TableRow[];
}

function axisOf({ job, tasks, varied }: Study): string {
  const { axis, spareAxes = [], options } = kindNamed(job.kind);
  const constants = varied.filter((name) => !(name in options || name in STREAM_TABLE));
  const single = !varied.includes(axis) && [tasks[0].settings[axis]].flat().length === 1;
  return (single && [...constants, ...spareAxes].find((name) => varied.includes(name))) || axis;
}

export function tableOf(study: Study, { tasks }: Results): Table {
  const axis = axisOf(study);
  const observables = new Set<string>();
  const rows = tasks.flatMap((results) =>
    results.points.map((point): TableRow => {
      const found = Object.entries(point).filter(([, value]) => (value as Measured | null)?.mean !== undefined);
      for (const [name] of found) observables.add(name);
      const estimates = Object.fromEntries(found) as TableRow['estimates'];
      const task = study.tasks[results.task - 1];
      return { task, results, at: (point[axis] ?? task.shown[axis]) as number, estimates };
    }),
  );
  return { axis, observables: [...observables], rows };
}
