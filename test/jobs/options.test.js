// Flags, the keys of jobs and the schema all come from the option tables, and agree.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { Command } from 'commander';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codeOption, dataOption, fileOption, numberOption, specOption } from '../../src/base/options.ts';
import { addRunFlags } from '../../src/cli/runs/flags.ts';
import { jobSchema } from '../../src/jobs/job.ts';
import { defineKind } from '../../src/jobs/kind.ts';
import { SIMULATE_TABLE } from '../../src/lattice/simulate.ts';
import { scratchFolder } from '../support/cli.js';
import { SMALL, studyOf } from './support.js';

const valid = new Ajv().compile(JSON.parse(JSON.stringify(jobSchema())));

function flagsOf(given, table = SIMULATE_TABLE) {
  const words = Object.entries({ ...SMALL, ...given }).map(([key, value]) => `--${key}=${value}`);
  return addRunFlags(new Command().exitOverride(), table).parse(words, { from: 'user' }).opts();
}

test.each([
  ['sweeps', ['1000', '1_000', '1e3', '1.0e3', '0x3e8', '0x3_E8', '10^3', '+1000'].map((text) => [text, 1000])],
  [
    'beta',
    [
      ['0.25', [0.25]],
      ['2^-2', [0.25]],
      ['2.5e-1', [0.25]],
      ['0.000_1', [1e-4]],
      ['0x10', [16]],
      ['1_0', [10]],
    ],
  ],
  [
    'size',
    [
      ['10x10', [10, 10]],
      ['2^4x1_0', [16, 10]],
      ['20X4', [20, 4]],
    ],
  ],
])('a flag, a job and the schema take the same spellings of %s', (key, cases) => {
  for (const [text, value] of cases) {
    const job = { ...SMALL, [key]: text };
    expect([flagsOf({ [key]: text })[key], studyOf(job).job[key]], text).toEqual([value, value]);
    expect(valid(job), text).toBe(true);
  }
});

test('any count is the same in every spelling', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 2 ** 31 }), (count) => {
      for (const sweeps of [
        `0x${count.toString(16)}`,
        count.toLocaleString('en').replaceAll(',', '_'),
        `${count}^1`,
        count.toExponential(),
      ])
        expect([flagsOf({ sweeps }).sweeps, studyOf({ ...SMALL, sweeps }).job.sweeps]).toEqual([count, count]);
    }),
    { seed: 1, numRuns: 20 },
  );
  expect(flagsOf({ size: '0x10x0x8' }).size).toEqual([16, 8]);
});

test.each(['10.000', '10,000', '1__0', '_1', '2^-1', '2^', '0x', '1.5', '-1', '9^9999'])(
  'both refuse %s as a count',
  (sweeps) => {
    expect(() => flagsOf({ sweeps })).toThrow(/--sweeps must be/);
    expect(() => studyOf({ ...SMALL, sweeps })).toThrow(/line 1, column \d+: sweeps/);
  },
);

test('a new line in a table is a flag and a setting, and changes no study that does not use it', () => {
  const table = { ...SIMULATE_TABLE, stiffness: numberOption('how stiff', { min: 0 }).or(1) };
  expect(flagsOf({ stiffness: '2^3' }, table).stiffness).toBe(8);
  const kind = defineKind({
    table,
    released: ['sweeps'],
    axis: 'beta',
    plan: ({ sweeps }) => ({ settings: { sweeps } }),
  });
  const settingsOf = (more) => JSON.stringify(kind.plan({ sweeps: 5, seed: '1', ...more }).settings);
  for (const more of [{}, { stiffness: 1 }])
    expect(settingsOf(more)).toBe('{"sweeps":5,"generator":"philox","seed":"1"}');
  expect(settingsOf({ stiffness: 2 })).toBe('{"sweeps":5,"stiffness":2,"generator":"philox","seed":"1"}');
});

test('a flag names a file, and the library gets what it holds', async () => {
  const folder = scratchFolder();
  const pathOf = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
  const table = {
    graph: fileOption('', (bytes, name, how) => [bytes.length, name, how], undefined, {
      base: numberOption('', {}).optional(),
    }).optional(),
    code: codeOption('').optional(),
    cell: dataOption('', undefined, specOption('')).optional(),
    series: SIMULATE_TABLE.series,
  };
  async function optionsOf(...words) {
    const command = addRunFlags(new Command().exitOverride(), table).action(() => {});
    return (await command.parseAsync(words, { from: 'user' })).opts();
  }
  const graph = pathOf('g.txt', '2 1\n');
  const code = pathOf('f.wgsl', Buffer.from('\uFEFFfn f() {}\r\n', 'utf16le'));
  expect(await optionsOf('--graph', graph, '--graph-base', '0', '--code', code, '--cell', 'kagome')).toEqual({
    checkpointEvery: 60,
    graph: [4, graph, { base: 0 }],
    code: 'fn f() {}\n',
    cell: 'kagome',
  });
  await expect(optionsOf('--graph-base', '0')).rejects.toThrow('--graph-base needs --graph');
  await expect(optionsOf('--graph', graph, '--series', graph)).rejects.toThrow('--series must be another file');
  const cell = { sites: [[0, 0.5]], name: '12', open: true };
  for (const text of [
    pathOf('cell.yaml', '```yaml\nsites:\u00a0[[0, 2^-1]]\nname: "12"\nopen: true\n```'),
    JSON.stringify(cell),
  ])
    expect((await optionsOf('--cell', text)).cell).toEqual(cell);
  await expect(optionsOf('--graph', join(folder, 'none'))).rejects.toThrow(/--graph must be a file .*ENOENT.*none/);
  await expect(optionsOf('--graph', folder)).rejects.toThrow(/--graph must be a file .*EISDIR/);
  await expect(optionsOf('--cell', pathOf('comma.yaml', '\nsites: [0,5, 0,8]'))).rejects.toThrow(
    /comma.yaml, line 2, column 8: "sites" is ambiguous/,
  );
});
