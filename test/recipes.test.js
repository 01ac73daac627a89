import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from './support/cli.js';

test('the page of recipes shows every file as it is, and no other code', () => {
  const read = (...path) => readFileSync(join(root, ...path), 'utf8');
  const blocks = read('docs/recipes.md').matchAll(/(?:\/recipes\/(\S+)\):\n\n)?```\w*\n(.*?)```/gs);
  expect(Object.fromEntries([...blocks].map(([, name, code]) => [name, code]))).toEqual(
    Object.fromEntries(readdirSync(join(root, 'recipes')).map((name) => [name, read('recipes', name)])),
  );
});
