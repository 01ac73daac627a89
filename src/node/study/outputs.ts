// The files that people read, made from the stored results of a folder.
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { version } from '../../base/version.js';
import { reportOf } from '../../jobs/report/report.js';
import { detailsOf, type Results, type Table, tableOf, type TaskResults } from '../../jobs/results.js';
import { showSetting, type Study } from '../../jobs/study.js';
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

function csvOf(study: Study, { axis, observables, details, rows }: Table): string {
  const settings = Object.keys(study.tasks[0].shown).filter((key) => key !== axis);
  const has = (name: string, part: 'error' | 'tau'): boolean =>
    rows.some(({ estimates }) => estimates[name]?.[part] !== undefined);
  const widths = new Map(observables.map((name) => [name, has(name, 'tau') ? 3 : has(name, 'error') ? 2 : 1]));
  const columnsOf = <T>(name: string, all: T[]): T[] => all.slice(0, widths.get(name));
  const before = ['task', 'label', 'repeat', ...settings, axis];
  const after = ['firstStream', 'version', 'device', 'warnings'];
  const wanted = observables.map((name) => [
    ...columnsOf(name, [name, `${name}Error`, `${name}Tau`]),
    ...details.map((detail) => name + detail),
  ]);
  const header = [...before, ...nameEstimates([...before, ...after], wanted), ...after];
  const records = rows.map(({ task, results, at, estimates }) => [
    task.task,
    task.label,
    task.repeat,
    ...settings.map((key) => {
      const value = task.shown[key];
      return typeof value === 'number' ? value : showSetting(key, value);
    }),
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
  const text = stringify([header]) + stringify(records, { quoted_string: true, cast: { string: inert } });
  // Excel takes a file without the mark for a code page.
  return /[^\0-\x7f]/.test(text) ? `\uFEFF${text}` : text;
}

export async function writeOutputs(folder: StudyFolder): Promise<Results> {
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
  const results: Results = {
    formatVersion: 1,
    version,
    study: study.id,
    job: study.job,
    ...(shard.count > 1 && { shard }),
    missing: folder.tasks.map(({ task }) => task).filter((task) => !present.has(task)),
    tasks,
  };
  const table = tableOf(study, results);
  await folder.write(join(path, OUTPUTS.json), [JSON.stringify(results, null, 2), '\n']);
  await folder.write(join(path, OUTPUTS.csv), [csvOf(study, table)]);
  await folder.write(join(path, OUTPUTS.report), [reportOf(study, results, table)]);
  return results;
}
