import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { montegpu, montegpuJson, scratchFolder } from '../support/cli.js';
import { expectWithinErrors } from '../support/statistics.js';

const linesOf = (file) => readFileSync(file, 'utf8').trimEnd().split('\n');

test('needs only a dimension and a length to give the exact size', async () => {
  const result = await montegpuJson('walk --dimension 2 --steps 10 --seed 1');
  expectWithinErrors(result.endToEndSquared, 26.24254);
  expect(result.endToEndSquared.error).toBeLessThan(0.05);
  expect(result).toMatchObject({ warnings: [], inputs: { update: 'pivot', steps: 10, seed: '1', replicas: 128 } });
});

test('prints a table, warns of the cap, and writes the series and the walks', async () => {
  const [series, walks] = ['series.csv', 'walks.csv'].map((name) => join(scratchFolder(), name));
  const { stdout, stderr } = await montegpu(
    'walk --dimension 3 --update bfacf --fugacity 0.3 --max-steps 20 --end -2,1,0 --replicas 2 --warmup 10 --sweeps 10000 ' +
      `--measure-every 2 --seed 1 --series ${series} --coordinates ${walks}`,
  );
  expect(stdout).toMatch(/to \(-2, 1, 0\) in 3D[^]*^steps +1\d\.\d+ ± /m);
  expect(stderr).toMatch(/warning: walks reached maxSteps, 20/);
  const [header, ...rows] = linesOf(series);
  expect(header).toBe('replica,sweep,endToEndSquared,gyrationSquared,steps,acceptance');
  expect(rows).toHaveLength(10_000);
  const [replica, sweep, , , length] = rows.at(-1).split(',');
  expect([replica, sweep]).toEqual(['1', '10000']);
  expect(linesOf(walks).slice(0, 2)).toEqual(['replica,site,x,y,z', '0,0,0,0,0']);
  expect(linesOf(walks).at(-1)).toBe(`1,${length},-2,1,0`);
});

test.each([
  ['--dimension 2', /steps must be an integer/],
  ['--dimension 2 --steps 5 --series a.csv --coordinates missing/b.csv', /a file that can be written/],
])('walk %s is refused, and leaves no file', async (flags, message) => {
  const cwd = scratchFolder();
  expect(await montegpu(`walk ${flags}`, { cwd })).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(readdirSync(cwd)).toEqual([]);
});
