// Classic seeds against the real GSL, C++ library and Random123.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { native, parseGenerator } from '../../src/index.ts';
import { root, run } from '../support/cli.js';
import { expectSame, openRng } from '../support/device.js';

const program = join(root, '.cache/references');

beforeAll(async () => {
  mkdirSync(join(root, '.cache'), { recursive: true });
  const { status, stderr } = await run('g++', [
    '-std=c++17',
    join(root, 'test/platforms/references.cpp'),
    '-o',
    program,
    '-lgsl',
  ]);
  expect(status, stderr).toBe(0);
});

test.each([
  ['philox', 'r123-philox'],
  ['ggl', 'gsl-minstd'],
  ['ggl', 'std-minstd_rand0'],
  ['ranmar', 'gsl-ranmar'],
  ['ranlux:level=3', 'gsl-ranlux'],
  ['ranlux:level=4', 'gsl-ranlux389'],
  ['ranlux24', 'std-ranlux24'],
  ['ranlux24:p=24,keep=24', 'std-ranlux24_base'],
  ['r250', 'gsl-r250'],
  ['randu', 'gsl-randu'],
  ['drand48', 'gsl-rand48'],
  ['threefry', 'r123-threefry'],
  ['mt19937-64', 'std-mt19937_64'],
  ['mt19937', 'gsl-mt19937'],
  ['mt19937', 'std-mt19937'],
])('%s equals %s', async (name, reference) => {
  for (const classicSeed of [1, 54_217_137, 900_000_001]) {
    const expected = (await run(program, [reference, classicSeed, 4096])).stdout.trim().split('\n').map(Number);
    const rng = await openRng({ generator: parseGenerator(name), classicSeed, streams: 1 });
    expectSame(await rng.sample(native(), 4096), expected);
  }
});
