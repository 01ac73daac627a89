// The files, checkpoints and results of one study in Redis, beside BullMQ's own keys.
//
// BullMQ delivers a task at least once. It counts once because only its first result is kept. Two workers on one task do
// no harm to each other: every checkpoint of a task lies on the same trajectory.
import type { Redis } from 'ioredis';
import { show } from '../base/checks.js';
import { MonteGpuError } from '../base/errors.js';
import type { FileRef } from '../jobs/files.js';
import { JOB_LIMITS } from '../jobs/limits.js';
import { type Checkpoint, unpackCheckpoint, unpackResult } from '../jobs/stored.js';
import type { TaskOrder } from '../jobs/study.js';
import { digestOf } from '../node/study/kept-files.js';
import { PREFIX } from './connection.js';

/** Redis takes 512 MiB in a value. */
export const MAX_BYTES = 500 * 2 ** 20;
/** A file goes in parts of this size, since Redis serves nobody else while it handles one. */
const PART_BYTES = 2 ** 23;

/** Stores a value under a task's number, unless the study is closed or the task has a result. */
const KEEP = `
local open, results, checkpoints, task, what, bytes = KEYS[1], KEYS[2], KEYS[3], ARGV[1], ARGV[2], ARGV[3]
if redis.call('EXISTS', open) == 0 or redis.call('HEXISTS', results, task) == 1 then return 0 end
if what == 'result' then
  redis.call('HSET', results, task, bytes)
  redis.call('HDEL', checkpoints, task)
elseif what == 'checkpoint' then
  redis.call('HSET', checkpoints, task, bytes)
end
return 1`;

export class StudyStore {
  readonly #redis: Redis;
  readonly #open: string;
  readonly #results: string;
  readonly #checkpoints: string;
  readonly #files: string;

  constructor(redis: Redis, queue: string, study: string) {
    this.#redis = redis;
    [this.#open, this.#results, this.#checkpoints, this.#files] = ['open', 'results', 'checkpoints', 'files'].map(
      (key) => `${PREFIX}:${queue}:study:${study}:${key}`,
    );
  }

  /** Returns whether it was closed, as it is after Redis has lost its data. */
  async open(): Promise<boolean> {
    return (await this.#redis.setnx(this.#open, 1)) === 1;
  }

  /** Frees all that the study holds. Workers drop its tasks from then on. */
  async close(): Promise<void> {
    await this.#redis.unlink(this.#open, this.#results, this.#checkpoints, this.#files);
  }

  /** Sends a file, unless it is there. Its size goes last, and shows it to be whole. */
  async saveFile(digest: string, bytes: Uint8Array): Promise<void> {
    if (await this.#redis.hexists(this.#files, digest)) return;
    for (let at = 0; at < bytes.length; at += PART_BYTES) {
      const part = Buffer.from(bytes.buffer, bytes.byteOffset + at, Math.min(PART_BYTES, bytes.length - at));
      await this.#redis.hset(this.#files, `${digest}:${at / PART_BYTES}`, part);
    }
    await this.#redis.hset(this.#files, digest, bytes.length);
  }

  /** The bytes, once they have been found to have their hash. A file that is not sound is dropped, for `submit` to send again. */
  async file({ file, sha256 }: FileRef): Promise<Uint8Array> {
    const size = Number((await this.#redis.hget(this.#files, sha256)) ?? NaN);
    if (Number.isInteger(size) && size >= 0 && size <= JOB_LIMITS.fileBytes) {
      const bytes = new Uint8Array(size);
      for (let at = 0; at < size; at += PART_BYTES) {
        const part = await this.#redis.hgetBuffer(this.#files, `${sha256}:${at / PART_BYTES}`);
        bytes.set(part?.subarray(0, size - at) ?? [], at);
      }
      if (digestOf(bytes) === sha256) return bytes;
    }
    await this.#redis.hdel(this.#files, sha256);
    throw new MonteGpuError(
      'unfinished',
      `the copy of ${show(file)} in Redis is missing or damaged; submit the job again`,
    );
  }

  async #keep({ task }: TaskOrder, what: string, bytes: Uint8Array = new Uint8Array()): Promise<boolean> {
    const value = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    return (await this.#redis.eval(KEEP, 3, this.#open, this.#results, this.#checkpoints, task, what, value)) === 1;
  }

  /** Whether the study is open and the task has no result. The next two return the same. */
  wants(order: TaskOrder): Promise<boolean> {
    return this.#keep(order, 'nothing');
  }

  saveCheckpoint(order: TaskOrder, bytes: Uint8Array): Promise<boolean> {
    return this.#keep(order, 'checkpoint', bytes);
  }

  saveResult(order: TaskOrder, bytes: Uint8Array): Promise<boolean> {
    return this.#keep(order, 'result', bytes);
  }

  async checkpoint(order: TaskOrder): Promise<Checkpoint | undefined> {
    const bytes = await this.#redis.hgetBuffer(this.#checkpoints, String(order.task));
    return bytes ? unpackCheckpoint(order, bytes, `${this.#checkpoints}, field ${order.task}`) : undefined;
  }

  /** The stored form, once it has been found sound. */
  async result(order: TaskOrder): Promise<Uint8Array | undefined> {
    const bytes = await this.#redis.hgetBuffer(this.#results, String(order.task));
    if (bytes) unpackResult(order, bytes, `${this.#results}, field ${order.task}`);
    return bytes ?? undefined;
  }

  async finished(): Promise<Set<number>> {
    return new Set((await this.#redis.hkeys(this.#results)).map(Number));
  }
}
