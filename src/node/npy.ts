import type { ValueType } from '../distributions/distribution.js';

const DESCRIPTORS: Record<ValueType, string> = { u32: '<u4', i32: '<i4', f32: '<f4', f64: '<f8' };

/** The header of a NumPy `.npy` file, version 1.0. The values follow it, little-endian, with the last axis fastest. */
export function npyHeader(type: ValueType, shape: readonly number[]): Uint8Array {
  const axes = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const fields = `{'descr': '${DESCRIPTORS[type]}', 'fortran_order': False, 'shape': (${axes}), }`;
  const length = Math.ceil((fields.length + 11) / 64) * 64 - 10;
  const prefix = `\x93NUMPY\x01\x00${String.fromCharCode(length & 0xff, length >> 8)}`;
  return Buffer.from(`${prefix}${fields.padEnd(length - 1)}\n`, 'latin1');
}
