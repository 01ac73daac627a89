import { expect, test } from 'vitest';
import { concerning, warningsOf } from '../../src/analysis/findings.ts';

const frozen = [{ code: 'frozen', problem: 'it is frozen', remedy: 'heat it' }];
const at = (beta, ...quantities) =>
  quantities.flatMap((name) => concerning(frozen, { quantities: [name], at: ['beta', beta] }));

test('findings of one trouble share a sentence, which names all the quantities and points that have it', () => {
  expect(
    warningsOf([{ code: 'other', problem: 'all is lost' }, ...at(1, 'a', 'b'), ...at(2, 'a'), ...at(3, 'a', 'b')]),
  ).toEqual(['all is lost', 'a, b at beta 1, 2, 3: it is frozen; heat it']);
  expect(warningsOf([4, 0.1 + 0.2, 2, 9].flatMap((beta) => at(beta, 'a')))).toEqual([
    'a at 4 values of beta from 0.3 to 9: it is frozen; heat it',
  ]);
});

test('findings that differ only in degree take the words of the worst', () => {
  const short = (severity) => ({ code: 'short', problem: `it needs ${severity}`, severity, at: ['beta', severity] });
  expect(warningsOf([2, 7, 3].map(short))).toEqual(['at beta 2, 7, 3: it needs 7']);
});

test('a finding that explains another replaces it, for its own quantities and point only', () => {
  const cold = { code: 'cold', problem: 'it is cold', explains: ['frozen'] };
  const effects = [...at(1, 'a', 'b'), ...concerning(frozen, { quantities: ['a', 'c'], at: ['beta', 2] })];
  const left = (subject) => warningsOf([...effects, { ...cold, ...subject }]).map((line) => line.split(': it is ')[0]);
  expect(warningsOf([...effects, cold, { code: 'other', problem: 'all is lost' }])).toEqual([
    'it is cold',
    'all is lost',
  ]);
  expect(left({ quantities: ['a'] })).toEqual(['b, c at beta 1, 2', 'a']);
  expect(left({ at: ['beta', 2] })).toEqual(['a, b at beta 1', 'at beta 2']);
  expect(left({ quantities: ['b'], at: ['beta', 2] })).toEqual(['a, b, c at beta 1, 2', 'b at beta 2']);
  expect(warningsOf([...frozen, { ...cold, quantities: ['a'] }])).toHaveLength(2);
});
