// The files that people read, made from the stored results of a folder.
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { MonteGpuError } from '../../base/errors.js';
import { version } from '../../base/version.js';
import { averageOf, type SampleOutcome } from '../../jobs/averages.js';
import { reportOf } from '../../jobs/report/report.js';
import {
  type AverageResults,
  detailsOf,
  type Results,
  type Table,
  tableOf,
  type TaskResults,
} from '../../jobs/results.js';
import { showNumbers, showSetting, type Study, type Task } from '../../jobs/study.js';
import { npyHeader } from '../npy.js';
import type { StudyFolder } from './folder.js';
import { OUTPUTS } from './manifest.js';

/** A spreadsheet would run text that begins like a formula, even in quotes; an apostrophe keeps it text. */
const inert = (text: string): string => (/^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(text) ? `'${text}` : text);

/**
 * A user's observable may be called like another column: `task`, or `AError` beside `A`. The mean then gives way, and
 * says what it is. Every name that only one column wants stays.
 */
function nameEstimates(fixed: readonly string[], wanted: readonly string[][]): string[] {
  const taken = new Set(fixed);
  const all = new Set([...fixed, ...wanted.flat()]);
  const claim = (name: string, suffix: string): string => {
    if (taken.has(name)) while (all.has(name)) name += suffix;
    taken.add(name);
    all.add(name);
    return name;
  };
  const others = wanted.map(([, ...names]) => names.map((name) => claim(name, '_')));
  return wanted.flatMap(([mean], i) => [claim(mean, 'Mean'), ...others[i]]);
}

const recordsOf = (records: unknown[][]): string =>
  stringify(records, { quoted_string: true, cast: { string: inert } });

function csvOf(header: string[], records: unknown[][]): string {
  const text = stringify([header]) + recordsOf(records);
  // Excel takes a file without the mark for a code page.
  return /[^\0-\x7f]/.test(text) ? `\uFEFF${text}` : text;
}

/** The cells that say which task a row is from. */
const taskCells = ({ task, label, repeat, shown }: Task, settings: readonly string[]): unknown[] => [
  task,
  label,
  repeat,
  ...settings.map((key) => (typeof shown[key] === 'number' ? shown[key] : showSetting(key, shown[key]))),
];

const TASK_COLUMNS = ['task', 'label', 'repeat'];

function resultsCsv(study: Study, { axis, observables, details, rows }: Table): string {
  const settings = Object.keys(study.tasks[0].shown).filter((key) => key !== axis);
  const has = (name: string, part: 'error' | 'tau'): boolean =>
    rows.some(({ estimates }) => estimates[name]?.[part] !== undefined);
  const widths = new Map(observables.map((name) => [name, has(name, 'tau') ? 3 : has(name, 'error') ? 2 : 1]));
  const columnsOf = <T>(name: string, all: T[]): T[] => all.slice(0, widths.get(name));
  const before = [...TASK_COLUMNS, ...settings, axis];
  const after = ['firstStream', 'version', 'device', 'warnings'];
  const wanted = observables.map((name) => [
    ...columnsOf(name, [name, `${name}Error`, `${name}Tau`]),
    ...details.map((detail) => name + detail),
  ]);
  const records = rows.map(({ task, results, at, estimates }) => [
    ...taskCells(task, settings),
    at,
    ...observables.flatMap((name) => [
      ...columnsOf(name, [estimates[name]?.mean, estimates[name]?.error, estimates[name]?.tau]),
      ...details.map((detail) => detailsOf(estimates[name])[detail]),
    ]),
    task.firstStream,
    results.version,
    results.device.name,
    results.warnings.length,
  ]);
  return csvOf([...before, ...nameEstimates([...before, ...after], wanted), ...after], records);
}

/** A row for each value of each function. */
function* curvesCsv({ axis, varied, rows }: Table): Generator<string> {
  const settings = varied.filter((key) => key !== axis);
  yield csvOf([...TASK_COLUMNS, ...settings, axis, 'curve', 'at', 'mean', 'error'], []);
  for (const { task, at, curves } of rows) {
    const head = [...taskCells(task, settings), at];
    for (const [name, items] of Object.entries(curves))
      yield recordsOf(items.map((item) => [...head, name, item.at, item.mean, item.error]));
  }
}

