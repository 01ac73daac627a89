// From an option of a family to a field of a job: its reader and its part of the JSON Schema.
import { checkChoice, checkNumber, show } from '../base/checks.js';
import { groupingMark, parseDecimal, parseNumber, splitSides } from '../base/decimal.js';
import { numberOption, type Option } from '../base/options.js';
import { parseGenerator } from '../generators/registry.js';
import { readingOf } from './data.js';
import { fileField } from './file-fields.js';
import { JOB_LIMITS } from './limits.js';
import { checkAt, checkCommas, entriesOf, failAt, type Field, type JobNode, refuseAt } from './node.js';
import { arraysField, constantsField, intervalsField } from './wgsl/fields.js';
import { DIALECT_TABLE } from './wgsl/sources.js';

/** Numbers that YAML takes for text. Every numeric field of the schema refers to this one definition. */
export const SPELLED_NUMBER = {
  type: 'string',
  pattern: '^[+-]?(0x[0-9a-fA-F_]+|[0-9][0-9_]*(\\^-?[0-9]+|(\\.[0-9_]*)?([eE][+-]?[0-9]+)?))$',
};

function numberOf(written: JobNode, name: string, numeric: Field['numeric']): number {
  const allowed = numeric === 'integer' ? 'a whole number' : 'a number';
  const text = written.text?.trim() ?? refuseAt(written, name, allowed);
  const mark = groupingMark(text);
  if (mark === ',' || (mark && numeric === 'integer')) {
    const readings = `${text.replace(mark, '')} or ${Number(text.replace(mark, '.'))}`;
    failAt(written.place, `${name} is ambiguous: for ${show(text)}, write ${readings}`);
  }
  return parseNumber(text) ?? parseNumber(text, ',') ?? refuseAt(written, name, allowed);
}

/** A field of free text, which is only ever displayed. */
export function prose(description: string, max: number): Field<string> {
  return {
    schema: { description, type: 'string', maxLength: max },
    read: (written, name) =>
      written.text !== undefined && [...written.text].length <= max
        ? written.text
        : refuseAt(written, name, `text of at most ${max} characters`),
  };
}

function booleanOf(written: JobNode, name: string): boolean {
  const [, yes, no] = /^(?:(true|yes|on|\.true\.)|(false|no|off|\.false\.))$/i.exec(written.text?.trim() ?? '') ?? [];
  return yes || no ? Boolean(yes) : refuseAt(written, name, 'true or false');
}

/** The same seed as `--seed` makes of the same text. */
function seedOf(written: JobNode, name: string): string {
  const text = written.text?.trim() ?? '';
  if (/^[+-]?\d{1,200}$/.test(text)) return String(BigInt(text));
  const word = Number.isNaN(Number(text)) && (parseDecimal(text) ?? parseDecimal(text, ',')) === undefined;
  return word && text.length <= 200 ? text : refuseAt(written, name, 'an integer in decimal digits, or a word');
}

const RANGE = {
  description: 'Evenly spaced values, with both ends. The default step is 1.',
  type: 'object',
  properties: { from: { type: 'number' }, to: { type: 'number' }, step: { type: 'number', exclusiveMinimum: 0 } },
  required: ['from', 'to'],
  additionalProperties: false,
};

function rangeOf(written: JobNode, name: string, numeric: Field['numeric']): JobNode[] {
  const { place } = written;
  const given = entriesOf(written, `the range of ${name}`, ['from', 'to', 'step']);
  const [from, to, step = 1] = ['from', 'to', 'step'].map((key) => {
    const value = given.get(key);
    return value && numberOf(value, key, numeric);
  });
  if (from === undefined || to === undefined) failAt(place, `the range of ${name} needs both from and to`);
  const steps = Math.abs(to - from) / checkAt(place, () => checkNumber('step', step, { above: 0 }));
  if (steps >= JOB_LIMITS.tasks) failAt(place, `a range may hold at most ${JOB_LIMITS.tasks} values`, 'limit');
  if (Math.abs(steps - Math.round(steps)) > 1e-6) failAt(place, `steps of ${step} from ${from} do not end at ${to}`);
  if (numeric === 'integer' && ![from, to, step].every(Number.isSafeInteger))
    failAt(place, `the range of ${name} must be of whole numbers below 2^53`);
  const count = Math.round(steps) + 1;
  if ((written.tally.ranged += count) > JOB_LIMITS.points)
    failAt(place, `the ranges of a job may hold at most ${JOB_LIMITS.points} values in all`, 'limit');
  // Rounded to the digits that the larger end can hold, so that 0.1 + 0.2 is the 0.3 that someone would type.
  const decimals = Math.min(100, Math.max(0, 13 - Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to))))));
  return Array.from({ length: count }, (_, i) => {
    const value = from + Math.sign(to - from) * i * step;
    return { place, tally: written.tally, text: String(Number(value.toFixed(decimals))) };
  });
}

