// The local updates through Deno, whose WGSL compiler is Firefox's.
import { expect, test } from 'vitest';
import { open } from '../lattice/open.js';
import { inDeno } from '../support/deno.js';

test.each([
  { model: 'ising:disorder=0.4,field=0.3', size: [8, 8, 8], beta: [0.3, 0.32], update: 'metropolis+tempering' },
  { model: 'potts:q=5', size: [70, 61], beta: 1, update: 'heat-bath' },
  { model: 'lattice-gas:activity=0.2', size: [9, 7], beta: 0.4, update: 'kawasaki+sequential+insert-delete' },
])('$update of $model gives the same energies', async (options) => {
  const energies = await inDeno(
    'lattice/index.js',
    `const options = { ...${JSON.stringify(options)}, model: library.parseModel('${options.model}'), seed: 1 };
    return [...(await (await library.createLattice(device, options)).record(4)).energy];`,
  );
  expect(energies).toEqual([...(await (await open(options)).record(4)).energy]);
});
