// The files that a job names. Settings refer to them by their hash, so no task ever opens a path.
import { refuse } from '../base/checks.js';
import type { FileForm } from '../base/options.js';
import { parseFile } from './data.js';

/** How a setting names a file. */
export interface FileRef {
  /** As the job spells it. Once the job is loaded, it is only shown. */
  file: string;
  /** Of the bytes, in hexadecimal. */
  sha256: string;
}

export const DIGEST = /^[\da-f]{64}$/;

export const isFileRef = (value: unknown): value is FileRef =>
  typeof value === 'object' && value !== null && 'file' in value;

/** The references anywhere in a job or in settings, which may have come from a queue. */
export function fileRefsIn(value: unknown): FileRef[] {
  if (typeof value !== 'object' || value === null) return [];
  if (!isFileRef(value)) return Object.values(value).flatMap(fileRefsIn);
  if (typeof value.file !== 'string') refuse('the name of a file', 'text', value.file);
  if (typeof value.sha256 !== 'string' || !DIGEST.test(value.sha256))
    refuse(`sha256 of ${value.file}`, '64 hexadecimal digits', value.sha256);
  return [value];
}

export class JobFiles {
  /** By their hashes, which whoever adds one has checked. */
  readonly bytes: Map<string, Uint8Array>;
  /** A large graph takes seconds to parse, and every task of a scan asks for it. */
  readonly #parsed = new Map<FileForm, Map<string, unknown>>();

  constructor(bytes = new Map<string, Uint8Array>()) {
    this.bytes = bytes;
  }

  bytesOf({ file, sha256 }: FileRef): Uint8Array {
    return this.bytes.get(sha256) ?? refuse('a file of a task', 'one that came with its job', file);
  }

  /** What the library takes for an option of this form. */
  valueOf(form: FileForm, ref: FileRef): unknown {
    const parsed = this.#parsed.get(form) ?? new Map<string, unknown>();
    this.#parsed.set(form, parsed);
    if (!parsed.has(ref.sha256)) parsed.set(ref.sha256, parseFile(form, this.bytesOf(ref), ref.file));
    return parsed.get(ref.sha256);
  }
}
