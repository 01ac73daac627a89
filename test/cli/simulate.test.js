import { expect, test } from 'vitest';
import { montegpu, montegpuJson } from '../support/cli.js';
import { expectWithinErrors } from '../support/statistics.js';

const COMMAND = 'simulate --model ising --size 8x8 --beta 0.3,0.6 --replicas 32 --sweeps 1000 --seed 3';

test('prints the exact energy within its error, with the inputs', async () => {
  const result = await montegpuJson(`${COMMAND} --start cold`);
  expect(result.inputs).toMatchObject({ size: [8, 8], seed: '3', generator: 'philox', update: 'heat-bath' });
  expectWithinErrors(result.points[0].energy, -0.712467373);
  expectWithinErrors(result.points[1].energy, -1.90906743);
  expect((await montegpu(COMMAND)).stdout).toMatch(/^ *0\.3 +-0\.7\d+ ± 0\.00\d+ /m);
});

test.each([
  ['--size 8by8', /"8by8"/],
  ['--beta hot', /"hot"/],
  ['--model xyz', /model must be one of/],
])('refuses %s', async (words, message) => {
  expect(await montegpu(`${COMMAND} ${words}`)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
