import { expect, test } from 'vitest';
import { sobolColumns } from '../../src/integrate/columns.ts';
import { pinned } from '../support/fixtures.js';

const columns = sobolColumns(64);

/** The digits of the first 2^m points on an axis, the leading one in bit 0. */
function digitsOf(axis, m) {
  const digits = [0];
  for (let bit = 0; bit < m; bit++) digits.push(...digits.map((point) => point ^ columns[64 * bit + axis]));
  return digits;
}

/** By counting: whether every rectangle of 2^-strength of the square holds as many points. */
function isEven(xs, ys, strength) {
  for (let across = 0; across <= strength; across++) {
    const cells = new Uint32Array(2 ** strength);
    xs.forEach((x, i) => cells[(x & (2 ** across - 1)) | ((ys[i] & (2 ** (strength - across) - 1)) << across)]++);
    if (cells.some((count) => count !== cells[0])) return false;
  }
  return true;
}

test("the first two axes are Sobol's: van der Corput's sequence, and Pascal's triangle", () => {
  expect([0, 1, 2, 3, 4].map((bit) => [columns[64 * bit], columns[64 * bit + 1]])).toEqual([
    [1, 1],
    [2, 3],
    [4, 5],
    [8, 15],
    [16, 17],
  ]);
  expect(isEven(digitsOf(0, 12), digitsOf(1, 12), 12)).toBe(true);
});

test('every axis has one point in each interval, and every plane of the first 32 is even down to 1/64', () => {
  const axes = Array.from({ length: 64 }, (_, axis) => digitsOf(axis, 12));
  for (const digits of axes) expect(new Set(digits.map((point) => point & 4095)).size).toBe(4096);
  for (let a = 0; a < 32; a++) for (let b = 0; b < a; b++) expect(isEven(axes[a], axes[b], 6), `${a}, ${b}`).toBe(true);
});

test('the direction numbers never change', async () => {
  const last = [...columns.subarray(-64)];
  expect(last).toEqual(await pinned('integrate/sobol', last));
});
