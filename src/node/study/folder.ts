// The folder of a study: which job it is for, the job's files, and each task's checkpoint or result. All else in it is made from these.
import { mkdir, readdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { MonteGpuError } from '../../base/errors.js';
import { type Checkpoint, type Result, unpackCheckpoint, unpackResult } from '../../jobs/stored.js';
import { dealShards, type Shard, type Study, type Task } from '../../jobs/study.js';
import { failAt } from '../../jobs/node.js';
import { FileError, readIfThere, syncFolder, unlessAbsent, writeWhole } from '../files.js';
import { FILES, keptPath, readKept } from './kept-files.js';
import { FolderLock, type Waiting } from './lock.js';
import { identify, MANIFEST, type Manifest, OUTPUTS, packManifest, storedIn, taskFile, TASKS } from './manifest.js';

const showShard = ({ index, count }: Shard): string => (count === 1 ? 'the whole study' : `shard ${index}/${count}`);

/** Adds the way out to the refusal of a task's file. */
function withRemedy<T>(open: () => T): T {
  try {
    return open();
  } catch (error) {
    if (!(error instanceof MonteGpuError)) throw error;
    throw new MonteGpuError(error.code, `${error.message}. To do that task again, move the file away`);
  }
}

export class StudyFolder {
  readonly path: string;
  readonly study: Study;
  readonly shard: Shard;
  /** The tasks of this folder's shard. */
  readonly tasks: readonly Task[];
  /** The numbers of those that have a result. */
  readonly finished = new Set<number>();
  /** The share that is done of those that had a checkpoint when the folder was opened. */
  readonly begun = new Map<number, number>();
  readonly #lock: FolderLock;

  private constructor(path: string, study: Study, shard: Shard, tasks: Task[], lock: FolderLock) {
    this.path = path;
    this.study = study;
    this.shard = shard;
    this.tasks = tasks;
    this.#lock = lock;
  }

  /** Holds the folder for the length of `use`. Nothing in it is changed until all of it has been found sound. */
  static async with<T>(
    { path, study, shard, ...waiting }: Waiting & { path: string; study: Study; shard: Shard },
    use: (folder: StudyFolder) => Promise<T>,
  ): Promise<T> {
    const tasks = dealShards(study, shard.count)[shard.index - 1];
    await mkdir(path, { recursive: true }).catch((error: NodeJS.ErrnoException) =>
      failAt(path, `no folder can be made here (${error.code})`),
    );
    const lock = await FolderLock.take(path, waiting);
    try {
      const folder = new StudyFolder(path, study, shard, tasks, lock);
      await folder.#open(waiting);
      return await use(folder);
    } finally {
      lock.release();
    }
  }

  async #open({ log }: Waiting): Promise<void> {
    const { path, study, shard } = this;
    const manifest = await identify(path);
    if (!manifest) {
      const own: string[] = [TASKS, ...Object.values(OUTPUTS)];
      const taken = (await readdir(path)).find((name) => own.includes(name));
      if (taken) failAt(path, `it holds ${taken} but no ${MANIFEST}, so it is not a study's; choose another --out`);
    } else if ((manifest.study ?? study.id) !== study.id) {
      const changed = study.files.bytes.size > 0 ? 'other settings or files' : 'other settings';
      failAt(path, `it holds another job, or this one with ${changed}; choose another --out`, 'bad-data');
    } else if (manifest.shard && showShard(manifest.shard) !== showShard(shard)) {
      failAt(path, `it holds ${showShard(manifest.shard)}, not ${showShard(shard)}; give each an --out of its own`);
    } else if (manifest.fault) {
      const own = new Set(this.tasks.map(({ task }) => task));
      const other = (await storedIn(path)).find(({ task }) => !own.has(task));
      if (other)
        failAt(path, `it holds task ${other.task}, which is not of ${showShard(shard)}; give the --shard that made it`);
    }

    const names = new Set(await readdir(join(path, TASKS)).catch(unlessAbsent));
    const spent: Task[] = [];
    for (const task of this.tasks) {
      if (names.has(`${task.task}.result`) && (await this.result(task))) this.finished.add(task.task);
      if (!names.has(`${task.task}.checkpoint`)) continue;
      if (this.finished.has(task.task)) spent.push(task);
      else this.begun.set(task.task, (await this.checkpoint(task))?.done ?? 0);
    }

    // Remove what a killed process left behind.
    for (const task of spent) await rm(taskFile(path, task, 'checkpoint'));
    for (const folder of [path, join(path, TASKS), join(path, OUTPUTS.series), join(path, FILES)]) {
      for (const name of (await readdir(folder).catch(unlessAbsent)) ?? [])
        if (/^((study|results|curves|samples|report|\d+(-\w+)?)\.\w+|[\da-f]{64})\.\d+\.partial$/.test(name))
          await rm(join(folder, name));
    }
    for (const [digest, bytes] of study.files.bytes)
      if (!(await readKept(path, digest))) await this.write(keptPath(path, digest), [bytes]);
    const current: Manifest = { study: study.id, job: study.job, shard };
    if (JSON.stringify(manifest) !== JSON.stringify(current))
      await this.write(join(path, MANIFEST), [packManifest(current)]);
    if (manifest?.fault) log?.(`warning: ${join(path, MANIFEST)} was ${manifest.fault}; it is made again from the job`);
  }

  /** Writes a file of the folder whole, or leaves the last one as it was. */
  async write(path: string, parts: Parameters<typeof writeWhole>[1]): Promise<void> {
    await this.#lock.check();
    try {
      await mkdir(dirname(path), { recursive: true });
      await writeWhole(path, parts);
    } catch (cause) {
      // The user did not name this file, so even a refusal to open it is no bad input.
      const error = new FileError('write', path, (cause as Error).cause ?? cause);
      error.message += '. What was saved before is whole, and the same command resumes';
      throw error;
    }
  }

  async checkpoint(task: Task): Promise<Checkpoint | undefined> {
    const path = taskFile(this.path, task, 'checkpoint');
    const bytes = await readIfThere(path);
    return bytes && withRemedy(() => unpackCheckpoint(task, bytes, path));
  }

  async result(task: Task): Promise<Result | undefined> {
    const path = taskFile(this.path, task, 'result');
    const bytes = await readIfThere(path);
    return bytes && withRemedy(() => unpackResult(task, bytes, path));
  }

  saveCheckpoint(task: Task, bytes: Uint8Array): Promise<void> {
    return this.write(taskFile(this.path, task, 'checkpoint'), [bytes]);
  }

  /** The first result of a task is the one that counts. */
  async saveResult(task: Task, bytes: Uint8Array): Promise<void> {
    if (this.finished.has(task.task)) return;
    await this.write(taskFile(this.path, task, 'result'), [bytes]);
    // Or a power cut could keep the removal below and lose the result's name.
    await syncFolder(join(this.path, TASKS));
    this.finished.add(task.task);
    await rm(taskFile(this.path, task, 'checkpoint'), { force: true });
  }

  get unfinished(): Task[] {
    return this.tasks.filter(({ task }) => !this.finished.has(task));
  }
}
