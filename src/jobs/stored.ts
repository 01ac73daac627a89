// The checkpoint and the result of a task, as bytes for a folder or for Redis. docs/formats.md describes them.
import { type Contents, type Format, pack, unpack } from '../base/container.js';
import type { Outcome, SeriesArray } from './kind.js';
import type { TaskOrder } from './study.js';
import { checkAt, failAt } from './node.js';

const CHECKPOINT: Format = { kind: 'checkpoint', version: 1 };
const RESULT: Format = { kind: 'result', version: 1 };

export type StoredKind = 'checkpoint' | 'result';

type Owner = Pick<TaskOrder, 'study' | 'task'>;

/** A release and a device that did part of a task. */
export type Maker = Pick<Outcome, 'version' | 'device'>;

export interface Checkpoint {
  /** The share of the task that is done. */
  done: number;
  makers: Maker[];
  /** What the kind's `onCheckpoint` gave. */
  snapshot: Uint8Array;
}

export interface Result extends Outcome {
  /** Where the task was resumed: the other releases or devices that did part of it. */
  earlier?: Maker[];
}

/** `name` says where the bytes are from. */
function unpackFor<Fields>(format: Format, owner: Owner, bytes: Uint8Array, name: string): Contents<Fields> {
  const contents = checkAt(name, () => unpack<Owner & Fields>(format, bytes));
  const { study, task } = contents.fields;
  if (study !== owner.study) failAt(name, `this ${format.kind} is from another job`, 'bad-data');
  if (task !== owner.task) failAt(name, `this is the ${format.kind} of task ${task}, not ${owner.task}`, 'bad-data');
  return contents;
}

/** The id of the study that wrote the bytes. */
export function studyOfStored(kind: StoredKind, bytes: Uint8Array, name: string): string {
  return checkAt(name, () => unpack<Owner>(kind === 'result' ? RESULT : CHECKPOINT, bytes)).fields.study;
}

export function packCheckpoint({ study, task }: Owner, { snapshot, ...fields }: Checkpoint): Uint8Array {
  return pack(CHECKPOINT, { study, task, ...fields }, [snapshot]);
}

export function unpackCheckpoint(owner: Owner, bytes: Uint8Array, name: string): Checkpoint {
  const { fields, blocks } = unpackFor<Omit<Checkpoint, 'snapshot'>>(CHECKPOINT, owner, bytes, name);
  return { done: fields.done, makers: fields.makers, snapshot: blocks[0] };
}

export function packResult({ study, task }: Owner, { series, ...result }: Result): Uint8Array {
  const shapes = series.map(({ name, shape }) => ({ name, shape }));
  const blocks = series.map(({ values }) => values);
  return pack(RESULT, { study, task, result, series: shapes }, blocks);
}

export function unpackResult(owner: Owner, bytes: Uint8Array, name: string): Result {
  type Fields = { result: Omit<Result, 'series'>; series: Omit<SeriesArray, 'values'>[] };
  const { fields, blocks } = unpackFor<Fields>(RESULT, owner, bytes, name);
  const series = fields.series.map((entry, i) => {
    // The name becomes part of a file's name, so it must be harmless there.
    if (!/^\w+$/.test(entry.name)) failAt(name, 'the name of a series is not a word', 'bad-data');
    return { ...entry, values: new Float64Array(blocks[i].buffer) };
  });
  return { ...fields.result, series };
}
