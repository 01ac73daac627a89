// Gathers the results of shards. The shards' own folders are only read, so they may still be running.
import { join } from 'node:path';
import { MonteGpuError } from '../../base/errors.js';
import { type Job, readJob } from '../../jobs/job.js';
import { unpackResult } from '../../jobs/stored.js';
import { dealShards, expandJob, showNumbers, type Study, type Task } from '../../jobs/study.js';
import { failAt } from '../../jobs/node.js';
import { readIfThere } from '../files.js';
import type { StudyFolder } from './folder.js';
import { keptFiles } from './kept-files.js';
import { identify, type Identity, MANIFEST, storedIn, taskFile } from './manifest.js';

export interface Shards {
  study: Study;
  /** The file that holds each task's result. */
  files: Map<Task, string>;
  /** One sentence for each thing that is missing. */
  gaps: string[];
  /** One sentence for each manifest that had to be done without. */
  warnings: string[];
}

interface Source extends Identity {
  path: string;
  /** The numbers of the tasks that have a result. */
  finished: Set<number>;
}

/** The study of the first sound manifest, or else of the first results.json whose job still gives its id. */
async function studyOf(sources: readonly Source[]): Promise<Study> {
  const folders = sources.map(({ path }) => path);
  const expand = async (job: Job, path: string): Promise<Study> => expandJob(job, path, await keptFiles(job, folders));
  for (const { path, job, fault, study: id } of sources) {
    if (fault || !job) continue;
    const study = await expand(job, path);
    if (study.id !== id) failAt(path, 'its job gives other tasks in this version of montegpu', 'bad-data');
    return study;
  }
  for (const { path, job, study: id } of sources) {
    try {
      const study = job && (await expand(readJob(JSON.stringify(job), path), path));
      if (study && study.id === id) return study;
    } catch (error) {
      if (!(error instanceof MonteGpuError)) throw error;
    }
  }
  const [{ path, fault }] = sources;
  return failAt(join(path, MANIFEST), `it is ${fault}, and no other file holds the job; add --job FILE`, 'bad-data');
}

/** Throws unless the folders are shards of one division of one study, each given once. `job` is the study, if it is known. */
export async function surveyShards(paths: readonly string[], job?: Study): Promise<Shards> {
  const sources: Source[] = [];
  for (const path of paths) {
    const identity = (await identify(path)) ?? failAt(path, 'this is not the folder of a study');
    const finished = new Set((await storedIn(path)).flatMap(({ task, what }) => (what === 'result' ? task : [])));
    sources.push({ ...identity, path, finished });
  }
  const [named, divided] = [sources.find(({ study }) => study), sources.find(({ shard }) => shard)];
  const count = divided?.shard?.count ?? 1;
  for (const { path, study, shard } of sources) {
    if (study && study !== (job?.id ?? named?.study))
      failAt(path, `it holds another job than ${job ? '--job' : named?.path} does`, 'bad-data');
    if (shard && shard.count !== count)
      failAt(path, `it holds shard ${shard.index}/${shard.count}, and ${divided?.path} is one of ${count}`);
  }
  const study = job ?? (await studyOf(sources));

  const files = new Map<Task, string>();
  const [absent, duplicates, gaps]: [number[], string[], string[]] = [[], [], []];
  // A folder that no longer says which shard it is stands for those whose results it has.
  const unplaced = sources.filter(({ shard }) => !shard);
  const listOf = (some: Source[]): string => some.map(({ path }) => path).join(' and in ');
  for (const [i, tasks] of dealShards(study, count).entries()) {
    const name = `${i + 1}/${count}`;
    const placed = sources.filter(({ shard }) => shard?.index === i + 1);
    const found = [...placed, ...unplaced.filter(({ finished }) => tasks.some(({ task }) => finished.has(task)))];
    if (found.length === 0 && (tasks.length > 0 || unplaced.length === 0)) absent.push(i + 1);
    if (placed.length > 1) duplicates.push(`duplicate shard ${name}: it is in ${listOf(placed)}`);
    if (found.length === 0 || placed.length > 1) continue;
    for (const task of tasks) {
      const source = found.find(({ finished }) => finished.has(task.task));
      if (source) files.set(task, taskFile(source.path, task, 'result'));
    }
    const lacking = tasks.filter((task) => !files.has(task)).map(({ task }) => task);
    const part = divided ? `shard ${name}` : 'study';
    if (lacking.length > 0) gaps.push(`unfinished ${part} in ${listOf(found)}: it lacks task ${showNumbers(lacking)}`);
  }
  if (absent.length > 0)
    gaps.unshift(`missing shard${absent.length > 1 ? 's' : ''} ${showNumbers(absent)} of ${count}`);
  if (duplicates.length > 0) throw new MonteGpuError('bad-input', [...duplicates, ...gaps].join('\n'));
  const warnings = sources.flatMap(({ path, fault }) =>
    fault ? `${join(path, MANIFEST)} is ${fault}; the results beside it are checked and used all the same` : [],
  );
  return { study, files, gaps, warnings };
}

export async function copyResults({ files }: Shards, folder: StudyFolder): Promise<void> {
  for (const [task, path] of files) {
    const bytes = (await readIfThere(path)) ?? failAt(path, 'the file has gone', 'bad-data');
    unpackResult(task, bytes, path);
    await folder.saveResult(task, bytes);
  }
}
