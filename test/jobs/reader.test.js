import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MonteGpuError } from '../../src/base/errors.ts';
import { loadStudy } from '../../src/node/study/job-file.ts';
import { scratchFolder } from '../support/cli.js';
import { failure } from '../support/errors.js';
import { SMALL, studyOf } from './support.js';

const YAML = 'model: ising\nsize: 8x8\nbeta: [0.001, 0.44]\nsweeps: 1000\nseed: 1\nscan:\n  replicas: [1, 2]\n';
const VALUE = { model: 'ising', size: [8, 8], beta: [0.001, 0.44], sweeps: 1000, seed: 1, scan: { replicas: [1, 2] } };
const withBeta = (text) => YAML.replace('[0.001, 0.44]', text);
const withSweeps = (text) => YAML.replace('1000', text);

function load(bytes) {
  const path = join(scratchFolder(), 'job.yaml');
  writeFileSync(path, bytes);
  return loadStudy(path);
}

test.each([
  ['JSON', JSON.stringify(VALUE)],
  ['JSON with tabs and comments', `// A study\n${JSON.stringify(VALUE, null, '\t').replace('\n', '\n\t// more\n')}`],
  ['keys in another order', JSON.stringify(Object.fromEntries(Object.entries(VALUE).reverse()))],
  ['a byte-order mark', `\uFEFF${YAML}`],
  ['UTF-16', Buffer.from(`\uFEFF${YAML}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', Buffer.from(YAML, 'utf16le').swap16()],
  ['CRLF', YAML.replaceAll('\n', '\r\n')],
  ['comments and blank rows', `# a\n\n${YAML.replaceAll('\n', ' # b\n\t\n\n')}`],
  ['a title line', `Ising run of 3 March\n\n${YAML}`],
  ['a title line above JSON', `Ising run\n${JSON.stringify(VALUE)}`],
  [
    'fences and no-break spaces',
    `\`\`\`yaml\n${YAML.replaceAll(': ', ':\u00a0').replace('  ', '\u00a0\u00a0')}\`\`\`\n`,
  ],
  ['document markers', `%YAML 1.1\n---\n${YAML}...\n`],
  ['semicolons with decimal commas', withBeta('0,001; 0,44')],
  ['the same in brackets', withBeta('[0,001; 0,44]')],
  ['decimal commas after dashes', withBeta('\n  - 0,001\n  - 0,44')],
  ["Fortran's exponents", withBeta('[1.0D-3, 4.4d-1]').replace('1000', '1.0D+3')],
  ['numbers in quotes', withBeta('["0.001", \'.44\']')],
  ['underscores', withSweeps('1_000')],
  ['ranges', withBeta('{ from: 0.001, to: 0.44, step: 0.439 }').replace('[1, 2]', '{ from: 1, to: 2 }')],
  ['an alias', YAML.replace('seed: 1', 'seed: &one 1').replace('[1, 2]', '[*one, 2]')],
])('reads the same job with %s', async (_, bytes) => {
  const study = await load(bytes);
  expect(study.job).toEqual({ version: 1, kind: 'lattice', ...VALUE, seed: '1' });
  expect(study.id).toBe(studyOf(YAML).id);
});

test('keeps labels and long seeds as they were written', () => {
  const text = `${YAML.replace('seed: 1', 'seed: 12345678901234567891')}cases: [{ label: 1.10 }, { label: no }, { label: 007 }]`;
  const { job } = studyOf(text);
  expect(job.cases.map(({ label }) => label)).toEqual(['1.10', 'no', '007']);
  expect(job.seed).toBe('12345678901234567891');
});

test('gives a range the values that one would type, in either direction', () => {
  expect(studyOf(withBeta('{ from: 0.1, to: 0.4, step: 0.1 }')).job.beta).toEqual([0.1, 0.2, 0.3, 0.4]);
  expect(studyOf(withBeta('{ from: 0.3, to: 0, step: 0.1 }')).job.beta).toEqual([0.3, 0.2, 0.1, 0]);
});

test.each([
  [YAML.replace('sweeps', 'sweps'), /line 4, column 1: a job has no key "sweps"; the nearest is "sweeps"/],
  [YAML.replace('replicas', 'Replica'), /line 7, column 3: the scan has no key "Replica"; the nearest is "replicas"/],
  [`${YAML}cases:\n  - lable: a`, /line 9, column 5: a case has no key "lable"; the nearest is "label"/],
  [`${YAML}measure_every: 2`, /line 8, column 1: .*the nearest is "measureEvery"/],
  [`${YAML}__proto__: { sweeps: 2 }`, /line 8, column 1: a job has no key "__proto__"/],
  [`${YAML}seed: 2`, /line 8, column 1: seed is given twice/],
  [`${YAML}replicas: 2`, /line 7, column 3: replicas is scanned, and is also set at job.yaml, line 8/],
  [`measure every: 5\n${YAML}`, /line 1, column 1: .*the nearest is "measureEvery"/],
  [`measure every = 5\n${YAML}`, /line 1: write "measureEvery: value"/],
  [`warmup 500\n${YAML}`, /line 1: write "warmup: value"/],
  [YAML.replace('seed: 1\n', ''), /line 1, column 1: the job needs seed/],
  [YAML.replace('seed: 1', 'seed: null'), /line 5, column 7: seed must be .*got no value/],
  [YAML.replace('seed: 1', 'seed: 1.5'), /line 5, column 7: seed must be an integer/],
  [YAML.replace('8x8', '8'), /line 2, column 7: size must be like 16x16/],
  [YAML.replace('ising', 'isnig'), /line 1, column 8: model must be one of/],
  [withSweeps(''), /line 4, .*got no value/],
  [withSweeps('10.000'), /line 4, column 9: sweeps is ambiguous: .*write 10000 or 10$/],
  [withSweeps('10,000'), /line 4, column 9: sweeps is ambiguous/],
  [withBeta('1,250'), /line 3, column 7: beta is ambiguous: .*write 1250 or 1.25/],
  [withBeta('[0,42, 0,44]'), /line 3, column 7: beta is ambiguous/],
  [withBeta('[0,42]'), /line 3, column 7: beta is ambiguous/],
  [withBeta('[0.1, 0,42]'), /line 3, column 7: beta is ambiguous/],
  [withBeta('0.42, 0.44'), /line 3, column 7: beta must be a list in brackets/],
  [withBeta('0,42;; 0,44'), /line 3, column 7: beta must be a number; got ""/],
  [withBeta('{ from: 0,4, to: 1 }'), /line 3, .*use a decimal point/],
  [withBeta('{ from: 0, to: 1, step: 0.3 }'), /line 3, .*do not end at 1/],
  [withBeta('.inf'), /line 3, column 7: beta must be a number/],
  [YAML.replace('[1, 2]', '[1,500, 2,500]'), /line 7, column 13: replicas is ambiguous/],
  [withBeta('[0.4, 0.5'), /line 4, .*neither YAML nor JSON/],
  [withBeta('!!js/function "() => process.exit()"'), /line 3, .*takes no tag/],
  [withBeta('*nowhere'), /line 3, .*no anchor/],
  [`${YAML}---\n${YAML}`, /line 8, .*second document/],
  [`${YAML}cases: [{}, { measureEvery: 2000 }]`, /job.yaml, case 2, replicas 1: measureEvery must be/],
  ['# nothing', /job.yaml: the file holds no job/],
])('refuses a mistake, and says where: %#', (text, message) => {
  expect(() => studyOf(text)).toThrow(failure('bad-input', message));
});

test('blames the version of a newer job, and not its keys', () => {
  expect(() => studyOf(`novelty: 1\nversion: 2\n${YAML}`)).toThrow(failure('bad-data', /line 2, .*format 2.*upgrade/));
});

describe('limits', () => {
  const tenOf = (i) => `a${i + 1}: &a${i + 1} [${Array(10).fill(`*a${i}`).join(', ')}]`;
  const range = { from: 1, to: 10_000 };

  test.each([
    ['size', `${YAML}#${'x'.repeat(2 ** 18)}`, /at most 256 KiB/],
    ['brackets', `beta: ${'['.repeat(100_000)}`, /line 1, .*nested at most 8 deep/],
    ['dashes', `beta:\n ${'- '.repeat(100_000)}1`, /line 2, .*nested at most 8 deep/],
    ['an alias inside itself', 'beta: &a [*a]', /nested at most 8 deep/],
    ['aliases of aliases', ['a0: &a0 x', ...[0, 1, 2, 3, 4, 5, 6].map(tenOf)].join('\n'), /at most 100000 values/],
    ['a range', withBeta('{ from: 0, to: 1, step: 1e-15 }'), /line 3, .*at most 20000 values/],
    [
      'many ranges',
      `${YAML}cases:\n${'  - beta: { from: 1, to: 19000 }\n'.repeat(5000)}`,
      /line \d+, .*at most 200000/,
    ],
    ['tasks', JSON.stringify({ ...SMALL, scan: { replicas: range, warmup: range } }), /100000000 tasks.*at most 20000/],
    ['points', JSON.stringify({ ...SMALL, beta: { from: 1, to: 1000 }, repeats: 201 }), /at most 200000 points/],
  ])('stop too much of %s', async (_, text, message) => {
    await expect(load(text)).rejects.toThrow(failure('limit', message));
  });

  test('stop a file that has no end', async () => {
    await expect(loadStudy('/dev/zero')).rejects.toThrow(failure('limit', /256 KiB/));
  });
});

test('a job with random damage is read or refused, and never crashes the reader', () => {
  const pieces = [...'[]{},:;-?&*!|>#"\'\n\t %', '&a ', '*a', '---\n', '0', 'e9', 'cases: ', 'scan: ', ': '];
  const edit = fc.tuple(fc.nat(YAML.length), fc.nat(4), fc.constantFrom(...pieces));
  const damaged = (edits) =>
    edits.reduce((text, [at, cut, piece]) => text.slice(0, at) + piece + text.slice(at + cut), YAML);
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
      try {
        expect(studyOf(damaged(edits)).tasks.length).toBeGreaterThan(0);
      } catch (error) {
        if (!(error instanceof MonteGpuError)) throw error;
        expect(error.message).toMatch(/^job\.yaml/);
      }
    }),
    { seed: 1, numRuns: 400 },
  );
});
