import { openSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createCpuRng, normal } from '../../src/index.ts';
import { montegpu, montegpuJson, scratchFolder } from '../support/cli.js';
import { expectWithinErrors } from '../support/statistics.js';

function fileWith(text) {
  const file = join(scratchFolder(), 'series.csv');
  writeFileSync(file, text);
  return file;
}

test('a correlated series in a spreadsheet gets its known mean, error and tau', async () => {
  const [count, rho] = [100_000, 0.8];
  let x = 0;
  const noise = createCpuRng({ seed: 1, streams: 1 }).sample(normal(), count);
  const rows = Array.from(noise, (z, i) => `${i};${3 + (x = rho * x + 0.6 * z)}`.replace('.', ','));
  const file = fileWith(Buffer.from(`\uFEFFRun 1\r\nstep;energy\r\n${rows.join('\r\n')}`, 'utf16le'));
  const { columns, warnings } = await montegpuJson(`analyze ${file} --column energy`);
  expect([Object.keys(columns), columns.energy.count, warnings]).toEqual([['energy'], count, []]);
  expectWithinErrors(columns.energy, 3);
  // Sokal's variance of tau, 2 (2W + 1) / count with a window W of 27, gives 3.3%; the error has half of that.
  const tau = (1 + rho) / (1 - rho) / 2;
  expect(Math.abs(columns.energy.tau / tau - 1)).toBeLessThan(0.15);
  expect(Math.abs(columns.energy.error / Math.sqrt((2 * tau) / count) - 1)).toBeLessThan(0.075);
});

test('the table shows numbers of any size from standard input, with warnings apart', async () => {
  const input = openSync(fileWith('__proto__,tiny\n9,9\n1,1e-21\n3,3e-21\n'));
  const { stdout, stderr } = await montegpu('analyze - --discard 1', { stdio: [input, 'pipe', 'pipe'] });
  expect(stdout).toMatch(/^column +mean +tau +count\n__proto__ +2\.0+ ± .* 2\ntiny +\(2\.0+ ± .*\)e-21 .* 2\n$/);
  expect(stderr).toMatch(/warning: __proto__, tiny: .*too short/);
});

test("--discard counts Stan's warm-up, so that no draw is dropped in its place", async () => {
  const file = fileWith('lp__\n90\n80\n# Adaptation terminated\n1\n2\n4\n');
  expect((await montegpuJson(`analyze ${file} --discard 3`)).columns.lp__).toMatchObject({ mean: 3, count: 2 });
});

test('one cause gives one line, however few columns have it and however their numbers differ', async () => {
  const noise = createCpuRng({ seed: 2, streams: 1 }).sample(normal(), 201);
  const rows = Array.from({ length: 200 }, (_, i) => `1,${noise[i]},0,${noise[i] + noise[i + 1]}\n`);
  const { warnings } = await montegpuJson(`analyze ${fileWith(`step,a,divergent,b\n${rows.join('')}`)}`);
  expect(warnings).toEqual(
    [/^step, divergent: it is frozen/, /^a, b: the run is too short/].map((text) => expect.stringMatching(text)),
  );
});

test('the columns of a table on its side share their warnings', async () => {
  const { warnings } = await montegpuJson(`analyze ${fileWith(`${'0.5 '.repeat(500)}\n`)}`);
  expect(warnings.length).toBeLessThan(5);
  expect(warnings.slice(0, 2)).toEqual(
    [/transpose/, /^1, 2, 3 and 497 more columns: /].map((text) => expect.stringMatching(text)),
  );
});

test('bad input exits with 2 and prints no result', async () => {
  const [ambiguous, huge] = [fileWith('1,5\n2,5\n'), fileWith('')];
  truncateSync(huge, 2 ** 28 + 1);
  const cases = [
    [ambiguous, /line 1: .*--decimal comma/],
    [`${ambiguous} --decimal comma --discard 2`, /has 2 values, so --discard 2 leaves none/],
    [`${ambiguous}.gone`, /ENOENT/],
    [huge, /larger than 256 MiB/],
  ];
  for (const [words, message] of cases) {
    expect(await montegpu(`analyze ${words} --json`)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  }
});
