import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { writeNpy } from '../../src/node/index.ts';
import { failure } from '../support/errors.js';

const folder = mkdtempSync(join(tmpdir(), 'montegpu-'));
const path = join(folder, 'values.npy');
afterAll(() => rmSync(folder, { recursive: true }));

test.each([
  [[Float64Array.of(1, 2, 3), Float64Array.of(4, 5, 6)], '<f8', '(2, 3)', Float64Array],
  [Float32Array.of(1, 2, 3, 4, 5, 6), '<f4', '(6,)', Float32Array],
  [[[[1, 2]], [[3, 4]], [Int32Array.of(5, 6)]], '<f8', '(3, 1, 2)', Float64Array],
])('writeNpy gives lists their shape and type, with the last axis fastest: %#', async (values, type, shape, Values) => {
  await writeNpy(path, values);
  const bytes = readFileSync(path);
  const end = 10 + bytes.readUInt16LE(8);
  expect(bytes.toString('latin1', 10, end).trim()).toBe(
    `{'descr': '${type}', 'fortran_order': False, 'shape': ${shape}, }`,
  );
  expect([...new Values(Uint8Array.from(bytes.subarray(end)).buffer)]).toEqual([1, 2, 3, 4, 5, 6]);
});

test.each([
  [[[1, 2], [3]], /each list at depth 1 of the values must be of length 2/],
  [{ mu: [1] }, /the values of writeNpy must be/],
  [[1, '2'], /each value must be a number; got "2"/],
])('writeNpy refuses %j', async (values, message) => {
  await expect(writeNpy(path, values)).rejects.toThrow(failure('bad-input', message));
});
