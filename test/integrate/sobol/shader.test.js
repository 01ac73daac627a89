// Sobol' points, the normal quantile and the Brownian bridge in a user's shader.
import { expect, test } from 'vitest';
import { compile } from '../../../src/gpu/kernel.ts';
import { submit } from '../../../src/gpu/dispatch.ts';
import { linkShader, readBuffer } from '../../../src/index.ts';
import { createSobol } from '../../../src/integrate/index.ts';
import { normalCdf } from '../../distributions/references.js';
import { device, expectSame, newBuffer } from '../../support/device.js';
import { failure } from '../../support/errors.js';
import { bridging, run, shaderOf, TABLE } from './kernels.js';

const drawing = shaderOf(
  `${TABLE} @group(0) @binding(2) var<uniform> job: vec3u;`,
  `var point = rng_sobol_point(job.x + i, job.y);
  for (var axis = 0u; axis < job.z; axis++) { out[i * job.z + axis] = rng_sobol_uniform(&point); }`,
);
const draw = (sobol, first, replicate, axes) =>
  run(drawing, 16, 16 * axes, { rng_sobol_table: sobol.table, job: Uint32Array.of(first, replicate, axes) });

test.each([
  [{ scramble: false }, 0, 0],
  [{ seed: 1, replicates: 3 }, 0xfedcbaf8, 2],
])("a shader draws the host's points with %o", async (options, first, replicate) => {
  const sobol = await createSobol({ dimension: 1100, ...options });
  expectSame(await draw(sobol, first, replicate, 1100), sobol.points(16, { first, replicate }));
});

test('an axis or a replicate that the table lacks is an error', async () => {
  const sobol = await createSobol({ dimension: 3, seed: 1, replicates: 2 });
  await expect(draw(sobol, 0, 0, 4)).rejects.toThrow(failure('bad-input', /outside its range/));
  await expect(draw(sobol, 0, 2, 1)).rejects.toThrow(failure('bad-input', /outside its range/));
});

test('unchecked coordinates need no streams', async () => {
  const sobol = await createSobol({ dimension: 8, seed: 2 });
  const body = 'out[i] = rng_to_open_uniform(rng_sobol_unchecked(rng_sobol_point(77u, 0u), i));';
  const kernel = compile(device, { name: 'own', code: linkShader(shaderOf(TABLE, body)) });
  const out = newBuffer(32);
  await submit(device, [{ kernel, workgroups: [1], resources: { out, rng_sobol_table: sobol.table } }]);
  expectSame(new Float32Array(await readBuffer(device, out)), sobol.points(1, { first: 77 }));
});

test('the normal quantile inverts the distribution function in both tails, and is finite at the ends', async () => {
  const inner = [1e-37, 1e-20, 2 ** -24, 1e-3, 0.0017, 0.1, 0.4999, 0.5, 0.75, 0.975, 0.9999, 1 - 2 ** -24];
  const given = Float32Array.of(...inner, 0, 1);
  const words = Uint32Array.of(0, 1000, 2 ** 31, 3e9, 2 ** 32 - 1);
  const code = shaderOf(
    '@group(0) @binding(1) var<storage> given: array<f32>; @group(0) @binding(2) var<storage> words: array<u32>;',
    'out[i] = rng_standard_normal_quantile(given[min(i, 13u)]); out[16u + i] = rng_to_normal(words[min(i, 4u)]);',
  );
  const found = await run(code, 16, 32, { given, words });
  const cases = [
    ...inner.map((_, i) => [given[i], found[i]]),
    ...Array.from(words, (word, i) => [(word + 0.5) / 2 ** 32, found[16 + i]]),
  ];
  for (const [u, z] of cases) {
    const miss = u < 0.5 ? normalCdf(z, 0, 1) - u : normalCdf(-z, 0, 1) - (1 - u);
    const density = Math.exp(-(z ** 2) / 2) / Math.sqrt(2 * Math.PI);
    expect(Math.abs(miss) / density, `at ${u}`).toBeLessThan(1e-6 * Math.max(Math.abs(z), 0.1));
  }
  expect([found[12], found[13]].map((z) => z.toFixed(2))).toEqual(['-12.95', '12.95']);
});

// The path is linear in the normals, so paths from unit vectors give its covariance exactly.
test.each([1, 7, 64, 65])('a bridge of %i steps has the covariance of Brownian motion', async (steps) => {
  const dates = steps + 1;
  const code = shaderOf(
    '',
    `var path: array<f32, ${dates}>;
    ${bridging(steps, '9.0')}
    ${bridging(steps, 'f32(k == i)')}
    for (var t = 0u; t < ${dates}u; t++) { out[i * ${dates}u + t] = path[t]; }`,
  );
  const paths = await run(code, steps, (steps + 8) * dates);
  let worst = 0;
  for (let s = 0; s < dates; s++) {
    // The first normal alone gives the straight line to the end.
    worst = Math.max(worst, Math.abs(paths[s] - s / steps));
    for (let t = s; t < dates; t++) {
      let covariance = 0;
      for (let k = 0; k < steps; k++) covariance += paths[k * dates + s] * paths[k * dates + t];
      worst = Math.max(worst, Math.abs(covariance - s / steps));
    }
  }
  expect(worst).toBeLessThan(1e-6);
});
