// The value of an option from the file that holds it, or from a part of a job.
import { show } from '../base/checks.js';
import { parseNumber } from '../base/decimal.js';
import { MonteGpuError } from '../base/errors.js';
import type { FileForm, Option } from '../base/options.js';
import { decodeText } from '../base/text.js';
import { JOB_LIMITS } from './limits.js';
import { checkCommas, failAt, type JobNode } from './node.js';
import { parseTree, unpasted } from './parse.js';

/** Maps, lists, numbers, true and false; and text, which is whatever is in quotes or is none of those. */
export function plainOf(written: JobNode, name: string): unknown {
  const { place, text, quoted, items, entries } = written;
  if (items) {
    // Whole numbers, such as the offset [1,0], are common here, so only mixed spacing is in doubt.
    if (items.every((item) => item.text) && /,\s/.test(written.bracketed ?? '')) checkCommas(written, name, true);
    return items.map((item) => plainOf(item, name));
  }
  if (entries) {
    const values = new Map<string, unknown>();
    for (const { key, place, value } of entries) {
      if (values.has(key)) failAt(place, `${show(key)} is given twice`);
      values.set(key, plainOf(value, show(key)));
    }
    return Object.fromEntries(values);
  }
  if (text === undefined) failAt(place, `${name} has no value`);
  if (quoted) return text;
  const number = parseNumber(text);
  // Adding 0 turns -0 into 0, as JSON would.
  return number === undefined ? (/^(true|false)$/i.test(text) ? /^t/i.test(text) : text) : number + 0;
}

export const dataOf = (text: string, name: string): unknown =>
  plainOf(parseTree(unpasted(text), name, 'setting'), 'an item');

export const maxBytesOf = ({ type }: FileForm): number =>
  type === 'file' ? JOB_LIMITS.fileBytes : JOB_LIMITS.textBytes;

/** The options of a file's reader that text can spell. */
export const readingOf = (form: FileForm): [string, Option][] =>
  Object.entries((form.type === 'file' && form.reading) || {}).filter(([, option]) => option.form);

/** What the library takes for a file, and the choices that were made in reading it. `spell` names an option of its reader. */
export function parseFile(
  form: FileForm,
  bytes: Uint8Array,
  ref: { file: string },
  spell: (option: string) => string,
): { value: unknown; notes: string[] } {
  const { file } = ref;
  if (form.type !== 'file') {
    const text = decodeText(bytes, file);
    return { value: form.type === 'code' ? text : dataOf(text, file), notes: [] };
  }
  const options = readingOf(form).map(([key]) => key);
  const how = Object.fromEntries(Object.entries(ref).filter(([key]) => options.includes(key)));
  const spelled = (advice: string): string =>
    advice.replace(/(?<=\bset )\w+/g, (word) => (options.includes(word) ? spell(word) : word));
  try {
    const value = form.parse(bytes, file, how);
    const { notes = [] } = value as { notes?: string[] };
    return { value, notes: notes.map((note) => `${file}: ${spelled(note)}`) };
  } catch (cause) {
    throw cause instanceof MonteGpuError ? new MonteGpuError(cause.code, spelled(cause.message), { cause }) : cause;
  }
}
