import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bits, createCpuRng, ranlux, uniform, uniform64 } from '../../src/index.ts';
import { main, montegpu, scratchFolder } from '../support/cli.js';

const numbers = ({ stdout }) => stdout.trimEnd().split('\n').map(Number);

test.each(['', '--cpu'])('prints a reference sequence, and nothing else %s', async (where) => {
  const result = await montegpu(
    `sample --generator mt19937 --classic-seed 5489 --streams 1 --skip 2^128 --count 3 ${where}`,
  );
  expect(result).toMatchObject({ status: 0, stdout: '1297186950\n2930575927\n3015810866\n', stderr: '' });
});

test('gives what the library gives, exactly', async () => {
  const text = await montegpu(
    'sample --generator ranlux:level=4 --seed 42 --stream 9 --dist uniform:low=-1,high=1 --count 1e3',
  );
  const twin = createCpuRng({ generator: ranlux({ level: 4 }), seed: 42, firstStream: 9 });
  expect(numbers(text)).toEqual([...twin.sample(uniform({ low: -1, high: 1 }), 1000)]);
  const raw = await montegpu('sample --seed word --dist bits --format raw --count 300001');
  expect(raw.bytes.equals(Buffer.from(createCpuRng({ seed: 'word' }).sample(bits(), 300_001).buffer))).toBe(true);
  expect(await montegpu('sample --seed 1 --count 0')).toMatchObject({ status: 0, stdout: '' });
});

test('tells the seed that it drew', async () => {
  const first = await montegpu('sample --cpu --count 4');
  expect(numbers(await montegpu(`sample --cpu --count 4 --seed ${/^seed: (\d+)$/m.exec(first.stderr)[1]}`))).toEqual(
    numbers(first),
  );
});

test('writes a .npy file', async () => {
  const file = join(scratchFolder(), 'u.npy');
  expect(await montegpu(`sample --seed 1 --dist uniform64 --count 5 --format npy --out ${file}`)).toMatchObject({
    status: 0,
    stdout: '',
  });
  const bytes = readFileSync(file);
  const start = 10 + bytes.readUInt16LE(8);
  expect(start % 64).toBe(0);
  expect(bytes.toString('latin1', 0, start)).toMatch(
    /^.NUMPY.{4}\{'descr': '<f8', 'fortran_order': False, 'shape': \(5,\), \} *\n$/s,
  );
  expect(bytes.subarray(start)).toEqual(Buffer.from(createCpuRng({ seed: 1 }).sample(uniform64(), 5).buffer));
});

test('leaves an earlier file as it was when it fails', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'kept'), 'earlier');
  const result = await montegpu(
    `sample --generator ggl --seed 1 --streams 2 --spacing 200000 --count inf --out ${join(folder, 'kept')}`,
  );
  expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(/overlap/) });
  expect([readdirSync(folder), readFileSync(join(folder, 'kept'), 'utf8')]).toEqual([['kept'], 'earlier']);
});

test.each([[[]], [['--cpu']]])('ends quietly when the pipe closes %s', async (more) => {
  const child = spawn(process.execPath, [main, 'sample', '--seed', '1', '--format', 'raw', '--count', 'inf', ...more]);
  let stderr = '';
  child.stderr.on('data', (data) => (stderr += data));
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect([...(await once(child, 'close')), stderr]).toEqual([0, null, '']);
});

test.each([
  ['', /--count/],
  ['--count -1', /--count must be a whole number.*"-1"/],
  ['--count 1.5', /"1.5"/],
  ['--count 1 --seed 1.5', /--seed must be an integer/],
  ['--count 1 --seed NaN', /--seed must be an integer/],
  ['--count 1 --seed 1 --classic-seed 1', /cannot be used with/],
  ['--count 1 --generator randomest', /one of philox, .*"randomest"/],
  ['--count 1 --generator ggl --classic-seed 0', /1 to 2147483646; got 0/],
  ['--count 3e9 --generator ggl', /streams would overlap/],
  ['--count inf --format npy', /finite/],
  ['--count 1 --format csv', /text, raw, npy/],
  ['--count 1 --cpu --out /no/such/folder/file', /ENOENT/],
])('refuses %j', async (words, message) => {
  expect(await montegpu(`sample ${words}`)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
