// A job file as a tree of text, lists and maps, each with its place in the file. Its field decides what a text means.
import { distance } from 'fastest-levenshtein';
import { show } from '../base/checks.js';
import { type ErrorCode, MonteGpuError } from '../base/errors.js';

/** A file that a job names. The loader reads it, and fills in the hash. */
export interface NamedFile {
  ref: { file: string; sha256?: string };
  option: string;
  place: string;
  maxBytes: number;
}

export interface JobNode {
  /** Where the value stands, such as `study.yaml, line 3, column 7`. */
  place: string;
  /** Shared by the whole file: the values that its ranges have been expanded to, and the files that it names. */
  tally: { ranged: number; files: NamedFile[] };
  /** Exactly one of the next three is there, or none where the value was left out. */
  text?: string;
  items?: JobNode[];
  entries?: { key: string; place: string; value: JobNode }[];
  /** Whether the text is in quotes, or is a block of lines. */
  quoted?: boolean;
  /** What stood between the brackets of a list, unless the file is strict JSON, where commas can mean only one thing. */
  bracketed?: string;
}

/** A key of a job: its part of the JSON Schema, and its reader. */
export interface Field<T = unknown> {
  readonly schema: object;
  /** Set where a range may stand for a list of these. */
  readonly numeric?: 'integer' | 'number';
  read(written: JobNode, name: string): T;
  /** Set where a map of lists may stand for a list of these, one for each combination. */
  readonly grid?: Field<T[]>;
}

export function failAt(place: string, message: string, code: ErrorCode = 'bad-input'): never {
  throw new MonteGpuError(code, `${place}: ${message}`);
}

/** Runs a check of the library's, and adds the place to its complaint. */
export function checkAt<T>(place: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (error instanceof MonteGpuError) failAt(place, error.message, error.code);
    throw error;
  }
}

export function refuseAt({ place, text, items, entries }: JobNode, name: string, allowed: string): never {
  const found = text === undefined ? (items ? 'a list' : entries ? 'a map' : 'no value') : show(text);
  return failAt(place, `${name} must be ${allowed}; got ${found}`);
}

/** The key that takes the fewest edits to reach, whatever the case, and how many. */
export function nearestKey(word: string, keys: readonly string[]): { key: string; edits: number } {
  const edits = keys.map((key) => distance(word.slice(0, 64).toLowerCase(), key.toLowerCase()));
  const min = Math.min(...edits);
  return { key: keys[edits.indexOf(min)], edits: min };
}

/** The values of a map that may have only `keys`, each once. */
export function entriesOf(written: JobNode, name: string, keys: readonly string[]): Map<string, JobNode> {
  const values = new Map<string, JobNode>();
  for (const { key, place, value } of written.entries ?? refuseAt(written, name, 'a map of keys and values')) {
    if (/^\d/.test(key))
      failAt(place, `a comma between braces ends a value, so ${show(key)} is a key; use a decimal point`);
    if (!keys.includes(key)) {
      const nearest = nearestKey(key, keys).key;
      failAt(place, `${name} has no key ${show(key)}; the nearest is "${nearest}". Its keys are ${keys.join(', ')}`);
    }
    if (values.has(key)) failAt(place, `${key} is given twice`);
    values.set(key, value);
  }
  return values;
}

/** Matches a list that may hide a decimal comma, such as 0,42, but not 0.4,0.5 or the inside of an inner list. */
const WHOLE_PAIR = /^[^[]*(?<![\w.])\d+,\d+(?![\d.])/;

/** Refuses a list in brackets whose commas may lie inside numbers: between thousands, or with `decimal` before a fraction. */
export function checkCommas(written: JobNode, name: string, decimal: boolean): void {
  const bracketed = written.bracketed?.replace(/#.*/g, '') ?? '';
  const doubtful = decimal
    ? WHOLE_PAIR.test(bracketed) && (!bracketed.includes('.') || /,\s/.test(bracketed))
    : /\d,0\d\d/.test(bracketed) || (/\d,\d{3}(?!\d)/.test(bracketed) && /,\s/.test(bracketed));
  if (!doubtful) return;
  const advice = 'put a space after each comma that separates values, and no comma inside a number';
  failAt(written.place, `${name} is ambiguous in ${show(`[${bracketed}]`)}: ${advice}, or separate them by semicolons`);
}
