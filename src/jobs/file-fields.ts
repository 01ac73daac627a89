// The fields of a job that name a file, or hold what one would.
import type { FileForm } from '../base/options.js';
import { maxBytesOf, plainOf } from './data.js';
import { DIGEST } from './files.js';
import { entriesOf, failAt, type Field, type JobNode, type NamedFile, refuseAt } from './node.js';

const PATH = { type: 'string', minLength: 1 };

/** The schema of a file, whose reader has the options in `reading`. */
export function fileSchema(reading: Record<string, Field> = {}): object {
  const sha256 = { description: 'A file with other contents is refused.', type: 'string', pattern: DIGEST.source };
  const more = Object.entries(reading).map(([key, { schema }]) => [key, schema]);
  const properties = { file: PATH, sha256, ...Object.fromEntries(more) };
  return {
    description: 'A path, relative to the job file.',
    anyOf: [PATH, { type: 'object', properties, required: ['file'], additionalProperties: false }],
  };
}

export const hasFileKey = ({ entries }: JobNode): boolean => entries?.some(({ key }) => key === 'file') ?? false;

/** The reference to a file, which is noted for the loader. */
export function refOf(
  written: JobNode,
  option: string,
  maxBytes: number,
  reading: Record<string, Field>,
): NamedFile['ref'] {
  const given = written.entries
    ? entriesOf(written, option, ['file', 'sha256', ...Object.keys(reading)])
    : new Map([['file', written]]);
  const [path, hash] = [given.get('file') ?? failAt(written.place, `${option} needs file`), given.get('sha256')];
  const ref: NamedFile['ref'] = { file: path.text?.trim() || refuseAt(path, option, 'the path of a file') };
  for (const [key, field] of Object.entries(reading)) {
    const value = given.get(key);
    if (value) Object.assign(ref, { [key]: field.read(value, key) });
  }
  if (hash) {
    ref.sha256 = hash.text?.trim().toLowerCase() ?? '';
    if (!DIGEST.test(ref.sha256)) refuseAt(hash, 'sha256', '64 hexadecimal digits');
  }
  written.tally.files.push({ ref, option, maxBytes, place: written.place });
  return ref;
}

/** `reading` has the options of the file's reader, and `named` reads the text of a `data` option that is no file's name. */
export function fileField(description: string, form: FileForm, reading: Record<string, Field>, named?: Field): Field {
  const file = Object.keys(reading).length > 0 ? fileSchema(reading) : { $ref: '#/definitions/file' };
  const inPlace =
    form.type === 'data' ? [{ type: 'object' }, { type: 'array' }, ...(named ? [] : [{ type: 'boolean' }])] : [];
  return {
    schema: { description, anyOf: [file, ...inPlace] },
    read(written, name) {
      const { text } = written;
      if (form.type === 'code' && text?.includes('{')) return text;
      if (form.type === 'data' && !hasFileKey(written)) {
        if (text === undefined || (!named && /^(true|false)$/i.test(text))) return plainOf(written, name);
        if (named && !/\.(json|ya?ml)\s*$/i.test(text)) return named.read(written, name);
      }
      return refOf(written, name, maxBytesOf(form), reading);
    },
  };
}
