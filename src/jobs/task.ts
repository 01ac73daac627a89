// Does one task, from its checkpoint if it has one. A folder and a queue differ only in where the bytes are kept.
import { MonteGpuError } from '../base/errors.js';
import { version } from '../base/version.js';
import { describeDevice } from '../gpu/adapter.js';
import { checkpointing } from '../runner/checkpoints.js';
import type { JobFiles } from './files.js';
import { kindNamed } from './kinds/registry.js';
import { type Checkpoint, packCheckpoint, packResult } from './stored.js';
import type { TaskOrder } from './study.js';

export interface TaskOptions {
  /** Those that the settings refer to. */
  files?: JobFiles;
  resume: Checkpoint | undefined;
  /** The time between two checkpoints, in seconds. */
  checkpointEvery: number;
  /** Keeps a checkpoint in place of the last. */
  save(bytes: Uint8Array, done: number): Promise<void>;
  /** Stops the task, but only once a checkpoint is saved; it then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Is told the share of the task that is done. */
  onProgress?(done: number): void;
}

/** Returns the stored form of the result. */
export async function runTask(device: GPUDevice, order: TaskOrder, options: TaskOptions): Promise<Uint8Array> {
  const { files, resume, checkpointEvery, signal } = options;
  signal?.throwIfAborted();
  const kind = kindNamed(order.kind);
  const { settings, streams } = kind.plan(order.settings, files);
  if (streams > order.streams) {
    const message = `montegpu ${version} needs ${streams} streams for this task, and it was given ${order.streams}`;
    throw new MonteGpuError('stream-overlap', message);
  }
  const maker = { version, device: describeDevice(device) };
  const earlier = (resume?.makers ?? []).filter((other) => JSON.stringify(other) !== JSON.stringify(maker));

  const outcome = await kind.run(
    device,
    settings,
    {
      firstStream: order.firstStream,
      resume: resume?.snapshot,
      ...checkpointing({
        seconds: checkpointEvery,
        signal,
        save: (snapshot, done) =>
          options.save(packCheckpoint(order, { done, makers: [...earlier, maker], snapshot }), done),
        onProgress: ({ done, total }) => options.onProgress?.(done / total),
      }),
    },
    files,
  );
  return packResult(order, { ...outcome, ...(earlier.length > 0 && { earlier }) });
}

/** Whether an error lies in the task, so that the other tasks can still be done. */
export function isTaskFailure(error: unknown): error is MonteGpuError {
  return error instanceof MonteGpuError && !['device-lost', 'no-device', 'bad-data'].includes(error.code);
}
