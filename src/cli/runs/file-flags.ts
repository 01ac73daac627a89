// Flags that name a file. They are read once the whole command line has been found sound.
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { refuse } from '../../base/checks.js';
import { MonteGpuError } from '../../base/errors.js';
import type { FileForm, OptionTable } from '../../base/options.js';

const IN_PLACE = /^\s*([{[]|(true|false)$)/;

/** Whether the text of a flag is JSON or YAML, or the name of such a file. */
export const isData = (text: string): boolean => IN_PLACE.test(text) || /\.(json|ya?ml)$/i.test(text);

export const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** The key of the flag that sets `part` for reading the file of `key`, as in `--graph-base`. */
export const readingKey = (key: string, part: string): string => key + part[0].toUpperCase() + part.slice(1);

/** Refuses to write over a file that the command reads. */
export function checkNotWritten(path: string, flags: object): void {
  for (const key of ['series', 'coordinates', 'checkpoint', 'out']) {
    const written: unknown = Reflect.get(flags, key);
    if (typeof written === 'string' && resolve(written) === resolve(path))
      refuse(flagOf(key), 'another file than those that are read', written);
  }
}

export class FileFlag {
  constructor(
    readonly name: string,
    readonly form: FileForm,
    readonly text: string,
  ) {}

  /** What the library takes for the option. `how` has the options of its reader. */
  async read(how: object = {}): Promise<unknown> {
    const { name, form, text } = this;
    const { dataOf, maxBytesOf, parseFile } = await import('../../jobs/data.js');
    if (form.type === 'data' && IN_PLACE.test(text)) return dataOf(text, name);
    const { readInput } = await import('../../node/study/input-file.js');
    const bytes = await readInput(name, text, maxBytesOf(form));
    const { value, notes } = parseFile(form, bytes, { ...how, file: text }, (part) => `${name}-${part}`);
    for (const note of notes) console.error(`note: ${note}`);
    return value;
  }
}

/** Replaces each flag that names a file by what the file holds. */
export async function readFileFlags(command: Command, table: OptionTable): Promise<void> {
  const flags = command.opts();
  for (const [key, { form }] of Object.entries(table)) {
    const how: Record<string, unknown> = {};
    for (const part of Object.keys((form?.type === 'file' && form.reading) || {})) {
      const own = readingKey(key, part);
      if (!(own in flags)) continue;
      if (!(key in flags)) throw new MonteGpuError('bad-input', `${flagOf(own)} needs ${flagOf(key)}`);
      how[part] = flags[own];
      delete flags[own];
    }
    if (!(flags[key] instanceof FileFlag)) continue;
    checkNotWritten(flags[key].text, flags);
    flags[key] = await flags[key].read(how);
  }
}
