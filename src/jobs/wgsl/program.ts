// From the settings `code`, `constants` and `data` to what the library takes, and from its messages back to the user's file.
import { refuse } from '../../base/checks.js';
import { MonteGpuError } from '../../base/errors.js';
import { codeOption, integerOption, intervalsOption, Option } from '../../base/options.js';
import { lengthOf } from '../../user-code/types.js';
import { UserCode } from '../../user-code/user-code.js';
import { isFileRef, type JobFiles } from '../files.js';
import { buffersOf } from './buffers.js';
import { withConstants } from './constants.js';
import { DataSources } from './sources.js';

const asGiven = (_: string, value: unknown): unknown => value;

export const PROGRAM_TABLE = {
  code: codeOption('the WGSL'),
  data: new Option(
    { type: 'arrays' },
    "tables, .npy or JSON files and numbers for the WGSL's variables",
    asGiven,
  ).optional(),
  constants: new Option({ type: 'constants' }, 'other values for constants of the WGSL', asGiven).optional(),
};

export const DIMENSION = integerOption('the number of axes, if one range stands for all', 1, 2 ** 16).optional(
  'as the WGSL declares',
);

export interface ProgramSettings {
  code: string;
  dimension?: number;
  data?: unknown;
  constants?: unknown;
}

export class WgslProgram {
  /** With its constants set, and under the name of its file. */
  readonly user: UserCode;
  readonly #buffers: Record<string, Uint32Array>;
  readonly #dimension: number | undefined;
  readonly #warnings: string[];

  /** `file` is the setting `code` as it was given. */
  constructor({ code, data = [], constants = {}, dimension }: ProgramSettings, file: unknown, files: JobFiles) {
    const name = isFileRef(file) ? file.file : 'code';
    if (typeof constants !== 'object' || constants === null) refuse('constants', 'a map of numbers', constants);
    this.user = new UserCode(name, withConstants(new UserCode(name, code), { ...constants }));
    const sources = new DataSources(data, files);
    this.#buffers = buffersOf(this.user, sources);
    this.#dimension = DIMENSION.check('dimension', dimension ?? 1) && dimension;
    this.#warnings = [...sources.warnings];
  }

  /** The settings, with `code` and `buffers` in place of those that the library does not take. */
  optionsOf<Settings extends ProgramSettings>(
    settings: Settings,
  ): Omit<Settings, keyof ProgramSettings> & { code: string } {
    const rest = Object.entries(settings).filter(([key]) => !(key in PROGRAM_TABLE) && key !== 'dimension');
    return { ...(Object.fromEntries(rest) as Settings), code: this.user.module.code, buffers: this.#buffers };
  }

  /** The type of the point that the first of these functions takes. */
  #pointType(functions: readonly string[]): string {
    return functions.map((name) => this.user.find(name)).find(Boolean)?.parameters[0] ?? '';
  }

  /** The names of the coordinates, if the point is a struct of numbers. */
  membersOf(functions: readonly string[]): string[] | undefined {
    const type = this.#pointType(functions);
    const body = /\{([^}]*)/.exec(this.user.declarations.find(({ name }) => name === type)?.text ?? '')?.[1];
    const members = body?.split(',').filter((text) => text.trim());
    const names = members?.map((text) => /^\s*(\w+)\s*:\s*f32\s*$/.exec(text)?.[1] ?? '');
    return names?.every(Boolean) ? names : undefined;
  }

  /** A range for each axis of the point that `functions` take. A single one stands for all. */
  axesOf(name: string, ranges: unknown, functions: readonly string[]): [low: number, high: number][] {
    const axes = intervalsOption('').check(name, ranges);
    const dimension = this.#dimension ?? lengthOf(this.#pointType(functions)) ?? this.membersOf(functions)?.length;
    if (axes.length === 1) return Array.from({ length: Math.min(dimension ?? 1, 2 ** 16) }, () => axes[0]);
    if (axes.length !== (this.#dimension ?? axes.length))
      refuse(name, `one range, or ${dimension} as dimension says`, axes);
    return axes;
  }

  /** The library calls the text `code`. */
  #inFile(message: string): string {
    return message.replace(/(?<![\w./\\-])code(?=:\d)|(?<=WGSL in )code\b/g, () => this.user.module.name);
  }

  #explain(error: unknown): never {
    if (!(error instanceof MonteGpuError)) throw error;
    // WGSL of the user's own that does not compile is bad input, which no other device or try would cure.
    const code = error.code === 'shader' && /\bcode:\d/.test(error.message) ? 'bad-input' : error.code;
    throw new MonteGpuError(code, this.#inFile(error.message), { cause: error });
  }

  /** Calls the library, so that what it says names the user's file. */
  check<T>(plan: () => T): T {
    try {
      return plan();
    } catch (error) {
      return this.#explain(error);
    }
  }

  /** The same for a run. Doubts about the data join its warnings. */
  async run<T extends { warnings: string[] }>(call: () => Promise<T>): Promise<T> {
    const result = await call().catch((error: unknown) => this.#explain(error));
    return { ...result, warnings: [...this.#warnings, ...result.warnings.map((text) => this.#inFile(text))] };
  }
}
