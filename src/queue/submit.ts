// Puts the tasks that a folder lacks on the queue, and gathers their results into it.
import { setTimeout as sleep } from 'node:timers/promises';
import { type ErrorCode, MonteGpuError } from '../base/errors.js';
import { describeTask, largestFirst, type Study, type Task } from '../jobs/study.js';
import type { StudyFolder } from '../node/study/folder.js';
import { type TaskFailure, type StudyOptions, workOf } from '../node/study/run.js';
import { type Connection, hasTasks } from './connection.js';
import { idOf, messageOf } from './message.js';
import { MAX_BYTES, StudyStore } from './store.js';

const POLL_MILLISECONDS = 500;
const BATCH = 1000;
const JOB_OPTIONS = { attempts: 3, backoff: { type: 'fixed', delay: 1000 }, removeOnComplete: true };

export function checkSizes(study: Study): void {
  const large = study.tasks.find(({ kept }) => 8 * kept > MAX_BYTES);
  if (!large) return;
  const limit = `more than the ${MAX_BYTES / 2 ** 20} MiB that a result in Redis may take; measure less often, or use --shard`;
  throw new MonteGpuError('limit', `the series of ${describeTask(study, large)} are ${limit}`);
}

export class Submission {
  readonly #queue: Connection['queue'];
  readonly #store: StudyStore;
  readonly #folder: StudyFolder;
  /** Whether tasks may be missing from the queue: a server that was away may have lost its latest changes. */
  #doubtful = true;

  constructor({ redis, queue }: Connection, folder: StudyFolder) {
    this.#queue = queue;
    this.#store = new StudyStore(redis, queue.name, folder.study.id);
    this.#folder = folder;
    redis.on('ready', () => (this.#doubtful = true));
  }

  async #failedTasks(): Promise<Task[]> {
    const ids = new Set(await this.#queue.getRanges(['failed'], 0, -1));
    return ids.size > 0 ? this.#folder.unfinished.filter((task) => ids.has(idOf(task))) : [];
  }

  /** Tasks that the queue already holds stay as they are. The largest go first, so that none of them begins last. */
  async #enqueue(): Promise<void> {
    this.#doubtful = false;
    for (const [digest, bytes] of this.#folder.study.files.bytes) await this.#store.saveFile(digest, bytes);
    const finished = await this.#store.finished();
    const jobs = largestFirst(this.#folder.unfinished)
      .filter(({ task }) => !finished.has(task))
      .map((task) => ({ name: task.kind, data: messageOf(task), opts: { ...JOB_OPTIONS, jobId: idOf(task) } }));
    for (let at = 0; at < jobs.length; at += BATCH) await this.#queue.addBulk(jobs.slice(at, at + BATCH));
  }

  /** Tasks that failed before get another chance. */
  async send(): Promise<void> {
    for (const task of await this.#failedTasks()) await this.#queue.remove(idOf(task));
    await this.#store.open();
    await this.#enqueue();
  }

  /** Takes the study off the queue and frees its memory. A worker that is on one of its tasks drops it. */
  async withdraw(): Promise<void> {
    await this.#store.close();
    const held = new Set(await this.#queue.getRanges(['waiting', 'delayed', 'failed'], 0, -1));
    const ids = this.#folder.tasks.map(idOf).filter((id) => held.has(id));
    await Promise.all(ids.map((id) => this.#queue.remove(id)));
  }

  /** Moves the results that have come in to the folder. */
  async collect({ onProgress, log }: StudyOptions = {}): Promise<void> {
    const folder = this.#folder;
    const finished = await this.#store.finished();
    const total = workOf(folder.tasks);
    let left = workOf(folder.unfinished);
    for (const task of folder.unfinished) {
      const bytes = finished.has(task.task) && (await this.#store.result(task));
      if (!bytes) continue;
      await folder.saveResult(task, bytes);
      onProgress?.({ done: total - (left -= task.work), total });
      log?.(`${describeTask(folder.study, task)} done`);
    }
  }

  async #failureOf(task: Task): Promise<TaskFailure> {
    const reason = (await this.#queue.getJob(idOf(task)))?.failedReason ?? 'no reason was given';
    const [, code = 'unfinished', message = reason] = /^\[([a-z-]+)\] (.*)/s.exec(reason) ?? [];
    return { task, error: new MonteGpuError(code as ErrorCode, message) };
  }

  /** Returns once every task has a result or has failed for good. */
  async wait(options: StudyOptions): Promise<TaskFailure[]> {
    const folder = this.#folder;
    const total = workOf(folder.tasks);
    options.onProgress?.({ done: total - workOf(folder.unfinished), total });
    for (;;) {
      await this.collect(options);
      const failed = await this.#failedTasks();
      if (failed.length === folder.unfinished.length) {
        // After a failure, the checkpoints stay for the next try.
        if (failed.length === 0) await this.withdraw();
        return Promise.all(failed.map((task) => this.#failureOf(task)));
      }
      if ((await this.#store.open()) || this.#doubtful || !(await hasTasks(this.#queue))) await this.#enqueue();
      await sleep(POLL_MILLISECONDS, undefined, { signal: options.signal });
    }
  }
}
