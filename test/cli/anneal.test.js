import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { main, montegpu, montegpuJson, scratchFolder } from '../support/cli.js';

/** A ring of five, whose best cut leaves out the lightest edge. */
function ringFile(text = '1 2 5\n2 3 4\n3 4 3\n4 5 2\n5 1 1\n') {
  const path = join(scratchFolder(), 'ring.txt');
  writeFileSync(path, text);
  return path;
}

test('anneal prints the formula, the best state and how the file was read', async () => {
  const { stdout, stderr } = await montegpu(`anneal ${ringFile()} --problem max-cut --sweeps 50 --seed 1`);
  expect(stdout).toMatch(/maximise Σ w \[xᵢ ≠ xⱼ\].*Best value found: 14, .*\n1 0 1 0 1\n$/s);
  expect(stderr).toMatch(/note: .*numbered from 1.*--graph-base.*best 14 after/s);
  const { best } = await montegpuJson(`anneal ${ringFile()} --problem ising --target -15 --graph-base 0`);
  expect([best.value, best.state.length]).toEqual([-15, 6]);
});

test('anneal names the bad line of a file', async () => {
  const { status, stderr } = await montegpu(`anneal ${ringFile('1 2 1\n2 3 x\n')} --problem qubo`);
  expect([status > 0, stderr]).toEqual([true, expect.stringMatching(/ring.txt, line 2: the weight/)]);
});

test('anneal gives the best so far at Ctrl-C', async () => {
  const child = spawn(process.execPath, [main, 'anneal', ringFile(), '--problem=max-cut', '--seconds=200', '--json']);
  let stdout = '';
  child.stdout.on('data', (data) => (stdout += data));
  child.stderr.on('data', (data) => /best 14/.test(data) && child.kill('SIGINT'));
  const [status] = await once(child, 'close');
  expect([status, JSON.parse(stdout)]).toMatchObject([130, { endedBy: 'stop', best: { value: 14 } }]);
});
