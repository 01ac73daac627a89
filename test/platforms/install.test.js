// The package as a user gets it, outside the checkout.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { root, scratchFolder } from '../support/cli.js';
import { copyCheckout, packInto, projectWith, succeed } from '../support/package.js';
import { expectWithinErrors } from '../support/statistics.js';

const SCRIPT = `import { createRng, ranlux, uniform } from 'montegpu';
import { ising, simulate } from 'montegpu/lattice';
import { openDevice } from 'montegpu/node';

const device: GPUDevice = await openDevice();
const rng = await createRng(device, { generator: ranlux({ level: 4 }), classicSeed: 1, streams: 1 });
const values: Float32Array = await rng.sample(uniform(), 10);
const { points } = await simulate(device, { model: ising(), size: [4, 4], beta: 0.3, replicas: 64, sweeps: 500, seed: 1 });
// @ts-expect-error The types are real ones, not any.
console.log(JSON.stringify({ first: values[0], energy: points[0].energy, none: points[0].nothing }));
`;

async function gitUrl(folder) {
  const source = await copyCheckout(join(folder, 'source'));
  await succeed(source, 'git', 'init');
  await succeed(source, 'git', 'add', '.');
  await succeed(
    source,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--message',
    'Copy',
  );
  return `git+${pathToFileURL(source)}`;
}

test.each([
  ['npm pack', packInto],
  ['a git URL', gitUrl],
])('installed from %s, it runs the command and a typed script', { timeout: 900_000 }, async (_, make) => {
  const folder = scratchFolder();
  const project = await projectWith(join(folder, 'project'), await make(folder));

  const words = 'simulate --model ising --size 8x8 --beta 0.3 --replicas 16 --sweeps 1000 --seed 1 --json'.split(' ');
  expectWithinErrors(
    JSON.parse(await succeed(project, 'npx', '--no', 'montegpu', ...words)).points[0].energy,
    -0.712467373,
  );

  writeFileSync(join(project, 'script.ts'), SCRIPT);
  await succeed(
    project,
    process.execPath,
    join(root, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    'script.ts',
  );
  const { first, energy } = JSON.parse(await succeed(project, process.execPath, 'script.js'));
  expect(first).toBeCloseTo(0.9458949, 7);
  expectWithinErrors(energy, -0.844054074);
});
