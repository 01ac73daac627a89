// Series of measurements from a file, whose kind is told by its bytes and not by its name.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { MonteGpuError } from '../../base/errors.js';
import { decodeText } from '../../base/text.js';
import { refusePath } from '../files.js';
import { isNpy } from '../npy.js';
import { readArray } from './array.js';
import { type Columns, LIMITS, type ReadOptions } from './columns.js';

const TEXT_FLAGS = {
  delimiter: '--delimiter',
  decimal: '--decimal',
  header: '--header',
  skipLines: '--skip-lines',
  encoding: '--encoding',
} as const;

async function readBytes(path: string, fileName: string): Promise<Buffer> {
  const checkBytes = (size: number): void => {
    if (size <= LIMITS.bytes) return;
    throw new MonteGpuError('limit', `${fileName} is larger than ${LIMITS.bytes / 2 ** 20} MiB; analyze a part of it`);
  };
  const parts: Buffer[] = [];
  let size = 0;
  try {
    if (path !== '-') checkBytes((await stat(path)).size);
    // A pipe has no size until it ends.
    for await (const part of path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 })) {
      checkBytes((size += part.length));
      parts.push(part);
    }
  } catch (error) {
    if (error instanceof MonteGpuError) throw error;
    refusePath('the input', 'read', path, error);
  }
  return Buffer.concat(parts);
}

export async function parseSeriesFile(bytes: Buffer, fileName: string, options: ReadOptions = {}): Promise<Columns> {
  if (isNpy(bytes)) {
    const flag = Object.entries(TEXT_FLAGS).find(([key]) => options[key as keyof typeof TEXT_FLAGS] !== undefined)?.[1];
    if (flag) throw new MonteGpuError('bad-input', `${flag} is for text, and ${fileName} is a .npy file`);
    return readArray(bytes, fileName, options);
  }
  if (options.axis !== undefined) throw new MonteGpuError('bad-input', `--axis is for .npy, and ${fileName} is text`);
  const remedy = 'save the file as UTF-8, or name its encoding, such as --encoding windows-1252';
  const text = decodeText(bytes, fileName, { encoding: options.encoding, remedy });
  // The CSV library is loaded only here, so that other commands do not wait for it.
  const { readTable } = await import('./table.js');
  return readTable(text, fileName, options);
}

/** The path `-` is standard input. */
export async function readSeriesFile(path: string, options: ReadOptions = {}): Promise<Columns> {
  const fileName = path === '-' ? 'standard input' : path;
  return parseSeriesFile(await readBytes(path, fileName), fileName, options);
}
