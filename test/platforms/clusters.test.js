// The cluster kernels through Deno, whose WGSL compiler is Firefox's.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import * as lattices from '../../src/lattice/index.ts';
import { root, run } from '../support/cli.js';
import { device } from '../support/device.js';

/** Runs on both sides, so it may use nothing but its arguments. */
async function outcome(library, on, model) {
  const update = 'swendsen-wang:improved=true+wolff:growth=serial+wolff:growth=frontier';
  const options = { model: library.parseModel(model), size: [5, 6, 7], beta: 0.5, update, seed: 1 };
  const lattice = await library.createLattice(on, options);
  await lattice.step(1);
  return { spins: [...(await lattice.read())], labels: [...(await library.readClusters(lattice))] };
}

test.each(['potts:field=0.1', 'heisenberg'])('%s takes the same steps', async (model) => {
  const script = `const library = await import('${pathToFileURL(join(root, 'dist/lattice/index.js'))}');
    const on = await (await navigator.gpu.requestAdapter()).requestDevice();
    console.log(JSON.stringify(await (${outcome})(library, on, '${model}')));`;
  const deno = [join(root, 'node_modules/deno/bin.cjs'), 'eval', '--unstable-webgpu', '--no-config', script];
  const finished = await run(process.execPath, deno, { env: { DENO_NO_UPDATE_CHECK: '1' } });
  expect(finished.status, finished.stderr).toBe(0);
  const { spins, labels } = await outcome(lattices, device, model);
  // Rounding could change a bond between vectors, but has about one chance in 10^4 to do so in a sweep of this size.
  expect(JSON.parse(finished.stdout)).toEqual({ spins: spins.map((spin) => expect.closeTo(spin, 4)), labels });
});
