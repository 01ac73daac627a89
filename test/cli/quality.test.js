import { expect, it } from 'vitest';
import { montegpu, montegpuJson } from '../support/cli.js';

it('prints one document, with the spectral test of a congruential generator', async () => {
  const report = await montegpuJson(
    'quality --generator ggl --seed 7 --count 2^20 --streams 64 --tests birthday-spacings',
  );
  expect(report).toMatchObject({
    verdict: 'fail',
    inputs: { generator: 'ggl', seed: '7', count: 2 ** 20, streams: 64, tests: ['birthday-spacings'] },
    results: [{ direction: 'along', expected: 2, verdict: 'fail' }, { direction: 'across' }],
    spectral: { merit: expect.closeTo(0.3375, 4) },
  });
});

it('prints a table and a verdict', async () => {
  const { status, stdout, stderr } = await montegpu(
    'quality --generator randu --seed 7 --count 2^18 --streams 1 --tests birthday-spacings,block-sums',
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/^birthday-spacings +along one stream +\d+ +2 +\d\.\de-\d\d+ +FAIL$/m);
  expect(stdout).toMatch(/^block-sums +along one stream .* 0\.\d{3} +pass$/m);
  expect(stdout).toMatch(/^ +3 +9\.21e-2 +0\.0119$/m);
  expect(stdout).toContain('Verdict: fail. Of 2 tests, 1 failed and 0 were suspect.');
});

it.each([
  ['--tests gaps,poker', /each value of --tests must be one of histogram/],
  ['--count 1e6', /count must be a power of two/],
  ['--generator dice', /generator must be one of/],
])('refuses %s', async (flags, message) => {
  expect(await montegpu(`quality ${flags}`)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