/** The members of a list of numbers: in brackets or with dashes, separated by semicolons, or as a range. */
function numbersIn(written: JobNode, name: string, numeric: Field['numeric']): JobNode[] {
  if (written.entries) return rangeOf(written, name, numeric);
  const { place, tally, items } = written;
  const bracketed = written.bracketed?.replace(/#.*/g, '') ?? '';
  const joined = written.text ?? (bracketed.includes(';') ? bracketed : undefined);
  if (joined !== undefined) {
    if (/,\s/.test(joined))
      refuseAt({ place, tally, text: joined }, name, 'a list in brackets such as [1, 2], or 1; 2');
    const parts = joined.trim().replace(/;$/, '').split(';');
    return parts.map((text) => ({ place, tally, text }));
  }
  checkCommas(written, name, numeric === 'number');
  return items ?? refuseAt(written, name, 'a number, a list or a range');
}

/** A field that holds a non-empty list of `field`. */
export function listField<T>(field: Field<T>): Field<T[]> {
  const list = { type: 'array', minItems: 1, items: field.schema };
  return {
    schema: field.numeric || field.grid ? { anyOf: [list, field.grid?.schema ?? RANGE] } : list,
    read(written, name) {
      if (field.grid && written.entries) return field.grid.read(written, name);
      const items = field.numeric ? numbersIn(written, name, field.numeric) : written.items;
      if (!items) refuseAt(written, name, 'a list');
      if (items.length === 0) failAt(written.place, `the list of ${name} is empty`);
      return items.map((item) => field.read(item, name));
    },
  };
}

/** A field whose value is one piece of text, which `check` throws at unless it is allowed. */
function textField(schema: object, allowed: string, check: (name: string, text: string) => unknown): Field<string> {
  return {
    schema,
    read(written, name) {
      const text = written.text?.trim() ?? refuseAt(written, name, allowed);
      checkAt(written.place, () => check(name, text));
      return text;
    },
  };
}

/** The sides of a box, or the coordinates of a vector. A bare number is refused, since whoever writes 16 seldom means a chain. */
function tupleField(description: string, item: Field, sides: boolean): Field {
  const list = { type: 'array', minItems: 1, items: item.schema };
  return {
    schema: {
      description,
      anyOf: sides ? [{ type: 'string', pattern: '^\\d[\\d_^]*( *[xX×] *\\d[\\d_^]*)+$' }, list] : [list],
    },
    read(written, name) {
      const parts = sides ? splitSides(written.text ?? '').map((text) => ({ ...written, text })) : [];
      const items = written.items ?? (parts.length > 1 ? parts : []);
      if (items.length === 0)
        refuseAt(written, name, sides ? 'like 16x16 or [16, 16], or [16] for a chain' : 'like [1, 0] or [2, 0, 0]');
      return items.map((part) => item.read(part, `each ${sides ? 'side' : 'coordinate'} of ${name}`));
    },
  };
}

export const fieldsOf = (options: [string, Option][]): Record<string, Field> =>
  Object.fromEntries(options.map(([key, option]) => [key, fieldOf(option)]));

export function fieldOf({ form, help, fallbackText, check }: Option): Field {
  const description = `${help}${fallbackText ? ` (default: ${fallbackText})` : ''}`;
  const SPEC = 'text such as name or name:key=value';
  switch (form?.type) {
    case 'integer':
    case 'number': {
      const { type, bounds, auto } = form;
      const number = {
        type,
        minimum: bounds.min,
        exclusiveMinimum: bounds.above,
        maximum: bounds.max,
        exclusiveMaximum: bounds.below,
      };
      return {
        schema: {
          description,
          anyOf: [number, { $ref: '#/definitions/spelledNumber' }, ...(auto ? [{ const: 'auto' }] : [])],
        },
        numeric: type,
        read(written, name) {
          if (auto && written.text?.trim() === 'auto') return 'auto';
          // Adding 0 turns -0 into 0, as JSON would.
          const value = numberOf(written, name, type) + 0;
          return checkAt(written.place, () => check(name, value));
        },
      };
    }
    case 'boolean':
      return { schema: { description, type: 'boolean' }, read: booleanOf };
    case 'choice':
      return textField({ description, enum: form.choices }, `one of ${form.choices.join(', ')}`, (name, text) =>
        checkChoice(name, text, form.choices),
      );
    case 'spec':
      return textField({ description, type: 'string' }, SPEC, (_, text) => form.parse(text));
    case 'generator':
      return textField({ description, type: 'string' }, SPEC, (_, text) => parseGenerator(text));
    case 'seed':
      return {
        schema: { description, anyOf: [{ type: 'integer' }, { type: 'string' }] },
        numeric: 'integer',
        read: seedOf,
      };
    case 'sides':
    case 'vector':
      return tupleField(description, fieldOf(form.item), form.type === 'sides');
    case 'list':
      return listField(fieldOf(form.item));
    case 'series': {
      const item = fieldOf(form.item);
      const list = listField(item);
      const schema = { description, anyOf: [item.schema, list.schema] };
      if (item.numeric) return { ...list, numeric: item.numeric, schema };
      const words = (written: JobNode): JobNode[] =>
        written.text?.split(',').map((text) => ({ ...written, text })) ?? [written];
      return {
        schema,
        read: (written, name) => list.read({ ...written, items: written.items ?? words(written) }, name),
      };
    }
    case 'file':
    case 'code':
      return fileField(description, form, fieldsOf(readingOf(form)));
    case 'data':
      return fileField(description, form, {}, form.named && fieldOf(form.named));
    case 'intervals':
      return intervalsField(description);
    case 'constants': {
      const number = fieldOf(numberOption('a value', {}));
      return constantsField(description, number, listField(number));
    }
    case 'arrays':
      return arraysField(description, DATA_READING);
    default:
      throw new TypeError('only the library takes this option');
  }
}

/** The keys beside `file` in `data`. */
export const DATA_READING = {
  columns: listField(prose('The name of a column, or its number from 1.', 200)),
  ...fieldsOf(Object.entries(DIALECT_TABLE)),
};
