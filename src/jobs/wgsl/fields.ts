// How a job spells the data, the constants and the ranges of a user's WGSL.
import { type IntervalEnd, parseEnd, parseIntervals } from '../../base/intervals.js';
import { plainOf } from '../data.js';
import { fileSchema, hasFileKey, refOf } from '../file-fields.js';
import { JOB_LIMITS } from '../limits.js';
import { checkAt, checkCommas, entriesOf, failAt, type Field, type JobNode, refuseAt } from '../node.js';

export function intervalsField(description: string): Field {
  const pair = {
    type: 'array',
    items: { anyOf: [{ type: 'number' }, { type: 'string' }, { type: 'null' }] },
    minItems: 2,
    maxItems: 2,
  };
  const isPair = ({ items }: JobNode): boolean =>
    items?.every((end) => !end.items && !end.entries && !end.text?.includes(':')) ?? false;
  function read(written: JobNode, name: string): IntervalEnd[][] {
    const { text, items, place } = written;
    if (text !== undefined) return checkAt(place, () => parseIntervals(name, text));
    if (items?.length && !isPair(written))
      return items.flatMap((item) =>
        read(item.items || item.entries ? item : { ...item, text: item.text ?? ':' }, name),
      );
    if (items?.length !== 2) refuseAt(written, name, 'like [0, 1], [[0, 1], [0, inf]] or 0:1,0:inf');
    if (/,\s/.test(written.bracketed ?? '')) checkCommas(written, name, true);
    return [items.map((end, side) => checkAt(end.place, () => parseEnd(name, end.text ?? '', side)))];
  }
  const list = { type: 'array', minItems: 1, items: { anyOf: [{ type: 'string' }, { type: 'null' }, pair] } };
  return { schema: { description, anyOf: [{ type: 'string' }, pair, list] }, read };
}

/** The values of a map with any keys, each once. */
const namesIn = (written: JobNode, name: string): [string, JobNode][] => [
  ...entriesOf(written, name, written.entries?.map(({ key }) => key) ?? []),
];

/** `number` and `numbers` read one value and a list of them. */
export function constantsField(description: string, number: Field, numbers: Field<unknown[]>): Field {
  const schema = { description, type: 'object', additionalProperties: number.schema };
  // The order of the names is no part of a study's id.
  const sorted = (entries: [string, unknown][]): object =>
    Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
  return {
    schema,
    read: (written, name) => sorted(namesIn(written, name).map(([key, value]) => [key, number.read(value, key)])),
    grid: {
      schema: { type: 'object', additionalProperties: numbers.schema },
      read(written, name) {
        let combinations: [string, unknown][][] = [[]];
        for (const [key, value] of namesIn(written, name)) {
          const values = numbers.read(value, key);
          if (combinations.length * values.length > JOB_LIMITS.tasks)
            failAt(value.place, `a job may have at most ${JOB_LIMITS.tasks} tasks`, 'limit');
          combinations = combinations.flatMap((earlier) =>
            values.map((one): [string, unknown][] => [...earlier, [key, one]]),
          );
        }
        return combinations.map(sorted);
      },
    },
  };
}

/** One source of `data`. `reading` has the fields that say how a file is read. */
export function dataSchema(reading: Record<string, Field>): object {
  const file = { $ref: '#/definitions/data/anyOf/0' };
  const value = { anyOf: [file, { type: 'number' }, { type: 'array' }] };
  return { anyOf: [fileSchema(reading), { type: 'object', additionalProperties: value }] };
}

export function arraysField(description: string, reading: Record<string, Field>): Field {
  const source = { $ref: '#/definitions/data' };
  const fileOf = (written: JobNode, name: string): object => refOf(written, name, JOB_LIMITS.dataBytes, reading);

  function valueOf(written: JobNode, name: string): unknown {
    const value = written.entries ? '' : plainOf(written, name);
    return typeof value === 'string' ? fileOf(written, name) : value;
  }
  function sourceOf(written: JobNode, name: string): object {
    if (written.entries && !hasFileKey(written))
      return Object.fromEntries(namesIn(written, name).map(([key, value]) => [key, valueOf(value, key)]));
    return fileOf(written, name);
  }
  return {
    schema: { description, anyOf: [source, { type: 'array', items: source }] },
    read: (written, name) => (written.items ?? [written]).map((item) => sourceOf(item, name)),
  };
}
