// Every method of integration, and the exact samplers, through Deno: its WGSL compiler is Firefox's, and not Dawn's.
import { expect, test } from 'vitest';
import { createCpuRng, exactExponential, exactNormal } from '../../src/index.ts';
import { ASIAN, cube, INFINITE_CASES, METHOD_CASES } from '../integrate/cases.js';
import { inDeno } from '../support/deno.js';
import { expectWithinErrors } from '../support/statistics.js';

const forms = [
  { code: 'fn integrand(x: f32) -> f32 { return x; }', box: cube(1), truth: 0.5 },
  { code: 'fn integrand(x: array<f32, 5>) -> bool { return x[0] < x[4]; }', box: cube(5), truth: 0.5 },
  { code: 'fn integrand(x: RngPoint) -> f32 { return x[16]; }', box: cube(17), truth: 0.5 },
  {
    code: 'fn integrand(x: RngPoint) -> f32 { return x[69] * x[0]; }',
    box: cube(70),
    method: 'quasi-random',
    truth: 0.25,
  },
  // JSON has no infinite numbers.
  ...INFINITE_CASES.filter(({ method }) => /hit|importance|vegas/.test(method)).map((problem) => ({
    ...problem,
    box: problem.box.map((side) => side.map((end) => (Number.isFinite(end) ? end : String(end)))),
    truth: 2 * Math.sqrt(Math.PI),
  })),
];

test.each([...METHOD_CASES, ...forms])('integral %#', async ({ truth, ...problem }) => {
  const options = JSON.stringify({ ...problem, count: 2 ** 14, seed: 1 });
  expectWithinErrors(await inDeno('integrate/index.js', `return library.integrate(device, ${options});`), truth);
});

test.each(['plain', 'quasi-random'])('the Asian call by %s', async (method) => {
  const options = JSON.stringify({ code: ASIAN.bridged, method, count: 2 ** 14, seed: 1 });
  expectWithinErrors(await inDeno('integrate/index.js', `return library.sampleMean(device, ${options});`), ASIAN.truth);
});

test.each([exactNormal(), exactExponential()])('$name equals the CPU', async (law) => {
  const found = await inDeno(
    'index.js',
    `const rng = await library.createRng(device, { seed: 1 });
    return [...(await rng.sample(library.parseDistribution('${law.name}'), 2000))];`,
  );
  expect(found).toEqual([...createCpuRng({ seed: 1 }).sample(law, 2000)]);
});
