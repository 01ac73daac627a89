// A family of simulations describes its options once, in a table. The library checks its arguments with the table, and
// job files (src/jobs/fields.ts), their JSON Schema and the command line (src/cli/runs/flags.ts) are all derived from it.
import { type Bounds, checkBoolean, checkChoice, checkInteger, checkNumber, checkOptions, refuse } from './checks.js';

/** How a job file or a flag spells a value. */
export type Form =
  /** With `auto`, that word may stand for the number. */
  | { type: 'integer' | 'number'; bounds: Bounds; auto?: boolean }
  | { type: 'boolean' | 'generator' | 'seed' }
  | { type: 'choice'; choices: readonly string[] }
  /** `name:key=value` text, which `parse` checks. With `parsed`, the library takes what `parse` returns, not the text. */
  | { type: 'spec'; parse(text: string): unknown; parsed?: boolean }
  /** A `list` has any length, and a `series` may also be a lone number. `sides` is like 64x64, and a `vector` like [1, 0]. */
  | { type: 'list' | 'series' | 'sides' | 'vector'; item: Option }
  /** For a user's WGSL: ranges like 0:1,0:inf; numbers by name; and files or numbers for its variables. */
  | { type: 'intervals' | 'constants' | 'arrays' }
  | FileForm;

/** The library takes data, and a flag or a job names the file that holds it. */
export type FileForm =
  /** `name` is only for messages, since it is no part of the id of a study. `how` has those of `reading` that were given. */
  | { type: 'file'; parse: FileParser; reading?: OptionTable }
  /** WGSL. A job may also hold the text itself. */
  | { type: 'code' }
  /** JSON or YAML, in place or in a file with such an ending. Any other text is spelled as `named` says. */
  | { type: 'data'; named?: Option };

type FileParser = (bytes: Uint8Array, name: string, how: object) => unknown;

type Check<Value> = (name: string, value: unknown) => Value;

export class Option<Value = unknown> {
  /** Undefined if only the library takes the option. */
  readonly form: Form | undefined;
  /** A phrase for `--help` and for the schema. */
  readonly help: string;
  /** Returns the value to use, or refuses the one given. */
  readonly check: Check<Value>;
  readonly required: boolean = true;
  /** The default, and how the help describes it. */
  readonly fallback: unknown;
  readonly fallbackText: string | undefined;
  readonly inJobs: boolean = true;

  constructor(form: Form | undefined, help: string, check: Check<Value>) {
    this.form = form;
    this.help = help;
    this.check = check;
  }

  #with(changes: Partial<Option>): this {
    return Object.assign(new Option(this.form, this.help, this.check), this, changes);
  }

  /** The same option with a constant default. */
  or(fallback: Value): Option<Value> {
    return this.#with({ required: false, fallback, fallbackText: String(fallback) });
  }

  /** The same option, undefined unless it is given. `fallbackText` describes the default that the family works out. */
  optional(fallbackText?: string): Option<Value | undefined> {
    return this.#with({ required: false, fallbackText });
  }

  /** The same option as a flag, but not as a key of a job. */
  notInJobs(): this {
    return this.#with({ inJobs: false });
  }
}

export type OptionTable = Readonly<Record<string, Option>>;

/** With `satisfies`, the compiler holds a table to the same keys as the public type of the options. */
export type TableOf<Options> = Record<keyof Options, Option>;

export type Values<Table extends OptionTable> = { [Key in keyof Table]: ReturnType<Table[Key]['check']> };

/** The checked values of the table's options, with their defaults. Other keys of `options` are ignored. */
export function valuesOf<Table extends OptionTable>(table: Table, options: object): Values<Table> {
  const entries = Object.entries(table).map(([name, { required, fallback, check }]) => {
    const value: unknown = Reflect.get(options, name) ?? fallback;
    return [name, value === undefined && !required ? undefined : check(name, value)];
  });
  return Object.fromEntries(entries);
}

/** The same for the argument of the public function `owner`, which may have no other keys. */
export function readOptions<Table extends OptionTable>(owner: string, table: Table, options: object): Values<Table> {
  checkOptions(owner, options, Object.keys(table));
  return valuesOf(table, options);
}

export const integerOption = (help: string, min: number, max?: number): Option<number> =>
  new Option({ type: 'integer', bounds: { min, max } }, help, (name, value) => checkInteger(name, value, min, max));

export const numberOption = (help: string, bounds: Bounds): Option<number> =>
  new Option({ type: 'number', bounds }, help, (name, value) => checkNumber(name, value, bounds));

export const booleanOption = (help: string): Option<boolean> => new Option({ type: 'boolean' }, help, checkBoolean);

export const choiceOption = <const Choice extends string>(help: string, choices: readonly Choice[]): Option<Choice> =>
  new Option({ type: 'choice', choices }, help, (name, value) => checkChoice(name, value, choices));

/** `parse` lets a job name the line of a bad spec. Leave it out if what is allowed depends on other options. */
export const specOption = (help: string, parse: (text: string) => unknown = String): Option<string> =>
  new Option({ type: 'spec', parse }, help, (name, value) =>
    typeof value === 'string' ? value : refuse(name, 'text such as name:key=value', value),
  );

const unchecked = <Value>(_: string, value: unknown): Value => value as Value;

/** Several values, each of which a job checks by `item`. The family checks the whole, with the options that it must fit. */
export const listOption = (type: 'list' | 'series' | 'sides' | 'vector', item: Option): Option =>
  new Option({ type, item }, item.help, unchecked);

/**
 * Data that `parse` reads from a file, such as a graph. Any `notes` of its result are shown to the user. The options in
 * `reading` settle what a file leaves open: `base` for `graph` is the flag `--graph-base`, and in a job a key beside `file`.
 */
export const fileOption = <Value>(
  help: string,
  parse: FileParser,
  check: Check<Value> = unchecked,
  reading?: OptionTable,
): Option<Value> => new Option({ type: 'file', parse, reading }, help, check);

/** A user's WGSL. `UserCode` checks it. */
export const codeOption = (help: string): Option<string> => new Option<string>({ type: 'code' }, help, unchecked);

/**
 * Maps and lists of numbers and text, such as a unit cell. With `named`, a flag or a job may also spell a value as that
 * option does, such as by the name of a built-in one. `check` gets either.
 */
export const dataOption = <Value>(help: string, check: Check<Value> = unchecked, named?: Option): Option<Value> =>
  new Option({ type: 'data', named }, help, check);

/** Pairs [low, high]. JSON has no infinite numbers, so such an end may be text. */
export const intervalsOption = (help: string): Option<[low: number, high: number][]> =>
  new Option({ type: 'intervals' }, help, (name, value) =>
    Array.isArray(value) && value.every((ends) => Array.isArray(ends) && ends.length === 2)
      ? value.map(([low, high]) => [Number(low), Number(high)])
      : refuse(name, 'a list of pairs [low, high]', value),
  );

/** An option that only the library takes, such as WGSL or a callback. The code that uses it checks it. */
export const LIBRARY_ONLY = /* @__PURE__ */ new Option(undefined, '', unchecked).optional();
