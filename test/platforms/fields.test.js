// Fields and multigrid through Deno, whose WGSL compiler is Firefox's.
import { expect, test } from 'vitest';
import { open } from '../lattice/open.js';
import { inDeno } from '../support/deno.js';

test.each([
  { model: 'gaussian:field=0.1', size: [128, 64], update: 'multigrid' },
  {
    model: 'phi4:mass2=-1,lambda=0.3',
    size: [4, 8],
    update: 'metropolis+over-relaxation+multigrid+wolff+swendsen-wang',
  },
  { model: 'xy:field=0.1', size: [8, 4], update: 'multigrid' },
])('$update of $model gives the same energies, but for rounding', async (given) => {
  const options = { ...given, beta: 1, seed: 1 };
  const energies = await inDeno(
    'lattice/index.js',
    `const options = { ...${JSON.stringify(options)}, model: library.parseModel('${options.model}') };
    return [...(await (await library.createLattice(device, options)).record(2)).energy];`,
  );
  const { energy } = await (await open(options)).record(2);
  energy.forEach((value, i) => expect(energies[i]).toBeCloseTo(value, 3));
});
