// A job expanded into tasks, each with streams of its own, and the tasks dealt into shards.
import { parseDecimal } from '../base/decimal.js';
import { MonteGpuError } from '../base/errors.js';
import { type IntervalEnd, showIntervals } from '../base/intervals.js';
import type { Option } from '../base/options.js';
import { Placement } from '../generators/placement.js';
import { parseGenerator } from '../generators/registry.js';
import { sha256 } from '../math/sha256.js';
import { STREAM_TABLE } from '../runner/options.js';
import { byName } from '../runner/result.js';
import { planAverages } from './averages.js';
import { identityOf, isFileRef, JobFiles } from './files.js';
import { type Job, settingsOf } from './job.js';
import type { Kind, Settings, TaskPlan } from './kind.js';
import { kindNamed } from './kinds/registry.js';
import { JOB_LIMITS } from './limits.js';
import { checkAt, failAt } from './node.js';

/** All that a machine needs to do one task. It is plain data, and is what goes through a queue. */
export interface TaskOrder {
  /** The `id` of the study. */
  study: string;
  /** Tasks are numbered from 1. */
  task: number;
  kind: string;
  settings: Settings;
  firstStream: number;
  streams: number;
}

export interface Task extends TaskOrder, Pick<TaskPlan, 'work' | 'kept' | 'firstSample'> {
  label?: string;
  /** Repeats are numbered from 1. */
  repeat: number;
  /** The settings as tables show them: every task has the same keys, and each constant is one of them. */
  shown: Record<string, unknown>;
}

export interface Study {
  /** A hash of everything that fixes the numbers. Titles, labels, spelling and the names of files are not in it. */
  id: string;
  job: Job;
  files: JobFiles;
  tasks: Task[];
  /** The keys of `shown` in which tasks differ. */
  varied: string[];
  /** The numbers of the tasks whose samples of the disorder make one average, for each such. */
  averages: number[][];
  /** Reasons to think that the job does not do what was meant. */
  warnings: string[];
}

