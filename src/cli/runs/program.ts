// What the commands that run a user's WGSL share: its file, and the flags for its data.
import { Command } from 'commander';
import { parseNumber } from '../../base/decimal.js';
import type { FileForm } from '../../base/options.js';
import { maxBytesOf } from '../../jobs/data.js';
import type { DataRef, FileRef, JobFiles } from '../../jobs/files.js';
import { JOB_LIMITS } from '../../jobs/limits.js';
import { prepare, PROGRAM_TABLE, type ProgramCall, type ProgramSettings } from '../../jobs/wgsl/program.js';
import { type DataSource, DIALECT_TABLE } from '../../jobs/wgsl/sources.js';
import { jobFiles } from '../../node/study/arrays.js';
import { readInput } from '../../node/study/input-file.js';
import { digestOf } from '../../node/study/kept-files.js';
import { checkNotWritten } from './file-flags.js';
import { addRunFlags } from './flags.js';
import { performRun, type RunCommand, type RunFlags } from './perform.js';

type Flags = RunFlags<ProgramSettings>;

/** The flags with `code` and `data` as a job has them once its files are read. */
async function loadProgram(path: string, given: Flags): Promise<{ flags: Flags; file: FileRef; files: JobFiles }> {
  const entries = Object.entries(given);
  const dialect = Object.fromEntries(entries.filter(([key]) => key in DIALECT_TABLE));
  const files = jobFiles();
  // A pipe can be read only once.
  const read = new Map<string, string>();
  async function refOf(option: string, file: string, maxBytes: number): Promise<FileRef> {
    if (!read.has(file)) {
      checkNotWritten(file, given);
      const bytes = await readInput(option, file, maxBytes);
      read.set(file, digestOf(bytes));
      files.bytes.set(read.get(file) as string, bytes);
    }
    return { file, sha256: read.get(file) as string };
  }
  const dataRef = async (file: string): Promise<DataRef> => ({
    ...(await refOf('--data', file, JOB_LIMITS.dataBytes)),
    ...dialect,
  });

  /** FILE, NAME=FILE, NAME=FILE:COLUMN,… or NAME=NUMBER,… */
  async function sourceOf(text: string): Promise<DataSource> {
    const [, name, value] = /^([A-Za-z_]\w*)=(.*)$/s.exec(text) ?? [];
    if (name === undefined) return dataRef(text);
    const numbers = value.split(',').map((part) => parseNumber(part));
    if (!numbers.includes(undefined)) return { [name]: numbers };
    const [, file = value, columns] = /^(.{2,}?):([^/\\]+)$/s.exec(value) ?? [];
    return { [name]: { ...(await dataRef(file)), ...(columns && { columns: columns.split(',') }) } };
  }

  const form = PROGRAM_TABLE.code.form as FileForm;
  const file = await refOf('the WGSL', path, maxBytesOf(form));
  const data: DataSource[] = [];
  for (const text of (given.data ?? []) as string[]) data.push(await sourceOf(text));
  const rest = Object.fromEntries(entries.filter(([key]) => !(key in DIALECT_TABLE))) as Flags;
  return { flags: { ...rest, code: files.valueOf(form, file), data }, file, files };
}

/** `outputOf` says how the result for a file is shown. */
export function programCommand<Plan, Result extends { warnings: string[] }>(
  name: string,
  declares: string,
  call: ProgramCall<Plan, Result>,
  outputOf: (
    path: string,
  ) => Omit<RunCommand<ProgramSettings, Result>, 'plan' | 'run'> & { threadsOf(plan: Plan): number },
): Command {
  const options = Object.entries(call.table).filter(([key]) => key !== 'code');
  const command = new Command(name).argument('<file>', `WGSL that declares ${declares}`);
  return addRunFlags(command, { ...Object.fromEntries(options), ...DIALECT_TABLE }).action(
    async (path: string, given: Flags) => {
      const { flags, file, files } = await loadProgram(path, given);
      const output = outputOf(path);
      await performRun<ProgramSettings, Result>(flags, {
        ...output,
        plan: (settings) => output.threadsOf(prepare(call, settings, file, files).plan()),
        run: (device, settings) => prepare(call, settings, file, files).run(device),
      });
    },
  );
}
