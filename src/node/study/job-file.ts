// Loads a job, with the files that it names.
import { createReadStream } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { MonteGpuError } from '../../base/errors.js';
import { decodeText } from '../../base/text.js';
import { fileRefsIn, type JobFiles } from '../../jobs/files.js';
import { readJob } from '../../jobs/job.js';
import { JOB_LIMITS } from '../../jobs/limits.js';
import { failAt, type NamedFile } from '../../jobs/node.js';
import { expandJob, type Study } from '../../jobs/study.js';
import { jobFiles } from './arrays.js';
import { readInput } from './input-file.js';
import { digestOf, readKept } from './kept-files.js';
import { identify } from './manifest.js';

export interface LoadOptions {
  /** Those of the study, if it has begun. Their copy stands for a file that has gone. */
  folders?: readonly string[];
  log?(line: string): void;
}

/** The copy that a folder has of the file of this name. */
async function copyOf({ ref }: NamedFile, { folders = [], log }: LoadOptions): Promise<Uint8Array | undefined> {
  for (const folder of folders) {
    const digest =
      ref.sha256 ?? fileRefsIn((await identify(folder))?.job).find(({ file }) => file === ref.file)?.sha256;
    const bytes = digest && (await readKept(folder, digest));
    if (!bytes) continue;
    log?.(`note: ${ref.file} has gone, so the copy in ${folder} is used`);
    return bytes;
  }
  return undefined;
}

async function readNamed(named: NamedFile, path: string, options: LoadOptions): Promise<Uint8Array> {
  try {
    return await readInput(named.option, path, named.maxBytes);
  } catch (error) {
    if (!(error instanceof MonteGpuError)) throw error;
    const gone = (error.cause as NodeJS.ErrnoException | undefined)?.code === 'ENOENT';
    return (gone && (await copyOf(named, options))) || failAt(named.place, error.message, error.code);
  }
}

/** Reads each file once, and writes its hash into the references to it. */
async function readFiles(all: readonly NamedFile[], jobPath: string, options: LoadOptions): Promise<JobFiles> {
  const [digests, files] = [new Map<string, string>(), new Map<string, Uint8Array>()];
  let total = 0;
  for (const named of all) {
    const { ref, place } = named;
    const path = isAbsolute(ref.file) ? ref.file : join(dirname(jobPath), ref.file);
    let digest = digests.get(path);
    if (digest === undefined) {
      const bytes = await readNamed(named, path, options);
      if ((total += bytes.length) > JOB_LIMITS.fileBytes)
        failAt(place, `the files of a job may hold at most ${JOB_LIMITS.fileBytes / 2 ** 20} MiB in all`, 'limit');
      digests.set(path, (digest = digestOf(bytes)));
      files.set(digest, bytes);
    }
    if ((ref.sha256 ??= digest) !== digest)
      failAt(place, `${path} has the SHA-256 ${digest}, and the job asks for ${ref.sha256}`, 'bad-data');
  }
  return jobFiles(files);
}

/** Reads a job file, or a pipe, no further than one byte past the limit. */
export async function loadStudy(path: string, options: LoadOptions = {}): Promise<Study> {
  const bytes = await buffer(createReadStream(path, { end: JOB_LIMITS.bytes })).catch((error: NodeJS.ErrnoException) =>
    failAt(path, `the job file cannot be read (${error.code})`),
  );
  if (bytes.length > JOB_LIMITS.bytes)
    failAt(path, `a job file may hold at most ${JOB_LIMITS.bytes / 1024} KiB`, 'limit');
  const named: NamedFile[] = [];
  const job = readJob(decodeText(bytes, path), path, named);
  const study = expandJob(job, path, await readFiles(named, path, options));
  for (const note of study.files.notes) options.log?.(`note: ${note}`);
  for (const warning of study.warnings) options.log?.(`warning: ${warning}`);
  return study;
}
