// Every `ts` block of the README and docs/ is a whole program. Each is type-checked and run against the packed package.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { root } from '../support/cli.js';
import { packInto, projectWith, succeed } from '../support/package.js';

const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(root, page), 'utf8');
const samples = pages.flatMap((page) =>
  [...textOf(page).matchAll(/^```ts\n([^]*?)^```/gm)].map(([, code], i) => ({
    name: `${page.replace(/^docs\/|\.md$/g, '')}-${i + 1}`,
    code,
  })),
);

const folder = mkdtempSync(join(tmpdir(), 'montegpu-'));
const project = join(folder, 'project');
afterAll(() => rmSync(folder, { recursive: true, force: true }));

beforeAll(async () => {
  await projectWith(project, await packInto(folder));
  for (const { name, code } of samples) writeFileSync(join(project, `${name}.ts`), code);
  const options = [
    '--strict',
    '--module',
    'nodenext',
    '--typeRoots',
    join(root, 'node_modules/@types'),
    '--types',
    'node',
  ];
  await succeed(
    project,
    process.execPath,
    join(root, 'node_modules/typescript/bin/tsc'),
    ...options,
    ...samples.map(({ name }) => `${name}.ts`),
  );
});

test.each(samples)('$name runs', async ({ name }) => {
  expect(await succeed(project, process.execPath, `${name}.js`)).not.toMatch(/\bNaN\b|\bundefined\b/);
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const targets = [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
});
