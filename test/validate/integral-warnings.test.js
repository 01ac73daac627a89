// On sound problems, at most one run in twenty of `integrate` and of nested sampling warns, and the error bars cover the truth.
import { expect, test } from 'vitest';
import { xoshiro128 } from '../../src/index.ts';
import { integrate, sampleMean } from '../../src/integrate/index.ts';
import { sampleNested, sampleNestedParticles } from '../../src/nested/index.ts';
import { ASIAN, cube, EXPONENTIAL, INFINITE_CASES, METHOD_CASES } from '../integrate/cases.js';
import { GENZ, genzProblem } from '../integrate/genz.js';
import { GAUSSIAN, GAUSSIAN_LOG_Z } from '../nested/references.js';
import { device } from '../support/device.js';
import { SIGMAS, sigmasOff } from '../support/statistics.js';

/** `estimate` gives the mean, the error and the warnings for a seed. */
async function expectQuietAndCovered(what, runs, truth, estimate) {
  const results = [];
  for (let run = 0; run < runs; run++) results.push(await estimate(`${what} ${run}`));
  const share = (holds) => results.filter(holds).length / runs;
  const warned = share(({ warnings }) => warnings.length > 0);
  const [one, two] = [1, 2].map((bars) => share((result) => sigmasOff(result, truth) < bars));
  const [warns, first, second] = [warned, one, two].map((value) => `${(100 * value).toFixed(1)}%`);
  console.log(`${what}: ${warns} of ${runs} runs warn; ${first} lie within one error and ${second} within two`);
  expect(warned, results.flatMap(({ warnings }) => warnings)[0]).toBeLessThanOrEqual(0.05);
  expect(Math.abs(one - 0.68)).toBeLessThan(SIGMAS * Math.sqrt((0.68 * 0.32) / runs));
  expect(0.95 - two).toBeLessThan(SIGMAS * Math.sqrt((0.95 * 0.05) / runs));
}

/** Integrands between 0 and 1 on a unit cube. Importance sampling draws each axis with the density (2 − x) / 1.5. */
const SHAPES = [
  ['an edge', 'f32(dot(x, x) < 1.0)', Math.PI / 4],
  ['a peak', 'exp(-100.0 * dot(x - 0.45, x - 0.45))', Math.PI / 100],
  ['a steep face', '-log(x.x) / 22.0', 1 / 22],
];
const FALLING = `fn propose(rng: ptr<function, Rng>) -> vec2f { return 2.0 - sqrt(4.0 - 3.0 * rng_uniform4(rng).xy); }
  fn density(x: vec2f) -> f32 { return (2.0 - x.x) * (2.0 - x.y) / 2.25; }`;

const INTEGRALS = [...METHOD_CASES, { ...EXPONENTIAL, method: 'vegas' }].flatMap((smooth) => [
  { ...smooth, shape: 'a smooth function' },
  ...SHAPES.map(([shape, body, truth]) => {
    const code = `fn integrand(x: vec2f) -> f32 { return ${body}; } ${smooth.method === 'importance' ? FALLING : ''}`;
    return { method: smooth.method, shape, code, box: cube(2), truth };
  }),
]);

test.each(INTEGRALS)('$method, on $shape', ({ shape, truth, ...problem }) =>
  // The counts run from 2^12 to 2^17, since the tail is judged from more values as they grow.
  expectQuietAndCovered(`${problem.method}, ${shape}`, 240, truth, (seed) =>
    integrate(device, { ...problem, count: 2 ** (12 + (Number(/\d+$/.exec(seed)) % 6)), seed }),
  ),
);

const GENZ_CASES = Object.keys(GENZ).flatMap((family) => [2, 5, 10].map((dimensions) => ({ family, dimensions })));

test.each(GENZ_CASES)("vegas, on Genz's $family family in $dimensions dimensions", ({ family, dimensions }) =>
  // Every run has another member of the family, so each estimate is taken from its own truth.
  expectQuietAndCovered(`vegas, ${family}, ${dimensions}-D`, 200, 0, async (seed) => {
    const { truth, ...problem } = genzProblem(family, dimensions, seed);
    const count = 2 ** (15 + (Number(/\d+$/.exec(seed)) % 4));
    const result = await integrate(device, { ...problem, method: 'vegas', count });
    return { ...result, mean: result.mean - truth };
  }),
);

test.each(INFINITE_CASES)('$method, on a ratio over an infinite box (%#)', (problem) =>
  expectQuietAndCovered(`${problem.method}, a ratio`, 200, 0.5, async (seed) => {
    const { ratios, warnings } = await integrate(device, { ...problem, count: 2 ** 16, seed });
    return { ...ratios['moment/mass'], warnings };
  }),
);

test.each([
  ['plain', 'stepwise'],
  ['quasi-random', 'stepwise'],
  ['quasi-random', 'bridged'],
])('%s, on the Asian call, %s', (method, path) =>
  expectQuietAndCovered(`${method}, the Asian call, ${path}`, 200, ASIAN.truth, (seed) =>
    sampleMean(device, { code: ASIAN[path], method, count: 2 ** 14, seed }),
  ),
);

const nested = { generator: xoshiro128(), pool: 256, removals: 112 };
const evidence = ({ points, warnings }) => ({ ...points[0].logPartition, warnings });

test.each([
  ['a Gaussian', GAUSSIAN, GAUSSIAN_LOG_Z],
  [
    'a maximum on a wall',
    { code: 'fn energy(x: vec2f) -> f32 { return 30 * (2 - x.x - x.y); }', box: cube(2) },
    -2 * Math.log(30),
  ],
  [
    'a mild singularity on a wall',
    { code: 'fn energy(x: f32) -> f32 { return 0.4 * log(1 - x); }', box: cube(1) },
    -Math.log(0.6),
  ],
])('nested sampling, on %s', (what, problem, truth) =>
  expectQuietAndCovered(`nested sampling, ${what}`, 100, truth, async (seed) =>
    evidence(await sampleNested(device, { ...problem, ...nested, seed })),
  ),
);

test('nested sampling, on an ideal gas', () => {
  const gas = { count: 4, pressure: 1, beta: 1, cutoff: 0, minHeight: 1, update: 'single-particle:steps=1,volume=8' };
  return expectQuietAndCovered('nested sampling, an ideal gas', 60, Math.log(24), async (seed) =>
    evidence(await sampleNestedParticles(device, { ...gas, ...nested, seed })),
  );
});
