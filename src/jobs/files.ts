// The files that a job names. Settings refer to them by their hash, so no task ever opens a path.
import { refuse } from '../base/checks.js';
import type { FileForm } from '../base/options.js';
import { parseFile } from './data.js';

/** How a setting names a file. Any other keys are options of its reader. */
export interface FileRef {
  /** As the job spells it. Once the job is loaded, it is only shown. */
  file: string;
  /** Of the bytes, in hexadecimal. */
  sha256: string;
}

/** A file of numbers. It may also have the options of `DIALECT_TABLE`. */
export interface DataRef extends FileRef {
  columns?: string[];
}

export interface Numbers {
  /** Where they are from, for messages. */
  origin: string;
  shape: number[];
  /** With the last axis fastest. */
  values: Float64Array;
  /** The names of the columns, if all those of a table were taken. */
  headings?: string[];
}

export interface Arrays {
  arrays: Map<string, Numbers>;
  warnings: string[];
}

/** Gives those of `names` that a file has; or without them, all its numbers under the empty name. */
type ArrayReader = (bytes: Uint8Array, ref: DataRef, names: readonly string[] | undefined) => Arrays;

export const DIGEST = /^[\da-f]{64}$/;

export const isFileRef = (value: unknown): value is FileRef =>
  typeof value === 'object' && value !== null && 'file' in value && typeof value.file === 'string';

export const fileNameOf = (setting: unknown): string | undefined => (isFileRef(setting) ? setting.file : undefined);

/** The same text for values that give the same numbers: a file counts by its contents alone. */
export const identityOf = (value: unknown): string =>
  JSON.stringify(value, (_, part) => (isFileRef(part) ? { ...part, file: undefined } : part));

/** The references anywhere in a job or in settings, which may have come from a queue. */
export function fileRefsIn(value: unknown): FileRef[] {
  if (typeof value !== 'object' || value === null) return [];
  if (!isFileRef(value)) return Object.values(value).flatMap(fileRefsIn);
  if (typeof value.sha256 !== 'string' || !DIGEST.test(value.sha256))
    refuse(`sha256 of ${value.file}`, '64 hexadecimal digits', value.sha256);
  return [value];
}

export class JobFiles {
  /** By their hashes, which whoever adds one has checked. */
  readonly bytes: Map<string, Uint8Array>;
  /** The choices that were made in reading them so far. */
  readonly notes: string[] = [];
  /** A large graph takes seconds to parse, and every task of a scan asks for it. */
  readonly #parsed = new Map<FileForm, Map<string, unknown>>();
  readonly #arrays = new Map<string, Arrays>();
  readonly #readArrays: ArrayReader | undefined;

  /** The readers of tables need Node, so they are handed in. */
  constructor(bytes = new Map<string, Uint8Array>(), readArrays?: ArrayReader) {
    this.bytes = bytes;
    this.#readArrays = readArrays;
  }

  #bytesOf({ file, sha256 }: FileRef): Uint8Array {
    return this.bytes.get(sha256) ?? refuse('a file of a task', 'one that came with its job', file);
  }

  /** What the library takes for an option of this form. */
  valueOf(form: FileForm, ref: FileRef): unknown {
    const parsed = this.#parsed.get(form) ?? new Map<string, unknown>();
    this.#parsed.set(form, parsed);
    const key = JSON.stringify(ref);
    if (!parsed.has(key)) {
      const { value, notes } = parseFile(form, this.#bytesOf(ref), ref, (option) => `${option}, beside file,`);
      parsed.set(key, value);
      this.notes.push(...notes);
    }
    return parsed.get(key);
  }

  arraysOf(ref: DataRef, names?: readonly string[]): Arrays {
    const [key, bytes] = [JSON.stringify([ref, names]), this.#bytesOf(ref)];
    if (!this.#arrays.has(key)) this.#arrays.set(key, (this.#readArrays as ArrayReader)(bytes, ref, names));
    return this.#arrays.get(key) as Arrays;
  }
}
