import { expect, test } from 'vitest';
import { link } from '../../src/gpu/link.ts';
import { failure } from '../support/errors.js';

const base = {
  name: 'base',
  code: 'const ONE = 1u;\n\nstruct Pair { a: u32, b: u32 };\nfn unused() {}\nfn one() -> u32 {\n  return ONE;\n}',
};
const left = { name: 'left', code: 'fn left() -> u32 { return one(); } // unused()', needs: [base] };
const right = { name: 'right', code: 'fn right(p: Pair) -> u32 { /* } */ return one() + p.unused; }', needs: [base] };
const namesIn = (code, needs) =>
  link({ name: 'main', code, needs })
    .declarations.map(({ name }) => name)
    .sort();

test('takes what is reached, once, and nothing else', () => {
  expect(namesIn('fn main() { left(); right(); }', [left, right])).toEqual([
    'ONE',
    'Pair',
    'left',
    'main',
    'one',
    'right',
  ]);
  expect(namesIn('fn main() { left(); }', [left, right])).toEqual(['ONE', 'left', 'main', 'one']);
});

test('lets a fallback give way, in either order, and refuses other rivals', () => {
  const own = { name: 'own', code: 'fn one() -> u32 { return 1u; }' };
  const fallback = { ...base, fallback: true };
  expect(namesIn('fn main() { one(); }', [fallback, own])).toEqual(['main', 'one']);
  expect(namesIn('fn main() { one(); }', [own, fallback])).toEqual(['main', 'one']);
  expect(() => namesIn('', [own, base])).toThrow(failure('shader', /one is declared in both own and base/));
});

test('traces each line to its source', () => {
  const main = { name: 'main', code: '\nfn main() {\n  left();\n}', needs: [left] };
  const { code, locate } = link(main);
  const lines = code.trimEnd().split('\n');
  expect(lines.length).toBeGreaterThan(6);
  lines.forEach((text, i) => {
    const { module, line } = locate(i + 1);
    expect(module.code.split('\n')[line - 1]).toContain(text);
  });
});
