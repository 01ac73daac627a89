import { refuse, show } from '../base/checks.js';
import { MonteGpuError } from '../base/errors.js';
import type { ValueType } from '../distributions/distribution.js';
import { writeWhole } from './files.js';

const DESCRIPTORS: Record<ValueType, string> = { u32: '<u4', i32: '<i4', f32: '<f4', f64: '<f8' };

/** The header of a NumPy `.npy` file, version 1.0. The values follow it, little-endian, with the last axis fastest. */
export function npyHeader(type: ValueType, shape: readonly number[]): Uint8Array {
  const axes = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const fields = `{'descr': '${DESCRIPTORS[type]}', 'fortran_order': False, 'shape': (${axes}), }`;
  const length = Math.ceil((fields.length + 11) / 64) * 64 - 10;
  const prefix = `\x93NUMPY\x01\x00${String.fromCharCode(length & 0xff, length >> 8)}`;
  return Buffer.from(`${prefix}${fields.padEnd(length - 1)}\n`, 'latin1');
}

/** A typed array, or lists of numbers or of typed arrays to any depth, of one length at each depth. */
export type NpyValues = ArrayLike<number> | readonly NpyValues[];

const ARRAYS = { u32: Uint32Array, i32: Int32Array, f32: Float32Array, f64: Float64Array };

/**
 * Writes a NumPy `.npy` file, with one axis for each depth of `values`. The `draws` of an observable thus become an array
 * of chain by draw. Typed arrays of 32 bits keep their type, and all else becomes doubles.
 */
export async function writeNpy(path: string, values: NpyValues): Promise<void> {
  if (typeof path !== 'string') refuse('the path of writeNpy', 'text', path);
  const isList = (value: unknown): value is ArrayLike<unknown> =>
    Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
  const shape: number[] = [];
  let rows: unknown[] = [values];
  for (; ; rows = rows.flatMap((row) => Array.from(row as unknown[]))) {
    const [first] = rows;
    if (!isList(first)) refuse('the values of writeNpy', 'a typed array, or lists of numbers or of those', first);
    for (const row of rows)
      if (!isList(row) || row.length !== first.length)
        refuse(`each list at depth ${shape.length} of the values`, `of length ${first.length}, as the first is`, row);
    shape.push(first.length);
    if (!isList(first[0])) break;
  }
  const type =
    (['u32', 'i32', 'f32'] as const).find((name) => rows.every((row) => row instanceof ARRAYS[name])) ?? 'f64';
  const length = shape[shape.length - 1];
  const all = new ARRAYS[type](rows.length * length);
  (rows as ArrayLike<number>[]).forEach((row, i) => {
    for (let at = 0; at < length; at++)
      all[i * length + at] = typeof row[at] === 'number' ? row[at] : refuse('each value', 'a number', row[at]);
  });
  await writeWhole(path, [npyHeader(type, shape), new Uint8Array(all.buffer)]);
}

type Reader = (view: DataView, at: number, little: boolean) => number;

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const special = fraction === 0 ? Infinity : NaN;
  const size = exponent === 31 ? special : exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  return bits & 0x8000 ? -size : size;
}

/** The reader of each NumPy type, by its kind and size in bytes. */
const READERS: Record<string, Reader | undefined> = {
  b1: (view, at) => Number(view.getUint8(at) !== 0),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f2: (view, at, little) => halfFloat(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

const LONGEST_HEADER = 2 ** 18;

/** A field of a structured array, or the one nameless field of a plain array. */
export interface NpyField {
  name: string;
  /** NumPy's description of the type, such as `<f8`. */
  type: string;
  /** The element at an index in the order of storage. It is absent if the type is no real number. */
  at?: (index: number) => number;
}

export interface NpyArray {
  shape: number[];
  /** Whether the first axis is the fastest. */
  fortranOrder: boolean;
  fields: NpyField[];
}

export const isNpy = (bytes: Uint8Array): boolean => String.fromCharCode(...bytes.subarray(0, 6)) === '\x93NUMPY';

/** Reads a `.npy` file of version 1, 2 or 3. Its header is matched, never evaluated, and pickles are refused. */
export function parseNpy(file: Uint8Array, fileName: string): NpyArray {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.byteLength);
  function fail(message: string): never {
    throw new MonteGpuError('bad-data', `${fileName} ${message}`);
  }
  if (bytes.length < 12) fail('is cut short in its header');
  const version = bytes[6];
  if (version < 1 || version > 3) fail(`has version ${version} of the .npy format; versions 1 to 3 can be read`);
  const [from, length] = version === 1 ? [10, bytes.readUInt16LE(8)] : [12, bytes.readUInt32LE(8)];
  if (length > LONGEST_HEADER) fail(`has a header of ${length} bytes; at most ${LONGEST_HEADER} can be read`);
  if (from + length > bytes.length) fail('is cut short in its header');
  const header = bytes.toString(version === 3 ? 'utf8' : 'latin1', from, from + length);
  const entry = (key: string, value: RegExp): string =>
    new RegExp(String.raw`['"]${key}['"]\s*:\s*(${value.source})`).exec(header)?.[1] ??
    fail(`has a damaged header: ${key} cannot be read from ${show(header.trim())}`);

  const shape = (entry('shape', /\([\d\sL,]*\)/).match(/\d+/g) ?? []).map(Number);
  const fortranOrder = entry('fortran_order', /True|False/) === 'True';
  const descr = entry('descr', /'[^']*'|"[^"]*"|\[.*\]/);
  const pair = /\(\s*u?('[^']*'|"[^"]*")\s*,\s*['"]([^'"]*)['"]\s*\)/g;
  const structured = descr.startsWith('[');
  if (structured && !/^\[[\s,]*\]$/.test(descr.replace(pair, '')))
    fail('has nested fields; save one of them by itself');
  const listed = structured
    ? [...descr.matchAll(pair)].map(([, name, type]) => ({ name: name.slice(1, -1), type }))
    : [{ name: '', type: descr.slice(1, -1) }];

  const view = new DataView(bytes.buffer, bytes.byteOffset + from + length, bytes.length - from - length);
  let itemSize = 0;
  const fields = listed.map(({ name, type }): NpyField => {
    const [, order, kind, size] = /^([<>|=]?)([biufcmMSUV])(\d+)(?:\[\w+\])?$/.exec(type) ?? [];
    if (!kind) fail(`holds ${/O/.test(type) ? 'Python objects' : show(type)}; save it with .astype(float)`);
    const [offset, read] = [itemSize, READERS[kind + size]];
    itemSize += Number(size) * (kind === 'U' ? 4 : 1);
    return { name, type, at: read && ((index) => read(view, offset + index * itemSize, order !== '>')) };
  });
  const needed = shape.reduce((product, side) => product * side, itemSize);
  if (needed > view.byteLength)
    fail(`is cut short: its shape needs ${needed} bytes of values, and it has ${view.byteLength}`);
  if (needed < view.byteLength) {
    fail(`goes on for ${view.byteLength - needed} bytes after its array; save each array in a file of its own`);
  }
  // Nameless fields among named ones are padding.
  return { shape, fortranOrder, fields: fields.filter(({ name }) => name !== '' || !structured) };
}
