import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { unpack } from '../../src/base/container.ts';
import { main, montegpu, montegpuJson, scratchFolder } from '../support/cli.js';
import { expectWithinErrors } from '../support/statistics.js';

const COMMAND = 'simulate --model ising --size 8x8 --beta 0.3,0.6 --replicas 32 --sweeps 1000 --seed 3';

test('prints the exact energy within its error, with the inputs, and writes the series', async () => {
  const file = join(scratchFolder(), 'series.csv');
  const result = await montegpuJson(`${COMMAND} --start cold --measure-every 2 --series ${file}`);
  expect(result.inputs).toMatchObject({ size: [8, 8], seed: '3', generator: 'philox', update: 'heat-bath' });
  expectWithinErrors(result.points[0].energy, -0.712467373);
  expectWithinErrors(result.points[1].energy, -1.90906743);

  const [header, ...rows] = readFileSync(file, 'utf8').trimEnd().split('\n');
  expect(header).toBe('beta,replica,sweep,energy,magnetization,absMagnetization,structureFactor');
  expect(rows.at(-1)).toMatch(/^0\.6,31,1000,/);
  const energies = rows.filter((row) => row.startsWith('0.3,')).map((row) => Number(row.split(',')[3]));
  expect(energies.reduce((sum, energy) => sum + energy) / (32 * 500)).toBeCloseTo(result.points[0].energy.mean, 10);
});

test('prints a table of all that a model and a schedule give', async () => {
  const { stdout } = await montegpu(`${COMMAND} --model ising:field=0.1 --update metropolis:repeat=2+tempering`);
  expect(stdout).toMatch(/^ *0\.3 +-0\.\d+ ± 0\.00\d+ /m);
  expect(stdout).toMatch(/energy +m +\|m\|[^]*corr\. length[^]*exchange rate[^]*tau\(E\)/);
  expect(
    Math.max(
      ...stdout
        .split('\n')
        .slice(3)
        .map(({ length }) => length),
    ),
  ).toBeLessThanOrEqual(100);
});

test('a killed run goes on from its checkpoint to the same results', async () => {
  const file = join(scratchFolder(), 'run.bin');
  const command = `${COMMAND} --sweeps 6000 --checkpoint ${file}`;
  const child = spawn(process.execPath, [main, ...command.split(' ')], { stdio: 'ignore' });
  const closed = once(child, 'close');
  await vi.waitUntil(() => existsSync(file), { timeout: 120_000, interval: 5 });
  child.kill('SIGKILL');
  await closed;
  expect(await montegpuJson(command)).toEqual(await montegpuJson(`${COMMAND} --sweeps 6000`));

  const saved = readFileSync(file);
  const other = await montegpu(`${command} --beta 0.3,0.5`);
  expect(other).toMatchObject({ status: 2, stderr: expect.stringMatching(/another run: its beta is \[0.3, 0.6\]/) });
  expect(readFileSync(file).equals(saved)).toBe(true);
});

test.each(['SIGINT', 'SIGTERM'])('at %s a run is saved, says so, and leaves no half-written file', async (name) => {
  const cwd = scratchFolder();
  const command = `${COMMAND} --sweeps 1e7 --measure-every 1000 --checkpoint run.bin --series all.csv`;
  const child = spawn(process.execPath, [main, ...command.split(' ')], { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
  const [closed, said] = [once(child, 'close'), text(child.stderr)];
  const sweepsSaved = () => unpack({ kind: 'run', version: 2 }, readFileSync(join(cwd, 'run.bin'))).fields.done;
  await vi.waitUntil(() => existsSync(join(cwd, 'run.bin')), { timeout: 120_000, interval: 5 });
  const first = sweepsSaved();
  await sleep(300);
  child.kill(name);
  expect(await closed).toEqual([null, name]);
  expect(await said).toMatch(RegExp(`run.bin saved at \\d+%\nstopped by ${name}; the same command resumes\n$`));
  expect(sweepsSaved()).toBeGreaterThan(first);
  expect(readdirSync(cwd)).toEqual(['run.bin']);
});

test('a file that is no checkpoint is left alone', async () => {
  const file = join(scratchFolder(), 'notes.txt');
  writeFileSync(file, 'the only copy of my notes');
  expect(await montegpu(`${COMMAND} --checkpoint ${file}`)).toMatchObject({ status: 2, stdout: '' });
  expect(readFileSync(file, 'utf8')).toBe('the only copy of my notes');
});

test.each([
  ['--size 8by8', /"8by8"/],
  ['--beta hot', /"hot"/],
  ['--model xyz', /model must be one of/],
  ['--update over-relaxation', /needs xy or heisenberg/],
  ['--sweeps 1e9 --measure-every 1e6 --series /no/such/folder/series.csv', /a file that can be written/],
])('refuses %s', async (words, message) => {
  expect(await montegpu(`${COMMAND} ${words}`)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('temperatures label the table, and a list of results gets a table of its own', async () => {
  const line = 'simulate --model ising --size 8 --boundary open --temperature 1.9,3 --correlation 2 --replicas 32';
  const { status, stdout, stderr } = await montegpu(`${line} --sweeps 500 --seed 1`);
  expect(status, stderr).toBe(0);
  const [, ...cells] = /^distance +T 1.9 +T 3\n.*\n.*\n +2 +(\S+) ± (\S+) +(\S+) ± (\S+)$/m.exec(stdout).map(Number);
  for (const [i, temperature] of [1.9, 3].entries())
    expectWithinErrors({ mean: cells[2 * i], error: cells[2 * i + 1] }, Math.tanh(1 / temperature) ** 2);
});
