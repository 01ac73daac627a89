// Takes tasks from the queue, one at a time, and does them on one device.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job } from 'bullmq';
import { show } from '../base/checks.js';
import { type ErrorCode, MonteGpuError } from '../base/errors.js';
import { fileRefsIn, type JobFiles } from '../jobs/files.js';
import type { TaskOrder } from '../jobs/study.js';
import { runTask } from '../jobs/task.js';
import { jobFiles } from '../node/study/arrays.js';
import { percent } from '../runner/checkpoints.js';
import { type Connection, hasTasks, PREFIX, type QueueOptions } from './connection.js';
import { checkMessage } from './message.js';
import { MAX_BYTES, StudyStore } from './store.js';

export interface WorkerOptions extends Pick<QueueOptions, 'signal' | 'log'> {
  /** The time between checkpoints. It and the next field are in seconds. */
  checkpointEvery: number;
  /** How long a task stays with a worker that has fallen silent. */
  lease: number;
  untilEmpty?: boolean;
}

/** Failures that any worker would have. Another one may have more memory, or a better driver. */
const LASTING: ErrorCode[] = ['bad-input', 'bad-data', 'stream-overlap'];
/** A task that has outlived this many workers may be what kills them. */
const MAX_DEATHS = 20;
const POLL_MILLISECONDS = 500;

class Unwanted extends Error {}

/** The files of the latest tasks, so that a study's are fetched and parsed once. */
class HeldFiles {
  #study: string | undefined;
  #files = jobFiles();

  async for({ study, settings }: TaskOrder, store: StudyStore, say: (what: string) => void): Promise<JobFiles> {
    if (study !== this.#study) [this.#study, this.#files] = [study, jobFiles()];
    const { bytes } = this.#files;
    for (const ref of fileRefsIn(settings)) {
      if (bytes.has(ref.sha256)) continue;
      bytes.set(ref.sha256, await store.file(ref));
      say(`fetched ${show(ref.file)}`);
    }
    return this.#files;
  }
}

async function doTask(
  device: GPUDevice,
  connection: Connection,
  order: TaskOrder,
  held: HeldFiles,
  options: WorkerOptions,
): Promise<void> {
  const store = new StudyStore(connection.redis, connection.queue.name, order.study);
  const say = (what: string): void => options.log(`task ${order.task} of study ${order.study.slice(0, 8)} ${what}`);
  const dropped = 'dropped: it has a result, or its study was withdrawn';
  if (!(await store.wants(order))) return say(dropped);
  const files = await held.for(order, store, say);
  const resume = await store.checkpoint(order);
  say(resume ? `resumes at ${percent(resume.done)}` : 'starts');

  // The task goes on without a checkpoint that Redis has no room for.
  const save = async (bytes: Uint8Array, done: number): Promise<void> => {
    if (bytes.length > MAX_BYTES) return say(`is not saved: ${bytes.length} bytes are too many for Redis`);
    const kept = await store.saveCheckpoint(order, bytes).catch(connection.complain);
    if (kept === false) throw new Unwanted();
    if (kept) say(`saved at ${percent(done)}`);
  };
  try {
    const { checkpointEvery, signal } = options;
    const result = await runTask(device, order, { files, resume, checkpointEvery, signal, save });
    say((await store.saveResult(order, result)) ? 'done' : dropped);
  } catch (error) {
    if (!(error instanceof Unwanted)) throw error;
    say(dropped);
  }
}

/** Returns at the signal, with the task in hand saved and back on the queue. A lost device is an error. */
export async function work(device: GPUDevice, connection: Connection, options: WorkerOptions): Promise<void> {
  const { bullmq, redis, queue, complain } = connection;
  const { signal, lease, untilEmpty, log } = options;
  const held = new HeldFiles();
  let loss: MonteGpuError | undefined;

  const take = async (job: Job, token?: string): Promise<void> => {
    try {
      await doTask(device, connection, checkMessage(job.data), held, options);
    } catch (error) {
      if (signal.aborted) {
        // Closing first, or this worker would take the task again.
        worker.close().catch(complain);
        await job.moveToWait(token);
        throw new bullmq.WaitingError();
      }
      if (!(error instanceof MonteGpuError)) throw error;
      if (error.code === 'device-lost') {
        loss = new MonteGpuError(error.code, 'the GPU device was lost; another worker resumes the task', {
          cause: error,
        });
        worker.close().catch(complain);
      }
      const Failure = LASTING.includes(error.code) ? bullmq.UnrecoverableError : Error;
      throw new Failure(`[${error.code}] ${error.message}`);
    }
  };
  const milliseconds = Math.ceil(1000 * lease);
  const worker = new bullmq.Worker(queue.name, take, {
    connection: redis,
    prefix: PREFIX,
    lockDuration: milliseconds,
    stalledInterval: milliseconds,
    maxStalledCount: MAX_DEATHS,
    runRetryDelay: 1000,
  });
  worker.on('error', complain).on('failed', (job, error) => log(`warning: job ${job?.id} failed: ${error.message}`));

  try {
    while (!signal.aborted && !loss && !(untilEmpty && !(await hasTasks(queue)))) await sleep(POLL_MILLISECONDS);
  } finally {
    await worker.close();
  }
  if (loss) throw loss;
}
