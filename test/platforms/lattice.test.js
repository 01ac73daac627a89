// The local updates through Deno, whose WGSL compiler is Firefox's.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { open } from '../lattice/open.js';
import { root, run } from '../support/cli.js';

test.each([
  { model: 'ising:disorder=0.4,field=0.3', size: [8, 8, 8], beta: [0.3, 0.32], update: 'metropolis+tempering' },
  { model: 'potts:q=5', size: [70, 61], beta: 1, update: 'heat-bath' },
  { model: 'lattice-gas:activity=0.2', size: [9, 7], beta: 0.4, update: 'kawasaki+sequential+insert-delete' },
])('$update of $model gives the same energies', async (options) => {
  const script = `import { createLattice, parseModel } from '${pathToFileURL(join(root, 'dist/lattice/index.js'))}';
    const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    const options = { ...${JSON.stringify(options)}, model: parseModel('${options.model}'), seed: 1 };
    console.log(JSON.stringify([...(await (await createLattice(device, options)).record(4)).energy]));`;
  const words = ['eval', '--unstable-webgpu', '--no-config', script];
  const deno = await run(process.execPath, [join(root, 'node_modules/deno/bin.cjs'), ...words], {
    env: { DENO_NO_UPDATE_CHECK: '1' },
  });
  expect(deno.status, deno.stderr).toBe(0);
  expect(JSON.parse(deno.stdout)).toEqual([...(await (await open(options)).record(4)).energy]);
});
