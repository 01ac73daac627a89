import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDecimal } from '../../src/base/decimal.js';

test('numbers are read as people and Fortran write them', () => {
  const spellings = ['0.001', '+.001', '1e-3', '1.E-03', '1.0D-3', '1d-3', '0.1Q-2', ' 00.0010\u00a0', '1e−3'];
  expect(spellings.map((text) => parseDecimal(text))).toEqual(spellings.map(() => 0.001));
  expect(parseDecimal('−2.5')).toBe(-2.5);
  expect(parseDecimal('-1,5D+2', ',')).toBe(-150);
});

test('nothing else is a number', () => {
  const others = [
    '',
    ' ',
    '.',
    '-',
    'e3',
    '1e',
    '0x10',
    '1_000',
    '1 000',
    '1,5',
    '1.2.3',
    '5%',
    'NaN',
    'Infinity',
    '1e999',
  ];
  expect(others.filter((text) => parseDecimal(text) !== undefined)).toEqual([]);
  expect(parseDecimal('1.5', ',')).toBeUndefined();
});

test('every double comes back from its own digits', () => {
  const returns = (x) => parseDecimal(x.toExponential().replace('.', ',').replace('e', 'D'), ',') === x;
  fc.assert(fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), returns), { seed: 1 });
});
