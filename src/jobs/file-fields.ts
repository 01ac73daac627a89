// The fields of a job that name a file, or hold what one would.
import type { FileForm } from '../base/options.js';
import { maxBytesOf, plainOf } from './data.js';
import { DIGEST } from './files.js';
import { entriesOf, failAt, type Field, type JobNode, type NamedFile, refuseAt } from './node.js';

/** Every field of the schema that names a file refers to this one definition. */
export const NAMED_FILE = {
  description: 'A path, relative to the job file. With sha256, a file with other contents is refused.',
  anyOf: [
    { type: 'string', minLength: 1 },
    {
      type: 'object',
      properties: { file: { type: 'string', minLength: 1 }, sha256: { type: 'string', pattern: DIGEST.source } },
      required: ['file'],
      additionalProperties: false,
    },
  ],
};

const FILE_SCHEMA = { $ref: '#/definitions/file' };

const hasFileKey = ({ entries }: JobNode): boolean => entries?.some(({ key }) => key === 'file') ?? false;

/** The reference to a file, which is noted for the loader. */
function refOf(written: JobNode, option: string, maxBytes: number): NamedFile['ref'] {
  const given = written.entries ? entriesOf(written, option, ['file', 'sha256']) : new Map([['file', written]]);
  const [path, hash] = [given.get('file') ?? failAt(written.place, `${option} needs file`), given.get('sha256')];
  const ref: NamedFile['ref'] = { file: path.text?.trim() || refuseAt(path, option, 'the path of a file') };
  if (hash) {
    ref.sha256 = hash.text?.trim().toLowerCase() ?? '';
    if (!DIGEST.test(ref.sha256)) refuseAt(hash, 'sha256', '64 hexadecimal digits');
  }
  written.tally.files.push({ ref, option, maxBytes, place: written.place });
  return ref;
}

/** `named` reads the text of a `data` option that is no file's name. */
export function fileField(description: string, form: FileForm, named?: Field): Field {
  const inPlace = form.type === 'data' ? [{ type: 'object' }, { type: 'array' }] : [];
  return {
    schema: { description, anyOf: [FILE_SCHEMA, ...inPlace] },
    read(written, name) {
      const { text } = written;
      if (form.type === 'code' && text?.includes('{')) return text;
      if (form.type === 'data' && !hasFileKey(written)) {
        if (text === undefined) return plainOf(written, name);
        if (named && !/\.(json|ya?ml)\s*$/i.test(text)) return named.read(written, name);
      }
      return refOf(written, name, maxBytesOf(form));
    },
  };
}