/** Part `index` of `count`, from 1. */
export interface Shard {
  index: number;
  count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

const isMap = (value: unknown): value is object => typeof value === 'object' && value !== null && !Array.isArray(value);

/** Text in a table or a message stays short, so WGSL and long data are shown by the start of their hash. */
export function showSetting(name: string, value: unknown): string {
  if (isFileRef(value)) {
    const reading = Object.entries(value).filter(([key]) => key !== 'file' && key !== 'sha256');
    return reading.length > 0 ? `${value.file} (${showSetting(name, Object.fromEntries(reading))})` : value.file;
  }
  const short = (text: string): string => (text.length <= 80 ? text : `#${digestOf(value).slice(0, 8)}`);
  if (isMap(value))
    return short(
      Object.entries(value)
        .map(([key, part]) => `${key}=${showSetting(key, part)}`)
        .join(),
    );
  if (!Array.isArray(value)) return name === 'code' ? short(String(value)) : String(value ?? '');
  if (value.some(isMap)) return short(value.map((part) => showSetting(name, part)).join());
  const text = value.join(name === 'size' ? 'x' : '/');
  return name === 'sublattices' ? short(text) : text;
}

function combinations(scan: [string, unknown[]][]): Record<string, unknown>[] {
  return scan.reduce<Record<string, unknown>[]>(
    (earlier, [key, values]) => earlier.flatMap((others) => values.map((value) => ({ ...others, [key]: value }))),
    [{}],
  );
}

/** Seeds are hashed to places on a cycle, and nothing keeps those apart. As keys of counters, they need no keeping apart. */
function checkSeeds(plans: readonly TaskPlan[], fileName: string): void {
  const seeds = new Map<string, Set<string>>();
  for (const { settings } of plans)
    seeds.set(settings.generator, (seeds.get(settings.generator) ?? new Set<string>()).add(settings.seed));
  for (const [generator, { size }] of seeds) {
    if (size === 1 || parseGenerator(generator).engine.jump.kind === 'counter') continue;
    const advice = `give one seed and "repeats: ${size}", or use philox`;
    failAt(fileName, `streams of ${generator} from different seeds could overlap; ${advice}`, 'stream-overlap');
  }
}

/**
 * Gives each task the next range of stream numbers, and returns the first of each.
 *
 * A task takes the length of its streams from its own last stream, knowing nothing of later tasks, and the device holds it
 * to that. The ranges therefore begin where that length is right for the whole study. Stream 0 alone would claim the
 * whole period. And in a halving layout the length depends on the number of bits in the last stream's number, so all
 * numbers get the same number of bits.
 */
function placeStreams(plans: readonly TaskPlan[], fileName: string): number[] {
  const total = plans.reduce((sum, { streams }) => sum + streams, 0);
  const lastUser = new Map(plans.map(({ settings }, i) => [settings.generator, i]));
  const halving = [...lastUser.keys()].some((name) => parseGenerator(name).layout.halving);
  let next = 0;
  if (plans.length > 1) next = halving ? 2 ** (total - 1).toString(2).length : Number(plans[0].streams === 1);
  const firsts = plans.map(({ streams }) => (next += streams) - streams);
  for (const [name, i] of lastUser) {
    const options = { generator: parseGenerator(name), seed: 0, streams: plans[i].streams, firstStream: firsts[i] };
    checkAt(`${fileName}: its tasks need ${total} streams`, () => new Placement(options));
  }
  return firsts;
}

function digestOf(value: unknown): string {
  const words = sha256(new TextEncoder().encode(identityOf(value))).subarray(0, 4);
  return Array.from(words, (word) => word.toString(16).padStart(8, '0')).join('');
}

/** Columns of the tables that no constant may take. */
const OWN_COLUMNS = ['task', 'label', 'repeat', 'firstStream', 'version', 'device', 'warnings'];

/** The key in `shown` of a constant. */
const constantKey = ({ options }: Kind, name: string): string =>
  name in options || name in STREAM_TABLE || OWN_COLUMNS.includes(name) ? `constants.${name}` : name;

/** Where a default is worked out, it is known only if the help gives it in one word. */
const defaultOf = ({ fallback, fallbackText = '' }: Partial<Option> = {}): unknown =>
  fallback ?? (/^\w+$/.test(fallbackText) ? (parseDecimal(fallbackText) ?? fallbackText) : undefined);

/** A plan leaves some settings out while they have their default, which other tasks of the study may not. */
function shownOf(kind: Kind, plans: readonly TaskPlan[]): Record<string, unknown>[] {
  const flat = plans.map(({ settings: { constants = {}, ...rest } }) => {
    const own = Object.entries(constants as object).map(([name, value]) => [constantKey(kind, name), value]);
    const ranges = Object.entries(rest).filter(([key]) => kind.options[key]?.form?.type === 'intervals');
    return {
      ...rest,
      ...Object.fromEntries([...ranges.map(([key, value]) => [key, showIntervals(value as IntervalEnd[][])]), ...own]),
    };
  });
  const keys = [...new Set(flat.flatMap(Object.keys))];
  return flat.map((settings) => byName(keys, (i) => settings[keys[i]] ?? defaultOf(kind.options[keys[i]])));
}

/** Checks every task, so that none is refused hours into a run for what could be known now. */
export function expandJob(job: Job, fileName: string, files = new JobFiles()): Study {
  const kind = kindNamed(job.kind);
  const keys = Object.keys(settingsOf(kind));
  const { cases = [{}], scan = {}, repeats = 1 } = job;
  const scanned = keys.filter((key) => key in scan).map((key): [string, unknown[]] => [key, scan[key]]);
  const count = scanned.reduce((product, [, values]) => product * values.length, cases.length * repeats);
  if (count > JOB_LIMITS.tasks)
    failAt(fileName, `it expands to ${count} tasks, and a job may have at most ${JOB_LIMITS.tasks}`, 'limit');

  const shared = Object.fromEntries(keys.filter((key) => key in job).map((key) => [key, job[key]]));
  const plans: (TaskPlan & Pick<Task, 'label' | 'repeat'>)[] = [];
  let points = 0;
  cases.forEach(({ label, ...own }, index) => {
    for (const values of combinations(scanned)) {
      const parts = Object.entries(values).map(([key, value]) => `${key} ${showSetting(key, value)}`);
      const place = [fileName, ...(job.cases ? [`case ${index + 1}`] : []), ...parts].join(', ');
      const plan = checkAt(place, () => kind.plan({ ...shared, ...own, ...values } as Settings, files));
      points += repeats * plan.points;
      if (points > JOB_LIMITS.points) failAt(fileName, `a job may have at most ${JOB_LIMITS.points} points`, 'limit');
      for (let repeat = 1; repeat <= repeats; repeat++) plans.push({ ...plan, label, repeat });
    }
  });
  checkSeeds(plans, fileName);
  const firsts = placeStreams(plans, fileName);

  const id = digestOf([job.kind, plans.map(({ settings }, i) => [settings, firsts[i]])]);
  const shown = shownOf(kind, plans);
  const tasks = plans.map(({ settings, streams, work, kept, firstSample, label, repeat }, i): Task => {
    return {
      study: id,
      task: i + 1,
      kind: job.kind,
      settings,
      firstStream: firsts[i],
      streams,
      work,
      kept,
      firstSample,
      label,
      repeat,
      shown: shown[i],
    };
  });
  const varied = [...new Set([...keys, ...Object.keys(shown[0])])].filter(
    (key) => new Set(shown.map((settings) => identityOf(settings[key]))).size > 1,
  );
  return { id, job, files, tasks, varied, ...planAverages(plans.map((plan, i) => ({ ...plan, task: i + 1 }))) };
}

/** Names a task in messages, as in `task 3 (size 16x16)`. */
export function describeTask({ varied, job }: Study, { task, shown, repeat }: Task): string {
  const parts = varied.map((key) => `${key} ${showSetting(key, shown[key])}`);
  if ((job.repeats ?? 1) > 1) parts.push(`repeat ${repeat}`);
  return parts.length > 0 ? `task ${task} (${parts.join(', ')})` : `task ${task}`;
}

export const largestFirst = (tasks: readonly Task[]): Task[] => tasks.toSorted((a, b) => b.work - a.work);

/** The tasks of each shard. Each task, largest first, goes to the shard with the least work (Graham 1969). */
export function dealShards({ tasks }: Study, count: number): Task[][] {
  if (count > JOB_LIMITS.tasks) throw new MonteGpuError('limit', `there may be at most ${JOB_LIMITS.tasks} shards`);
  const shards = Array.from({ length: count }, (): Task[] => []);
  const loads = new Float64Array(count);
  for (const task of largestFirst(tasks)) {
    let min = 0;
    for (let i = 1; i < count; i++) if (loads[i] < loads[min]) min = i;
    shards[min].push(task);
    loads[min] += task.work;
  }
  return shards.map((shard) => shard.sort((a, b) => a.task - b.task));
}

/** Ascending numbers as `1-3, 7`, which is also how Slurm takes them but for the spaces. */
export function showNumbers(numbers: readonly number[]): string {
  const runs: number[][] = [];
  for (const number of numbers) {
    const last = runs.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else runs.push([number, number]);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(', ');
}
