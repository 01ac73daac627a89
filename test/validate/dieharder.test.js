// Debian's dieharder reads the command line's raw output from a pipe, as docs/quality.md shows.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { main, run } from '../support/cli.js';
import { expectPlausible } from '../support/statistics.js';

/** By number: those of dieharder's reliable tests that take seconds, at their own default sizes. */
const SUBSET = {
  0: 'diehard_birthdays',
  3: 'diehard_rank_6x8',
  4: 'diehard_bitstream',
  8: 'diehard_count_1s_str',
  10: 'diehard_parking_lot',
  12: 'diehard_3dsphere',
  15: 'diehard_runs',
  100: 'sts_monobit',
  204: 'rgb_kstest_test',
  206: 'dab_dct',
};
const RECOMMENDED = ['philox', 'xoshiro128', 'threefry', 'mrg32k3a', 'ranlux:level=4'];

/** The p-values of one test. Each test reads from a seed of its own, so that their results are independent. */
async function dieharder(number, generator, streams) {
  const line = `sample --generator ${generator} --seed ${number} --streams ${streams} --dist bits --format raw --count inf`;
  const source = spawn(process.execPath, [main, ...line.split(' ')], { stdio: ['ignore', 'pipe', 'pipe'] });
  const ended = Promise.all([once(source, 'exit'), text(source.stderr)]);
  const reading = run('dieharder', ['-g', '200', '-d', number], { stdio: [source.stdout, 'pipe', 'pipe'] });
  // dieharder is now the only reader, so that its end closes the pipe.
  source.stdout.destroy();
  const { status, stdout, stderr } = await reading;
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const [[sourceStatus], complaints] = await ended;
  expect({ sourceStatus, complaints }).toEqual({ sourceStatus: 0, complaints: '' });

  const rows = stdout.split('\n').map((row) => row.split('|').map((cell) => cell.trim()));
  const values = rows.filter(([name]) => name === SUBSET[number]).map((cells) => Number(cells[4]));
  expect(values.length, stdout).toBeGreaterThan(0);
  return values;
}

describe.each(RECOMMENDED)('%s', (generator) => {
  it.each([1, 1024])('passes with %i streams', async (streams) => {
    for (const [number, name] of Object.entries(SUBSET)) {
      for (const p of await dieharder(number, generator, streams)) expectPlausible(p, name);
    }
  });
});

it.each(['4', '8'])('fails RANDU in test %s', async (number) => {
  expect(await dieharder(number, 'randu', 1)).toEqual([0]);
});
