// The commands that run a WGSL file, against exact results.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseNpy } from '../../src/node/npy.ts';
import { writeFiles } from '../jobs/support.js';
import { montegpu, montegpuJson, scratchFolder } from '../support/cli.js';
import { expectWithinErrors } from '../support/statistics.js';

const FILES = {
  'moments.wgsl': `const width = 1.0;
    fn integrand(x: f32) -> vec2f { return vec2f(1, x * x) * exp(-x * x / (2 * width * width)); }`,
  // The posterior of the rate is a gamma law with the shape 1 + 12 and the rate 4; the shift is a standard normal.
  'rate.wgsl': `struct Point { rate: f32, shift: f32 }
    @group(0) @binding(0) var<storage> counts: array<u32>;
    fn log_density(p: Point) -> f32 {
      var sum = -p.shift * p.shift / 2;
      for (var i = 0u; i < arrayLength(&counts); i++) { sum += f32(counts[i]) * log(p.rate) - p.rate; }
      return sum;
    }`,
  'days.csv': 'day,counts\nMon,2\nTue,5\nWed,1\nThu,4\n',
};

function folderOf() {
  const cwd = scratchFolder();
  writeFiles(cwd, FILES);
  return cwd;
}

test('integrate takes an infinite range, constants and ratios', async () => {
  const line = 'integrate moments.wgsl --box 0: --constants width=2 --integrands mass,second --ratios second/mass';
  const { integrals, ratios } = await montegpuJson(`${line} --count 2^15 --seed 1`, { cwd: folderOf() });
  expectWithinErrors(integrals.mass, Math.sqrt(2 * Math.PI));
  expectWithinErrors(ratios['second/mass'], 4);
  expect(integrals.mass.error).toBeLessThan(0.05);
});

test('posterior reads a column, names the axes after a struct, and writes draws by chain, draw and observable', async () => {
  const cwd = folderOf();
  const line = 'posterior rate.wgsl --data days.csv --bounds 0:,: --replicas 64 --warmup 200 --sweeps 400 --seed 1';
  const { status, stdout, stderr } = await montegpu(`${line} --draws 10 --out draws.npy`, { cwd });
  expect(status, stderr).toBe(0);
  const [mean, error, sd] = /^rate +(\S+) ± (\S+) +(\S+)/m.exec(stdout).slice(1).map(Number);
  expectWithinErrors({ mean, error }, 13 / 4);
  expect(sd).toBeCloseTo(Math.sqrt(13) / 4, 1);
  const { shape, fields } = parseNpy(readFileSync(join(cwd, 'draws.npy')), 'draws.npy');
  expect(shape).toEqual([64, 10, 2]);
  const meanOf = (column) =>
    Array.from({ length: 640 }, (_, i) => fields[0].at(2 * i + column) / 640).reduce((a, b) => a + b);
  expectWithinErrors({ mean: meanOf(0), error: Math.sqrt(13 / 16 / 640) }, 13 / 4);
  expectWithinErrors({ mean: meanOf(1), error: Math.sqrt(1 / 640) }, 0);
});
