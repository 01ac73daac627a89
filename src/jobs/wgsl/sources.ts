// The setting `data`: files and numbers, which give arrays by name.
import { refuse, show } from '../../base/checks.js';
import { MonteGpuError } from '../../base/errors.js';
import { choiceOption, integerOption, specOption } from '../../base/options.js';
import { type DataRef, isFileRef, type JobFiles, type Numbers } from '../files.js';

/** A file whose columns or keys have names, or names with a number, a list or a file for each. */
export type DataSource = DataRef | Record<string, unknown>;

export const DELIMITERS = { comma: ',', semicolon: ';', tab: '\t', space: ' ', pipe: '|' };

/** How to read a table in text, where it cannot be told. These are the flags of `montegpu analyze`. */
export const DIALECT_TABLE = {
  delimiter: choiceOption('between the cells of a table', Object.keys(DELIMITERS)).optional(),
  decimal: choiceOption('the decimal mark of a table', ['point', 'comma']).optional(),
  header: specOption('the number of the line that names the columns, or none', (text) =>
    /^([1-9]\d*|none)$/.test(text) ? text : refuse('header', 'the number of a line, from 1, or none', text),
  ).optional(),
  skipLines: integerOption('lines to ignore at the top of a table', 0).optional(),
  encoding: specOption('such as windows-1252, for a table that is not UTF-8 or UTF-16').optional(),
};

/** A number, or lists of equal length inside each other. True and false are 1 and 0. */
export function numbersOf(value: unknown, origin: string): Numbers {
  const shape: number[] = [];
  for (let part = value; Array.isArray(part); part = part[0]) shape.push(part.length);
  const values: number[] = [];
  const collect = (part: unknown, axis: number): void => {
    if (axis === shape.length)
      values.push(
        typeof part === 'number' || typeof part === 'boolean' ? Number(part) : refuse(origin, 'numbers', part),
      );
    else if (Array.isArray(part) && part.length === shape[axis]) for (const item of part) collect(item, axis + 1);
    else refuse(`each row of ${origin}`, `a list of ${shape[axis]}, like the first`, part);
  };
  collect(value, 0);
  return { origin, shape, values: Float64Array.from(values) };
}

export class DataSources {
  readonly warnings = new Set<string>();
  readonly #files: JobFiles;
  /** The files that are searched for any name. */
  readonly #pooled: DataRef[] = [];
  readonly #named = new Map<string, unknown>();
  readonly #asked = new Set<string>();

  constructor(sources: unknown, files: JobFiles) {
    this.#files = files;
    for (const source of Array.isArray(sources) ? sources : refuse('data', 'a list', sources)) {
      if (typeof source !== 'object' || source === null) refuse('each of data', 'a file or a map of names', source);
      if (isFileRef(source)) this.#pooled.push(source);
      else {
        for (const [name, value] of Object.entries(source)) {
          if (this.#named.has(name)) throw new MonteGpuError('bad-input', `data gives ${show(name)} twice`);
          this.#named.set(name, value);
        }
      }
    }
  }

  #read(ref: DataRef, names?: readonly string[]): Map<string, Numbers> {
    const { arrays, warnings } = this.#files.arraysOf(ref, names);
    for (const warning of warnings) this.warnings.add(warning);
    return arrays;
  }

  /** Those of `names` that have data. A name that is given by itself goes before a column or key of a file. */
  find(names: readonly string[]): Map<string, Numbers> {
    const found = new Map<string, Numbers>();
    const open = names.filter((name) => !this.#named.has(name));
    for (const ref of open.length > 0 ? this.#pooled : []) {
      for (const [name, numbers] of this.#read(ref, open)) {
        const other = found.get(name)?.origin;
        if (other) throw new MonteGpuError('bad-input', `${name} is both ${other} and ${numbers.origin}; keep one`);
        found.set(name, numbers);
      }
    }
    for (const name of names.filter((name) => this.#named.has(name))) {
      const value = this.#named.get(name);
      this.#asked.add(name);
      found.set(name, isFileRef(value) ? (this.#read(value).get('') as Numbers) : numbersOf(value, `${name} in data`));
    }
    return found;
  }

  /** If `name` is given a whole file, those of `members` that the file has. */
  membersIn(name: string, members: readonly string[]): Map<string, Numbers> | undefined {
    const ref = this.#named.get(name) as DataRef;
    if (!isFileRef(ref) || ref.columns) return undefined;
    this.#asked.add(name);
    const found = this.#read(ref, members);
    return found.size > 0 ? found : undefined;
  }

  /** Says where a name was looked for in vain. */
  get searched(): string {
    return this.#pooled.length > 0 ? ` in ${this.#pooled.map(({ file }) => file).join(' or ')}` : '';
  }

  /** The names that were given and never looked for, and so are probably misspelt. */
  get unused(): string[] {
    return [...this.#named.keys()].filter((name) => !this.#asked.has(name));
  }
}