/** A row for each sample of the disorder at each point. Tasks are read one at a time, since together they may be large. */
async function* samplesCsv(
  folder: StudyFolder,
  { axis, varied }: Table,
  tasks: readonly TaskResults[],
): AsyncGenerator<string> {
  const settings = varied.filter((key) => ![axis, 'samples', 'firstSample'].includes(key));
  const names = [...new Set(tasks.flatMap((results) => (results as Partial<SampleOutcome>).columns?.samples ?? []))];
  yield csvOf([...TASK_COLUMNS, ...settings, axis, 'sample', ...names], []);
  for (const task of tasks.map((results) => folder.study.tasks[results.task - 1])) {
    const { points, columns, series } = (await folder.result(task)) as SampleOutcome;
    const [{ shape, values }, places] = [series[0], names.map((name) => columns.samples.indexOf(name))];
    const [, length, width] = shape;
    for (const [i, point] of points.entries()) {
      const head = [...taskCells(task, settings), point[axis] ?? task.shown[axis]];
      const cellsOf = (sample: number) =>
        places.map((at) => (at < 0 ? undefined : values[(i * length + sample) * width + at]));
      yield recordsOf(
        Array.from({ length }, (_, sample) => [...head, (task.firstSample ?? 0) + sample, ...cellsOf(sample)]),
      );
    }
  }
}

/** The averages of which at least two tasks have a result. One that cannot be made gets a warning. */
async function averagesOf(folder: StudyFolder, warnings: string[]): Promise<AverageResults[]> {
  const averages: AverageResults[] = [];
  for (const all of folder.study.averages) {
    const tasks = all.filter((task) => folder.finished.has(task));
    if (tasks.length < 2) continue;
    const outcomes: SampleOutcome[] = [];
    for (const task of tasks) outcomes.push((await folder.result(folder.study.tasks[task - 1])) as SampleOutcome);
    try {
      averages.push({ tasks, ...averageOf(outcomes) });
    } catch (error) {
      if (!(error instanceof MonteGpuError)) throw error;
      warnings.push(`the samples of tasks ${showNumbers(tasks)} cannot be merged: ${error.message}`);
    }
  }
  return averages;
}

/** `written` gets the names of the files and folders. */
export async function writeOutputs(folder: StudyFolder, written: string[] = []): Promise<Results> {
  const { path, study, shard } = folder;
  const tasks: TaskResults[] = [];
  for (const task of folder.tasks) {
    const stored = folder.finished.has(task.task) ? await folder.result(task) : undefined;
    if (!stored) continue;
    const { series, ...result } = stored;
    const files: Record<string, string> = {};
    for (const { name, shape, values } of series) {
      files[name] = `${OUTPUTS.series}/${task.task}-${name}.npy`;
      await folder.write(join(path, files[name]), [npyHeader('f64', shape), new Uint8Array(values.buffer)]);
    }
    const { label, repeat } = task;
    tasks.push({ task: task.task, label, repeat, ...result, ...(series.length > 0 && { series: files }) });
  }
  const present = new Set(tasks.map(({ task }) => task));
  const warnings = [...study.warnings];
  const averages = await averagesOf(folder, warnings);
  const results: Results = {
    formatVersion: 1,
    version,
    study: study.id,
    job: study.job,
    ...(shard.count > 1 && { shard }),
    ...(warnings.length > 0 && { warnings }),
    missing: folder.tasks.map(({ task }) => task).filter((task) => !present.has(task)),
    tasks,
    ...(averages.length > 0 && { averages }),
  };
  const table = tableOf(study, results);
  const sampled = tasks.filter(({ task }) => study.tasks[task - 1].settings.samples);
  const write = (name: string, parts: Parameters<StudyFolder['write']>[1]): Promise<void> => {
    written.push(name);
    return folder.write(join(path, name), parts);
  };
  await write(OUTPUTS.json, [JSON.stringify(results, null, 2), '\n']);
  await write(OUTPUTS.csv, [resultsCsv(study, table)]);
  if (Object.keys(table.curves).length > 0) await write(OUTPUTS.curves, curvesCsv(table));
  if (sampled.length > 0) await write(OUTPUTS.samples, samplesCsv(folder, table, sampled));
  await write(OUTPUTS.report, [reportOf(study, results, table)]);
  if (tasks.some(({ series }) => series)) written.push(OUTPUTS.series);
  return results;
}
