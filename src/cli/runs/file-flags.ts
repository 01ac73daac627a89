// Flags that name a file. They are read once the whole command line has been found sound.
import type { Command } from 'commander';
import type { FileForm } from '../../base/options.js';

const IN_PLACE = /^\s*[{[]/;

/** Whether the text of a flag is JSON or YAML, or the name of such a file. */
export const isData = (text: string): boolean => IN_PLACE.test(text) || /\.(json|ya?ml)$/i.test(text);

export class FileFlag {
  constructor(
    readonly name: string,
    readonly form: FileForm,
    readonly text: string,
  ) {}

  /** What the library takes for the option. */
  async read(): Promise<unknown> {
    const { name, form, text } = this;
    const { dataOf, maxBytesOf, parseFile } = await import('../../jobs/data.js');
    if (form.type === 'data' && IN_PLACE.test(text)) return dataOf(text, name);
    const { readInput } = await import('../../node/study/input-file.js');
    return parseFile(form, await readInput(name, text, maxBytesOf(form)), text);
  }
}

/** Replaces each flag that names a file by what the file holds. */
export async function readFileFlags(command: Command): Promise<void> {
  for (const [key, value] of Object.entries(command.opts()))
    if (value instanceof FileFlag) command.setOptionValue(key, await value.read());
}
