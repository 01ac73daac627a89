// Carries out a command that runs a simulation: checks its flags, runs it, and writes its files and its output.
import { resolve } from 'node:path';
import { refuse } from '../../base/checks.js';
import { MonteGpuError } from '../../base/errors.js';
import { FileError, readWhole, refusePath, writeResult, writeWhole } from '../../node/files.js';
import { checkpointing, type CheckpointPolicy, percent } from '../../runner/checkpoints.js';
import { untilStopped } from '../stop.js';
import { adviseOnThreads, type CommonFlags, printJson, printWarnings, withDevice, withProgress } from '../terminal.js';

type Files = { series?: string; coordinates?: string; out?: string; checkpoint?: string };

export type RunFlags<Options> = CommonFlags & Files & { checkpointEvery: number } & Omit<Options, keyof Files>;

export interface RunCommand<Options, Result> {
  /** Checks the options, so that bad input need not wait for a device, and returns the threads that the run takes. */
  plan(options: Options): number;
  run(device: GPUDevice, options: Options): Promise<Result>;
  /** What its progress counts. The default is sweeps. */
  unit?: string;
  series?(result: Result): Iterable<string>;
  coordinates?(result: Result): Iterable<string>;
  out?(result: Result, path: string): Iterable<string | Uint8Array>;
  print(result: Result): void;
}

function checkApart(files: Files): void {
  const given = Object.entries(files).filter(([, path]) => path !== undefined);
  for (const [name, path] of given) {
    const [first] = given.find(([, other]) => resolve(other) === resolve(path)) ?? [];
    if (first !== name) refuse(`--${name}`, `another file than --${first}`, path);
  }
}

const readCheckpoint = (path: string): Promise<Uint8Array | undefined> =>
  readWhole(path).catch((error: unknown) => {
    if (!(error instanceof FileError)) throw error;
    return error.code === 'ENOENT' ? undefined : refusePath('--checkpoint', 'read', path, error);
  });

/** The library is given only the bytes of a checkpoint, so its complaints about them lack the file's name. */
async function namingCheckpoint<T>(path: string | undefined, use: () => T | Promise<T>): Promise<T> {
  try {
    return await use();
  } catch (cause) {
    if (path === undefined || !(cause instanceof MonteGpuError) || cause.code !== 'bad-data') throw cause;
    // A fault that a shader finds has the same code, and is not about the file.
    if (!/snapshot|saved/.test(cause.message)) throw cause;
    const message = `${path}: ${cause.message}. To start afresh, move the file away or name another`;
    throw new MonteGpuError(cause.code, message, { cause });
  }
}

/** The result less what went to files. */
function withoutArrays<T extends object>(part: T): T {
  const points = 'points' in part && { points: (part.points as object[]).map(withoutArrays) };
  return { ...part, ...points, series: undefined, coordinates: undefined, draws: undefined };
}

export async function performRun<Options, Result extends { warnings: string[] }>(
  {
    device: kind,
    adapter,
    json,
    series,
    coordinates,
    out,
    checkpoint,
    checkpointEvery: seconds,
    ...rest
  }: RunFlags<Options>,
  command: RunCommand<Options, Result>,
): Promise<void> {
  checkApart({ series, coordinates, out, checkpoint });

  const resume = checkpoint === undefined ? undefined : await readCheckpoint(checkpoint);
  const resumed = resume && checkpoint;
  const options = {
    ...rest,
    ...(series !== undefined && { series: true }),
    ...(coordinates !== undefined && { coordinates: true }),
    ...(checkpoint !== undefined && { resume }),
  } as Options;
  const threads = await namingCheckpoint(resumed, () => command.plan(options));
  const perform = async (policy?: Omit<CheckpointPolicy, 'onProgress'>): Promise<void> => {
    const compute = (): Promise<Result> =>
      withDevice({ device: kind, adapter }, (device) => {
        adviseOnThreads(device, threads, 'raise --replicas, or give --replicas auto');
        return withProgress(command.unit ?? 'sweeps', (onProgress) =>
          command.run(device, { ...options, onProgress, ...(policy && checkpointing({ ...policy, onProgress })) }),
        );
      });
    // Each file is opened before the run, which is therefore nested in their writers.
    const files = [
      [series, command.series],
      [coordinates, command.coordinates],
      [out, command.out],
    ] as const;
    const result = await files.reduce(
      (inner, [path, partsOf]) =>
        () =>
          writeResult(path, (result) => partsOf?.(result, path as string) ?? [], inner),
      () => namingCheckpoint(resumed, compute),
    )();
    printWarnings(result.warnings);
    if (json) printJson(withoutArrays(result));
    else command.print(result);
  };
  if (checkpoint === undefined) return perform();
  await untilStopped((signal) =>
    perform({
      seconds,
      atBothEnds: true,
      signal,
      async save(snapshot, done) {
        await writeWhole(checkpoint, [snapshot]);
        if (signal.aborted) console.error(`${checkpoint} saved at ${percent(done)}`);
      },
    }),
  );
}
