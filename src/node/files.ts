import { constants } from 'node:buffer';
import { rmSync } from 'node:fs';
import { type FileHandle, open, realpath, rename, stat } from 'node:fs/promises';
import { allocateBytes } from '../base/container.js';
import { MonteGpuError } from '../base/errors.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** One call of the system moves less than 2 GiB, and `readFile` refuses more. */
const PART_BYTES = 2 ** 26;

/** The files that are being written under a temporary name. */
const drafts = new Set<string>();

/** Removes the temporary files of unfinished writes, before a signal ends the process. */
export function discardDrafts(): void {
  for (const draft of drafts) rmSync(draft, { force: true });
}

/** Refuses a path that the user gave. Unlike `refuse`, it never shortens it, since the file's name comes last. */
export function refusePath(name: string, use: 'read' | 'written', path: string, cause: unknown): never {
  const allowed = `a file that can be ${use} (${(cause as NodeJS.ErrnoException).code})`;
  throw new MonteGpuError('bad-input', `${name} must be ${allowed}; got "${path}"`, { cause });
}

/** A failure of the system with the name of its file, which Node leaves out once the file is open. */
export class FileError extends Error {
  readonly code: string | undefined;

  constructor(
    readonly syscall: 'read' | 'write',
    path: string,
    cause: unknown,
  ) {
    const { code, message } = cause as NodeJS.ErrnoException;
    super(`cannot ${syscall} ${path} (${message.replace(/, \w+( '.*)?$/s, '')})`, { cause });
    this.code = code;
  }
}

/** Whether a write failed only because its reader has seen enough, which is no failure. */
export const isClosedPipe = ({ code }: { code?: string }): boolean => code === 'EPIPE' || code === 'ECONNRESET';

/** Reads a file of any size that one array can hold. */
export async function readWhole(path: string, partBytes = PART_BYTES): Promise<Uint8Array> {
  let file: FileHandle | undefined;
  try {
    file = await open(path, 'r');
    const stats = await file.stat();
    // A pipe has no size until it ends.
    if (!stats.isFile()) return await file.readFile();
    if (stats.size > constants.MAX_LENGTH) {
      const limit = `Node ${process.versions.node} holds at most ${constants.MAX_LENGTH} in one array`;
      throw new MonteGpuError('limit', `${path} has ${stats.size} bytes, and ${limit}; use a later version`);
    }
    const bytes = allocateBytes(stats.size, path);
    let at = 0;
    while (at < bytes.length) {
      const part = bytes.subarray(at, at + partBytes);
      const { bytesRead } = await file.read(part, 0, part.length, null);
      if (bytesRead === 0) break;
      at += bytesRead;
    }
    return bytes.subarray(0, at);
  } catch (error) {
    throw error instanceof MonteGpuError ? error : new FileError('read', path, error);
  } finally {
    await file?.close();
  }
}

/** For `catch`: a file or folder that is not there gives undefined. */
export function unlessAbsent(error: { code?: string }): undefined {
  if (error.code !== 'ENOENT' && error.code !== 'ENOTDIR') throw error;
  return undefined;
}

export const readIfThere = (path: string): Promise<Uint8Array | undefined> => readWhole(path).catch(unlessAbsent);

/**
 * Writes a file so that it appears whole or not at all: a file of that name stays as it is until the new one is complete.
 * A pipe or a device is written directly, and a pipe only until its reader closes it.
 */
export async function writeWhole(
  path: string,
  parts: AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>,
): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  const direct = existing !== undefined && !existing.isFile();
  const target = existing && !direct ? await realpath(path) : path;
  const draft = direct ? path : `${target}.${process.pid}.partial`;
  const file = await open(draft, 'w').catch((error: unknown) => refusePath('the output', 'written', path, error));
  if (!direct) drafts.add(draft);
  // A signal that has another listener may not end the process, so it is left alone.
  const signals = SIGNALS.filter((signal) => process.listenerCount(signal) === 0);
  const interrupt = (signal: NodeJS.Signals): void => {
    discardDrafts();
    process.kill(process.pid, signal);
  };
  for (const signal of signals) process.once(signal, interrupt);
  // Errors of `parts` are not about this file, and pass as they are.
  const fail = (cause: unknown): never => {
    throw new FileError('write', path, cause);
  };
  try {
    for await (const part of parts) {
      // `writeFile` goes in small parts, and goes on after a short write until the system gives the reason.
      const closed = await file.writeFile(part).catch((error) => isClosedPipe(error) || fail(error));
      if (closed) return;
    }
    if (!direct) await file.sync().catch(fail);
    // A network file system may report a lack of room only now.
    await file.close().catch(fail);
    if (!direct) await rename(draft, target).catch(fail);
  } finally {
    for (const signal of signals) process.off(signal, interrupt);
    await file.close().catch(() => undefined);
    if (drafts.delete(draft)) rmSync(draft, { force: true });
  }
}

/** Makes the names in a folder last through a power cut, where the system can: Windows cannot open a folder. */
export async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r').catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}

/** Computes a result and, given a path, writes its text there. The file is opened first, so that no run is lost to a bad path. */
export async function writeResult<T>(
  path: string | undefined,
  text: (result: T) => Iterable<string | Uint8Array>,
  compute: () => Promise<T>,
): Promise<T> {
  if (path === undefined) return compute();
  let result!: T;
  async function* parts(): AsyncGenerator<string | Uint8Array> {
    yield* text((result = await compute()));
  }
  await writeWhole(path, parts());
  return result;
}
