// What goes through the queue for one task: its settings. The files that they refer to go through the store.
import { checkInteger, checkOptions, refuse } from '../base/checks.js';
import { MonteGpuError } from '../base/errors.js';
import { fileRefsIn } from '../jobs/files.js';
import { settingsOf } from '../jobs/job.js';
import { kindNamed } from '../jobs/kinds/registry.js';
import type { TaskOrder } from '../jobs/study.js';

const VERSION = 2;

export interface Message extends TaskOrder {
  version: number;
}

/** Version 2 adds files, so a task without any can still go to a worker that knows none. */
export function messageOf({ study, task, kind, settings, firstStream, streams }: TaskOrder): Message {
  return { version: fileRefsIn(settings).length > 0 ? 2 : 1, study, task, kind, settings, firstStream, streams };
}

/** BullMQ ignores a second job with the id of one that it holds. */
export const idOf = ({ study, task }: TaskOrder): string => `${study}-${task}`;

export function checkMessage(data: unknown): TaskOrder {
  const message = data as Message;
  if (checkInteger('the version of a task', message?.version, 1) > VERSION) {
    const versions = `format version ${message.version}, and this worker reads up to ${VERSION}`;
    throw new MonteGpuError('bad-data', `the task has ${versions}; upgrade it`);
  }
  const { study, task, kind, settings, firstStream, streams } = message;
  if (typeof study !== 'string' || !/^[\da-f]{32}$/.test(study)) refuse('study', '32 hexadecimal digits', study);
  checkOptions('a task', settings, Object.keys(settingsOf(kindNamed(kind))));
  if (typeof settings.seed !== 'string') refuse('seed', 'text', settings.seed);
  checkInteger('task', task, 1);
  checkInteger('firstStream', firstStream, 0);
  checkInteger('streams', streams, 1);
  return { study, task, kind, settings, firstStream, streams };
}
