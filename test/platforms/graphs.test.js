// The kernels of the graph engine through Deno, whose WGSL compiler is Firefox's.
import { expect, test } from 'vitest';
import * as lattices from '../../src/lattice/index.ts';
import { inDeno } from '../support/deno.js';
import { device } from '../support/device.js';

/** Runs on both sides, so it may use nothing but its arguments. */
async function outcome(library, on, { model, ...options }) {
  const lattice = await library.createLattice(on, {
    model: library.parseModel(model),
    beta: [0.5, 0.6],
    seed: 1,
    ...options,
  });
  return Object.values(await lattice.record(1)).flatMap((values) => [...values]);
}

const leaves = Array.from({ length: 300 }, (_, leaf) => leaf + 1);
const star = { from: leaves.map(() => 0), to: leaves, weights: leaves.map((leaf) => Math.sin(leaf)) };
const code = `fn pair_energy(a: vec3f, b: vec3f) -> f32 { return cross(a, b).z; }
  fn along(site: LatticeSite) -> f32 { return lattice_neighbour(site, 0u).spin.x; }`;

test.each([
  { model: 'ising:disorder=0.5', size: [4, 4, 4], samples: 64, overlap: true, update: 'metropolis+tempering' },
  { model: 'ising', lattice: 'triangular', size: [6, 12], sublattices: true, correlation: 2, waveVectors: [[0.5, 0]] },
  { model: 'ising', graph: star, replicas: 6, update: 'metropolis+houdayer+swendsen-wang' },
  { model: 'clock:q=5', graph: star, update: 'heat-bath+metropolis+wolff' },
  {
    model: 'n-vector',
    lattice: 'kagome',
    size: [3, 3],
    helicity: true,
    update: 'heat-bath+metropolis+over-relaxation+wolff',
  },
  { model: 'vector', size: [5], code },
  { model: 'phi4:mass2=1,lambda=1', size: [5], boundary: 'open' },
])('$model under $update takes the same steps', async (options) => {
  const found = await inDeno('lattice/index.js', `return (${outcome})(library, device, ${JSON.stringify(options)});`);
  expect(found).toEqual((await outcome(lattices, device, options)).map((value) => expect.closeTo(value, 3)));
});
