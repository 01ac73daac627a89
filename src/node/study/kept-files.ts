// The copies that the folder of a study keeps of its job's files. Each is named by its hash.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { fileRefsIn, type JobFiles } from '../../jobs/files.js';
import type { Job } from '../../jobs/job.js';
import { failAt } from '../../jobs/node.js';
import { readIfThere } from '../files.js';
import { jobFiles } from './arrays.js';

export const FILES = 'files';

export const digestOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

export const keptPath = (folder: string, digest: string): string => join(folder, FILES, digest);

/** Undefined if the copy is missing or damaged. */
export async function readKept(folder: string, digest: string): Promise<Uint8Array | undefined> {
  const bytes = await readIfThere(keptPath(folder, digest));
  return bytes && digestOf(bytes) === digest ? bytes : undefined;
}

/** The files of a stored job, each from the first folder that has a sound copy. */
export async function keptFiles(job: Job, folders: readonly string[]): Promise<JobFiles> {
  const files = new Map<string, Uint8Array>();
  for (const { file, sha256 } of fileRefsIn(job)) {
    let bytes = files.get(sha256);
    for (const folder of folders) bytes ??= await readKept(folder, sha256);
    const problem = `this copy of ${file} is missing or damaged, and no other folder has one; add --job FILE`;
    files.set(sha256, bytes ?? failAt(keptPath(folders[0], sha256), problem, 'bad-data'));
  }
  return jobFiles(files);
}
