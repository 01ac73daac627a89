// Which study a folder holds: its manifest says, and where that is damaged or gone, its other files still tell.
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { damageOf, type Format, pack, unpack } from '../../base/container.js';
import { fileRefsIn } from '../../jobs/files.js';
import type { Job } from '../../jobs/job.js';
import { checkAt } from '../../jobs/node.js';
import { type StoredKind, studyOfStored } from '../../jobs/stored.js';
import { type Shard, WHOLE } from '../../jobs/study.js';
import { readIfThere, unlessAbsent } from '../files.js';

const FORMAT: Format = { kind: 'study', version: 2 };
export const MANIFEST = 'study.montegpu';
export const OUTPUTS = {
  json: 'results.json',
  csv: 'results.csv',
  curves: 'curves.csv',
  samples: 'samples.csv',
  report: 'report.html',
  series: 'series',
} as const;
export const TASKS = 'tasks';

export interface Manifest {
  study: string;
  job: Job;
  shard: Shard;
}

/** What is known of a folder. All of a manifest is, unless there is a `fault`. */
export interface Identity extends Partial<Manifest> {
  /** What is wrong with the manifest. */
  fault?: 'damaged' | 'missing';
}

/** Version 2 adds files, so a study without any stays open to releases that know none. */
export const packManifest = (manifest: Manifest): Uint8Array =>
  pack({ ...FORMAT, version: fileRefsIn(manifest.job).length > 0 ? 2 : 1 }, manifest, []);

export const taskFile = (folder: string, { task }: { task: number }, what: StoredKind): string =>
  join(folder, TASKS, `${task}.${what}`);

/** The results and checkpoints that a folder has, by their names alone. Results come first. */
export async function storedIn(folder: string): Promise<{ task: number; what: StoredKind }[]> {
  const names = (await readdir(join(folder, TASKS)).catch(unlessAbsent)) ?? [];
  return (['result', 'checkpoint'] as const).flatMap((what) =>
    names
      .filter((name) => new RegExp(`^[1-9]\\d*\\.${what}$`).test(name))
      .map((name) => ({ task: parseInt(name), what })),
  );
}

/** What results.json repeats of the manifest. It has no checksum, so its job must be checked before it is used. */
async function fromResults(folder: string): Promise<Manifest | undefined> {
  const bytes = await readIfThere(join(folder, OUTPUTS.json));
  try {
    const { study, job, shard: { index, count } = WHOLE } = JSON.parse(new TextDecoder().decode(bytes));
    const sound = /^[\da-f]{32}$/.test(study) && [index, count].every(Number.isInteger) && index >= 1 && index <= count;
    return sound ? { study, job, shard: { index, count } } : undefined;
  } catch {
    return undefined;
  }
}

/** The id of the study in the first file of a task that is sound. */
async function fromTasks(folder: string): Promise<string | undefined> {
  for (const stored of await storedIn(folder)) {
    const path = taskFile(folder, stored, stored.what);
    const bytes = await readIfThere(path);
    if (bytes && !damageOf(bytes)) return studyOfStored(stored.what, bytes, path);
  }
  return undefined;
}

/** Undefined if nothing shows the folder to be a study's. A sound manifest of a newer version is refused, not replaced. */
export async function identify(folder: string): Promise<Identity | undefined> {
  const path = join(folder, MANIFEST);
  const bytes = await readIfThere(path);
  if (bytes && !damageOf(bytes)) return checkAt(path, () => unpack<Manifest>(FORMAT, bytes).fields);
  const [study, copy] = [await fromTasks(folder), await fromResults(folder)];
  // Outputs alone may be a copy that somebody keeps, and a run would write over them.
  if (!bytes && !study) return undefined;
  return { ...(study === undefined || study === copy?.study ? copy : { study }), fault: bytes ? 'damaged' : 'missing' };
}
