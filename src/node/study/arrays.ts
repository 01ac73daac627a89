// The numbers in a data file, whose kind is told by its bytes: a table in text, a `.npy` file, or JSON as Stan takes it.
import { refuse, show } from '../../base/checks.js';
import { MonteGpuError } from '../../base/errors.js';
import { valuesOf } from '../../base/options.js';
import { decodeText } from '../../base/text.js';
import { type Arrays, type DataRef, JobFiles, type Numbers } from '../../jobs/files.js';
import { DELIMITERS, DIALECT_TABLE, numbersOf } from '../../jobs/wgsl/sources.js';
import { isNpy, type NpyArray, parseNpy } from '../npy.js';
import { readArray } from '../series/array.js';
import { type Columns, complain, type ReadOptions, SKIP_MISSING } from '../series/columns.js';
import { readTable } from '../series/table.js';

function dialectOf(ref: DataRef): ReadOptions {
  const { delimiter, decimal, header, ...rest } = valuesOf(DIALECT_TABLE, ref);
  return {
    ...rest,
    delimiter: delimiter && DELIMITERS[delimiter as keyof typeof DELIMITERS],
    decimal: decimal && (decimal === 'comma' ? ',' : '.'),
    header: header === undefined || header === 'none' ? header : Number(header),
  };
}

/** The reader of series advises flags that would take values out of their rows here. */
function withOwnAdvice(read: () => Columns): Columns {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof MonteGpuError)) throw cause;
    const message = cause.message
      .replace(SKIP_MISSING, 'fill it in, or take its row out')
      .replace('--column takes', 'a column is')
      .replace('can be analyzed', 'can be read');
    throw new MonteGpuError(cause.code, message, { cause });
  }
}

/** Only the columns that are asked for are read, so a gap in another does no harm. */
function namedColumns(file: string, names: readonly string[], read: (column: string[]) => Columns): Arrays {
  if (names.length === 0) return { arrays: new Map(), warnings: [] };
  try {
    const { columns, warnings } = read([...names]);
    const arrays = names.map((name): [string, Numbers] => {
      const { name: heading, values } =
        columns.find((column) => column.name === name) ??
        columns.find((column) => column.name.toLowerCase() === name.toLowerCase()) ??
        refuse('a name', 'that of a column', name);
      return [name, { origin: `column ${show(heading)} of ${file}`, shape: [values.length], values }];
    });
    return { arrays: new Map(arrays), warnings };
  } catch (error) {
    const present = names.filter((name) => !(error as Error).message.startsWith(`${file} has no column ${show(name)}`));
    if (present.length === names.length) throw error;
    return namedColumns(file, present, read);
  }
}

function rowByRow({ file, columns: chosen }: DataRef, { columns, warnings }: Columns): Arrays {
  if (chosen && chosen.length !== columns.length) refuse(`the columns of ${file}`, 'different ones', chosen);
  const [rows, width] = [columns[0].values.length, columns.length];
  const values = new Float64Array(rows * width);
  columns.forEach((column, j) => column.values.forEach((value, i) => (values[i * width + j] = value)));
  const headings = chosen ? undefined : columns.map(({ name }) => name);
  return only({ origin: file, shape: width > 1 ? [rows, width] : [rows], values, headings }, warnings);
}

const only = (numbers: Numbers, warnings: string[] = []): Arrays => ({ arrays: new Map([['', numbers]]), warnings });

/** With the last axis fastest, however the file has it. */
function plainArray({ shape, fortranOrder, fields: [{ at, type }] }: NpyArray, file: string): Numbers {
  if (!at) complain(file, `the type ${show(type)} is not a real number of up to 64 bits; save it with .astype(float)`);
  const count = shape.reduce((product, side) => product * side, 1);
  const stored = (index: number): number => {
    let place = 0;
    for (let axis = shape.length - 1; axis >= 0; axis--)
      [place, index] = [place * shape[axis] + (index % shape[axis]), Math.floor(index / shape[axis])];
    return place;
  };
  return { origin: file, shape, values: new Float64Array(count).map((_, i) => at(fortranOrder ? stored(i) : i)) };
}

function jsonArrays(text: string, { file, columns }: DataRef, names: readonly string[] | undefined): Arrays {
  let parsed: Record<string, unknown>;
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    complain(file, `this is not JSON: ${(error as Error).message}`);
  }
  const at = (key: string): Numbers => numbersOf(parsed[key], `${show(key)} in ${file}`);
  const keys = Array.isArray(parsed) ? [] : Object.keys(parsed);
  if (names)
    return {
      arrays: new Map(names.filter((name) => keys.includes(name)).map((name) => [name, at(name)])),
      warnings: [],
    };
  if (Array.isArray(parsed) && !columns) return only(numbersOf(parsed, file));
  if (columns?.length === 1 && keys.includes(columns[0])) return only(at(columns[0]));
  return complain(file, `name one of its keys as the column: ${keys.slice(0, 20).join(', ')}`);
}

function readArrays(stored: Uint8Array, ref: DataRef, names: readonly string[] | undefined): Arrays {
  const { file, columns } = ref;
  const bytes = Buffer.from(stored.buffer, stored.byteOffset, stored.length);
  let read: (column?: readonly string[]) => Columns;
  if (isNpy(bytes)) {
    const array = parseNpy(bytes, file);
    const plain = array.fields[0]?.name === '';
    if (plain && names) return { arrays: new Map(), warnings: [] };
    if (plain && !columns) return only(plainArray(array, file));
    read = (column) => readArray(bytes, file, { column, axis: 0 });
  } else {
    const dialect = dialectOf(ref);
    const remedy = 'save the file as UTF-8, or name its encoding, such as --encoding windows-1252';
    const text = decodeText(bytes, file, { encoding: dialect.encoding, remedy });
    if (/^\s*(\{|\[\s*[-\d[])/.test(text)) return jsonArrays(text, ref, names);
    read = (column) => readTable(text, file, { ...dialect, column });
  }
  const columnsOf = (column?: readonly string[]): Columns => withOwnAdvice(() => read(column));
  return names ? namedColumns(file, names, columnsOf) : rowByRow(ref, columnsOf(columns));
}

/** Files by their hashes, which can also be read as data. */
export const jobFiles = (bytes = new Map<string, Uint8Array>()): JobFiles => new JobFiles(bytes, readArrays);
