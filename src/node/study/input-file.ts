// Reads a file that a flag or a job names.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { MonteGpuError } from '../../base/errors.js';
import { FileError, readWhole, refusePath } from '../files.js';

/** A pipe has no size, and is read no further than one byte past the limit. `name` is the option that names the file. */
export async function readInput(name: string, path: string, maxBytes: number): Promise<Uint8Array> {
  const read = async (): Promise<Uint8Array | undefined> => {
    const stats = await stat(path);
    if (!stats.isFile()) return buffer(createReadStream(path, { end: maxBytes }));
    return stats.size > maxBytes ? undefined : readWhole(path);
  };
  const bytes = await read().catch((error: unknown) => {
    if (error instanceof MonteGpuError) throw error;
    return refusePath(name, 'read', path, error instanceof FileError ? error.cause : error);
  });
  if (bytes && bytes.length <= maxBytes) return bytes;
  throw new MonteGpuError('limit', `${name} must be a file of at most ${maxBytes / 2 ** 20} MiB; ${path} is larger`);
}
