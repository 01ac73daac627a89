// What a kind of job provides. A new kind is one file in kinds/ and one line in kinds/registry.ts.
import type { Estimate } from '../analysis/series.js';
import { checkOptions, refuse } from '../base/checks.js';
import type { Form, OptionTable } from '../base/options.js';
import { parseGenerator } from '../generators/registry.js';
import { STREAM_TABLE } from '../runner/options.js';
import { byName, type RunResult } from '../runner/result.js';
import type { CheckpointOptions } from '../runner/work.js';
import { isFileRef, JobFiles } from './files.js';

/** What a task is asked to do, as plain data. Every kind has a generator and a seed, and never draws a fresh one. */
export interface Settings {
  generator?: string;
  seed: string;
  [name: string]: unknown;
}

/** What follows from a task's settings before a device is touched. */
export interface TaskPlan {
  /**
   * With every default filled in and every name in full. These identify a study, so a setting that is added later must be
   * left out while it has its default.
   */
  settings: Settings & { generator: string };
  /** How many streams it takes, from its first on. */
  streams: number;
  points: number;
  /** In elementary steps, such as updates of one site. It weighs progress and balances shards. */
  work: number;
  /** The number of values in all its series. */
  kept: number;
  /** The number of its first sample of the disorder, if it has any disorder. */
  firstSample?: number;
}

/** A mean with its error. It has a `tau` only if it comes from a series in time. */
export type Measured = Omit<Estimate, 'tau'> & { tau?: number };

/** One row of results. */
export type ResultPoint = Record<string, number | Measured>;

/** An array for a `.npy` file. `name` is a word of letters, digits and underscores. */
export interface SeriesArray {
  name: string;
  shape: number[];
  values: Float64Array;
}

export interface Outcome extends RunResult<object> {
  points: ResultPoint[];
  series: SeriesArray[];
}

type TaskOptions = CheckpointOptions & { firstStream: number };

export interface Kind {
  /** All settings but `generator` and `seed`. In a scan, those that come later here change faster. */
  readonly options: OptionTable;
  /** The number that each point has, under the name of its setting, and that the report plots against. */
  readonly axis: string;
  /** A setting that may be given in place of `axis`. Each point then has it too. */
  readonly otherAxis?: string;
  /** Numeric settings of which the first that a study varies takes the place of `axis`, if that has only one value. */
  readonly spareAxes?: readonly string[];
  /** Whether the tables also give the width, the quantiles and the diagnostics of each estimate. */
  readonly detailed?: boolean;
  /** The plain numbers of a point that the tables show beside its estimates. */
  readonly exact?: readonly string[];
  /** The lists of estimates in a point that are functions, each with its argument: a key of the items, or else their index. */
  readonly curves?: Readonly<Record<string, string>>;
  /** Gives a name to each of the other estimates that a point has in lists and maps. */
  flatten?(point: ResultPoint): Record<string, Measured>;
  /** The default. */
  readonly generator: string;
  /** Checks the settings, which may have come from a queue and not through the fields. */
  plan(settings: Settings, files?: JobFiles): TaskPlan;
  /** Gets the settings of a plan. It must call `onCheckpoint` often, and give the same bits when resumed. */
  run(device: GPUDevice, settings: Settings, options: TaskOptions, files?: JobFiles): Promise<Outcome>;
}

/** Stands for a default that follows the other settings. As a number it would split the tasks of one curve. */
export const AUTO = 'auto';

interface Description<Options> extends Omit<Kind, 'options' | 'generator' | 'plan' | 'run'> {
  /** The default, if it is not Philox. */
  generator?: string;
  /** The options of the family. Each that text can spell is a setting, unless it is marked `notInJobs`. */
  table: OptionTable;
  /**
   * The settings of format version 1, in the order of a scan. The streams and the id of a study depend on this order. Any
   * other setting comes after these, and is part of the id only where it differs from its default.
   */
  released: readonly string[];
  /** `settings` are the released ones in full. The id of a study depends on the order of their keys too. */
  plan(options: Options, given: Settings, files: JobFiles): Omit<TaskPlan, 'settings'> & { settings: object };
  run(device: GPUDevice, options: Options & TaskOptions, settings: Settings, files: JobFiles): Promise<Outcome>;
}

/** What the library takes for the setting `key`. */
function optionOf(key: string, form: Form | undefined, value: unknown, files: JobFiles): unknown {
  switch (form?.type) {
    case 'spec':
      return form.parsed ? form.parse(value as string) : value;
    case 'file':
    case 'code':
    case 'data':
      if (isFileRef(value)) return files.valueOf(form, value);
      if (form.type === 'file') refuse(key, 'a file that came with the job', value);
      return form.type === 'data' && typeof value === 'string' ? optionOf(key, form.named?.form, value, files) : value;
    default:
      return value;
  }
}

export function defineKind<Options>({
  table,
  released,
  plan,
  run,
  generator: usual = 'philox',
  ...axes
}: Description<Options>): Kind {
  const keys = [...new Set([...released, ...Object.keys(table)])].filter(
    (key) => table[key].form && table[key].inJobs && !(key in STREAM_TABLE),
  );
  const optionsOf = ({ generator = usual, seed, ...rest }: Settings, files: JobFiles) => {
    checkOptions('a task', rest, keys);
    const given = Object.entries(rest)
      .filter(([key, value]) => value !== AUTO || key === 'replicas')
      .map(([key, value]) => [key, optionOf(key, table[key].form, value, files)]);
    return { ...(Object.fromEntries(given) as Options), seed, generator: parseGenerator(generator) };
  };
  /** A plan knows a file or data only by what the library makes of it, from which no task could be run. */
  const isData = (key: string, value: unknown): boolean => {
    const type = table[key].form?.type ?? '';
    return type === 'data' ? typeof value === 'object' : ['file', 'code', 'arrays', 'constants'].includes(type);
  };
  return {
    ...axes,
    generator: usual,
    options: byName(keys, (i) => table[keys[i]]),
    plan(given, files = new JobFiles()) {
      const options = optionsOf(given, files);
      const { settings, ...size } = plan(options, given, files);
      const asGiven = keys.filter(
        (key) =>
          key in given &&
          (isData(key, given[key]) || (!released.includes(key) && String(given[key]) !== String(table[key].fallback))),
      );
      const added = byName(asGiven, (i) => given[asGiven[i]]);
      return { settings: { ...settings, ...added, generator: options.generator.name, seed: given.seed }, ...size };
    },
    run: (device, settings, more, files = new JobFiles()) =>
      run(device, { ...optionsOf(settings, files), ...more }, settings, files),
  };
}
