// From the settings `code`, `constants` and `data` to what the library takes, and from its messages back to the user's file.
import { refuse } from '../../base/checks.js';
import {
  codeOption,
  integerOption,
  intervalsOption,
  LIBRARY_ONLY,
  Option,
  type OptionTable,
} from '../../base/options.js';
import { lengthOf } from '../../user-code/types.js';
import { UserCode } from '../../user-code/user-code.js';
import { fileNameOf, type JobFiles } from '../files.js';
import { buffersOf } from './buffers.js';
import { withConstants } from './constants.js';
import { namingFile } from './naming.js';
import { DataSources } from './sources.js';

const MAX_AXES = 2 ** 16;

export const PROGRAM_TABLE = {
  code: codeOption('the WGSL'),
  data: new Option(
    { type: 'arrays' },
    "a table, .npy or JSON file, or numbers, for the WGSL's variables",
    LIBRARY_ONLY.check,
  ).optional(),
  constants: new Option({ type: 'constants' }, 'other values for constants of the WGSL', LIBRARY_ONLY.check).optional(),
};

export const DIMENSION = integerOption('the number of axes, if one range stands for all', 1, MAX_AXES).optional(
  'as the WGSL declares',
);

export interface ProgramSettings {
  code: string;
  data?: unknown;
  constants?: unknown;
  [name: string]: unknown;
}

export class WgslProgram extends UserCode {
  /** The type of the point that the first of these functions takes. */
  #pointType(functions: readonly string[]): string {
    return functions.map((name) => this.find(name)).find(Boolean)?.parameters[0] ?? '';
  }

  /** The names of the coordinates, if the point is a struct of numbers. */
  membersOf(functions: readonly string[]): string[] | undefined {
    const type = this.#pointType(functions);
    const body = /\{([^}]*)/.exec(this.declarations.find(({ name }) => name === type)?.text ?? '')?.[1];
    const members = body?.split(',').filter((text) => text.trim());
    const names = members?.map((text) => /^\s*(\w+)\s*:\s*f32\s*$/.exec(text)?.[1] ?? '');
    return names?.every(Boolean) ? names : undefined;
  }

  /** A range for each axis of the point that `functions` take. A single one stands for all, of which there are `usual` if nothing says. */
  axesOf(
    name: string,
    ranges: unknown,
    dimension: unknown,
    functions: readonly string[],
    usual = 1,
  ): [low: number, high: number][] {
    const axes = intervalsOption('').check(name, ranges);
    const given = dimension === undefined ? undefined : DIMENSION.check('dimension', dimension);
    if (axes.length !== 1)
      return axes.length === (given ?? axes.length)
        ? axes
        : refuse(name, `one range, or ${given} as dimension says`, axes);
    const length = given ?? lengthOf(this.#pointType(functions)) ?? this.membersOf(functions)?.length ?? usual;
    return Array.from({ length: Math.min(length, MAX_AXES) }, () => axes[0]);
  }
}

/** A call of the library that takes WGSL, as a command or a job makes it. */
export interface ProgramCall<Plan, Result> {
  table: OptionTable;
  /** The library's options. `settings` have `buffers` in place of `data`, and the constants are in their `code`. */
  optionsOf(settings: Record<string, unknown>, program: WgslProgram): object;
  plan(options: never): Plan;
  run(device: GPUDevice, options: never): Promise<Result>;
}

/** `file` is the setting `code` as it was given. Doubts about the data join the warnings of the run. */
export function prepare<Plan, Result extends { warnings: string[] }>(
  call: ProgramCall<Plan, Result>,
  { code, data = [], constants = {}, ...rest }: ProgramSettings,
  file: unknown,
  files: JobFiles,
): { plan(): Plan; run(device: GPUDevice): Promise<Result> } {
  const name = fileNameOf(file) ?? 'code';
  const naming = namingFile(name);
  if (typeof constants !== 'object' || constants === null) refuse('constants', 'a map of numbers', constants);
  const program = new WgslProgram(name, withConstants(new UserCode(name, code), { ...constants }));
  const sources = new DataSources(data, files);
  const settings = { ...rest, code: program.module.code, buffers: buffersOf(program, sources) };
  const options = call.optionsOf(settings, program) as never;

  return {
    plan: () => naming.plan(() => call.plan(options)),
    async run(device) {
      const result = await naming.run(() => call.run(device, options));
      return { ...result, warnings: [...sources.warnings, ...result.warnings] };
    },
  };
}
