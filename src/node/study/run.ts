// Does the tasks that a folder lacks, one after another, on one device.
import { MonteGpuError } from '../../base/errors.js';
import type { WorkOptions } from '../../base/work.js';
import { describeTask, type Task } from '../../jobs/study.js';
import { isTaskFailure, runTask } from '../../jobs/task.js';
import { percent } from '../../runner/checkpoints.js';
import type { StudyFolder } from './folder.js';

/** Progress counts the work of the tasks. */
export interface StudyOptions extends WorkOptions {
  /** Gets a line whenever something lasting has happened. */
  log?: (line: string) => void;
}

/** A task that cannot be done. */
export interface TaskFailure {
  task: Task;
  error: MonteGpuError;
}

export const workOf = (tasks: readonly Task[]): number => tasks.reduce((sum, { work }) => sum + work, 0);

/** A task that fails does not stop the others. */
export async function runFolder(
  device: GPUDevice,
  folder: StudyFolder,
  { checkpointEvery, signal, onProgress, log }: StudyOptions & { checkpointEvery: number },
): Promise<TaskFailure[]> {
  const { unfinished, begun } = folder;
  const total = workOf(folder.tasks);
  const leftOf = ({ task, work }: Task): number => work * (1 - (begun.get(task) ?? 0));
  let left = unfinished.reduce((sum, task) => sum + leftOf(task), 0);
  onProgress?.({ done: total - left, total });

  const failures: TaskFailure[] = [];
  for (const task of unfinished) {
    const name = describeTask(folder.study, task);
    const resume = begun.has(task.task) ? await folder.checkpoint(task) : undefined;
    if (resume) log?.(`${name} resumes at ${percent(resume.done)}`);
    left -= leftOf(task);
    try {
      const result = await runTask(device, task, {
        files: folder.study.files,
        resume,
        checkpointEvery,
        signal,
        onProgress: (done) => onProgress?.({ done: total - left - task.work * (1 - done), total }),
        async save(bytes, done) {
          await folder.saveCheckpoint(task, bytes);
          log?.(`${name} saved at ${percent(done)}`);
        },
      });
      await folder.saveResult(task, result);
      log?.(`${name} done`);
    } catch (error) {
      if (isTaskFailure(error)) {
        failures.push({ task, error });
        log?.(`${name} failed`);
      } else if (error instanceof MonteGpuError) {
        const lost = 'the GPU device was lost; the same command resumes from the last checkpoint';
        const reason = error.code === 'device-lost' ? lost : error.message;
        throw new MonteGpuError(error.code, `${folder.path}, ${name}: ${reason}`, { cause: error });
      } else throw error;
    }
  }
  return failures;
}
