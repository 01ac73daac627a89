import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createCpuRng, parseGenerator, version } from '../../src/index.ts';
import { integrate } from '../../src/integrate/index.ts';
import { device, swiftShader } from '../support/device.js';
import { failure } from '../support/errors.js';
import { pinned } from '../support/fixtures.js';
import { expectWithinErrors } from '../support/statistics.js';
import { cube, EXPONENTIAL, METHOD_CASES } from './cases.js';

const line = (body, more) => ({
  code: `fn integrand(x: f32) -> f32 { return ${body}; }`,
  box: [[0, 1]],
  seed: 1,
  ...more,
});
const estimate = ({ mean, error, count }) => ({ mean, error, count });

describe.each(METHOD_CASES)('$method', ({ truth, ...problem }) => {
  test('finds the integral from exactly the count asked for, alike on two devices', async () => {
    const options = { ...problem, count: 100_006, seed: 1 };
    const [first, second] = [await integrate(device, options), await integrate(await swiftShader(), options)];
    expectWithinErrors(first, truth);
    expect(first).toMatchObject({ count: 100_006, warnings: [] });
    expect(Math.abs(first.mean - second.mean)).toBeLessThan(0.1 * first.error + 1e-6 * truth);
  });

  test('gives the same bits however the clock cuts the work, with running estimates on the way', async () => {
    const options = { ...problem, count: 50_002, streams: 64, seed: 2 };
    const seen = [];
    const { now } = performance;
    let clock = 0;
    performance.now = () => (clock += 400);
    const slow = await integrate(device, { ...options, onProgress: (progress) => seen.push(progress) }).finally(
      () => (performance.now = now),
    );
    expect(await integrate(device, options)).toEqual(slow);
    expect(seen.length).toBeGreaterThan(4);
    expect(seen.at(-1)).toEqual({ done: 50_002, total: 50_002, mean: slow.mean, error: slow.error });
    for (const progress of seen) expectWithinErrors(progress, truth);
    expect(seen[0].error).toBeGreaterThan(2 * slow.error);
  });

  test('stops at a target error', async () => {
    const targetError = (await integrate(device, { ...problem, count: 2 ** 18, seed: 3 })).error;
    const result = await integrate(device, { ...problem, targetError, streams: 1024, seed: 4 });
    expectWithinErrors(result, truth);
    expect(result.error).toBeLessThanOrEqual(targetError);
    expect(result.count).toBeGreaterThanOrEqual(2 ** 17);
    expect(result.count).toBeLessThanOrEqual(2 ** 19);
  });
});

test('plain points are the words of the streams, for any count, box and generator', async () => {
  const code = 'fn integrand(x: vec2f) -> f32 { return x.x - 2.0 * x.y; }';
  const generators = fc.constantFrom('philox', 'ranecu').map(parseGenerator);
  const property = fc.asyncProperty(
    fc.integer({ min: 128, max: 3000 }),
    fc.integer({ min: -9, max: 9 }),
    generators,
    async (count, low, generator) => {
      const streams = { generator, seed: count, streams: 64, firstStream: 5, skip: 3 };
      const cpu = createCpuRng(streams);
      let sum = 0;
      for (let i = 0; i < count; i++)
        sum += low + (3 * cpu.stream(i % 64).bits()) / 2 ** 32 - (2 * cpu.stream(i % 64).bits()) / 2 ** 32;
      const result = await integrate(device, {
        code,
        box: [
          [low, low + 3],
          [0, 1],
        ],
        count,
        ...streams,
      });
      expect(result.mean).toBeCloseTo((3 * sum) / count, 5);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 12 });
});

test.each(['plain', 'hit-or-miss', 'antithetic', 'stratified', 'quasi-random'])(
  'the points of %s never change',
  async (method) => {
    // Sums of eighths are exact, so no device rounds them differently.
    const code =
      'fn integrand(x: array<f32, 5>) -> f32 { return f32(x[0] < 0.3 && x[4] < 0.7) * floor(8.0 * x[2]) / 8.0; }';
    const { mean, error } = await integrate(device, { code, box: cube(5), method, count: 2 ** 13, seed: 1 });
    expect({ mean, error }).toEqual(await pinned(`integrate/${method}`, { mean, error }));
  },
);

test('the errors are those of theory', async () => {
  const count = 2 ** 18;
  const errorOf = async (method, body) => (await integrate(device, line(body, { method, count }))).error;
  // 4096 batches fix an error to 1.1%, and 32 replicates to 13%.
  expect((await errorOf('plain', 'x * x')) / Math.sqrt(4 / 45 / count)).toBeCloseTo(1, 1);
  expect((await errorOf('antithetic', 'x * x')) / Math.sqrt(1 / 90 / count)).toBeCloseTo(1, 1);
  expect((await errorOf('hit-or-miss', 'x * x')) / Math.sqrt(2 / 9 / count)).toBeCloseTo(1, 1);
  const onePointInEachCell = Math.sqrt(4 / 3 / 12 / (count / 32) ** 3 / 32);
  expect(Math.abs((await errorOf('stratified', 'x * x')) / onePointInEachCell - 1)).toBeLessThan(0.57);
});

test.each([
  ['plain', 64],
  ['antithetic', 7],
  ['stratified', 33],
  ['quasi-random', 32],
])('%s works in %i dimensions, each with its own ends', async (method, dimensions) => {
  const code = `fn integrand(x: RngPoint) -> f32 {
    var product = 1.0;
    for (var i = 0; i < RNG_DIMENSION; i++) { product *= 1.0 + 0.25 * (x[i] - f32(i) - 0.5); }
    return product;
  }`;
  const box = Array.from({ length: dimensions }, (_, i) => [i, i + 1]);
  const result = await integrate(device, { code, box, method, count: 2 ** 16, seed: 1 });
  expectWithinErrors(result, 1);
  const plainError = Math.sqrt(((1 + 1 / 192) ** dimensions - 1) / 2 ** 16);
  expect(result.error).toBeLessThan(plainError * (method === 'quasi-random' ? 0.25 : 1.2));
});

test.each(['ranlux:level=4', 'mt19937', 'xor128'])('%s drives it', async (name) => {
  const { truth, ...problem } = EXPONENTIAL;
  expectWithinErrors(
    await integrate(device, { ...problem, generator: parseGenerator(name), streams: 64, count: 2 ** 18, seed: 1 }),
    truth,
  );
});

test('a large mean does not swamp a tiny variance, even in long sums', async () => {
  // A plain f32 sum of 2^17 such values would be wrong in the third digit.
  const result = await integrate(
    device,
    line('4096.0 + select(0.0, 0x1p-10f, x < 0.25)', { count: 2 ** 23, streams: 64 }),
  );
  expectWithinErrors(result, 4096 + 2 ** -12);
  expect(result.error).toBeLessThan(2e-7);
  expect(result.warnings).toEqual([expect.stringMatching(/rounding in f32/)]);
});

test('compensation survives both compilers', async () => {
  for (const on of [device, await swiftShader()]) {
    // Evenly spread points hit each eighth equally, so any departure is rounding.
    // It is 5e-5 without the carry, and also without the barriers that keep the compiler from simplifying it away.
    const { mean } = await integrate(
      on,
      line('select(0.1, 0.8, x < 0.125)', { method: 'stratified', count: 2 ** 22, streams: 64 }),
    );
    expect(Math.abs(mean - (7 * Math.fround(0.1) + Math.fround(0.8)) / 8)).toBeLessThan(3e-8);
  }
});

test('values whose squares leave f32 still get an error, and data comes in buffers', async () => {
  const code = '@group(0) @binding(0) var<uniform> size: f32; fn integrand(x: f32) -> f32 { return size * x; }';
  const scaled = (size) =>
    integrate(device, { ...line(), code, count: 2 ** 16, buffers: { size: Float32Array.of(size) } });
  for (const size of [1e28, 1e-28]) expectWithinErrors(await scaled(size), size / 2);
  expect((await scaled(1e-33)).warnings).toEqual([expect.stringMatching(/scale the integrand up/)]);
  await expect(scaled(3e38)).rejects.toThrow(failure('limit', /overflows f32/));
});

test('importance sampling covers an infinite box, and counts points outside it as zero', async () => {
  const code = `
    fn propose(rng: ptr<function, Rng>) -> f32 { return rng_exact_normal(rng); }
    fn density(x: f32) -> f32 { return 0.39894228 * exp(-0.5 * x * x); }
    fn integrand(x: f32) -> f32 { return sqrt(x) * sqrt(x) * exp(-x * x); }`;
  const result = await integrate(device, {
    code,
    box: [[0, Infinity]],
    method: 'importance',
    count: 2 ** 16,
    seed: 1,
  });
  expectWithinErrors(result, 0.5);
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
});

test('the inputs repeat a run that had no seed', async () => {
  const first = await integrate(device, line('x * x', { seed: undefined, count: 1000 }));
  const { generator, skip, ...inputs } = first.inputs;
  expect(await integrate(device, { ...inputs, generator: parseGenerator(generator), skip: BigInt(skip) })).toEqual(
    first,
  );
  expect(first).toMatchObject({ version, device: { name: expect.any(String) } });
});

describe('warnings', () => {
  const code = `@group(0) @binding(0) var<uniform> p: vec3f;
    fn integrand(x: f32) -> f32 { return p.z + select(0.0, pow(x, -p.x), x < p.y); }`;
  const run = (power, below, more, offset = 0) =>
    integrate(device, {
      ...line(),
      code,
      count: 2 ** 18,
      buffers: { p: Float32Array.of(power, below, offset) },
      ...more,
    });

  test('name few hits, no hits, a rare step and heavy tails', async () => {
    expect((await run(0, 5e-5)).warnings).toEqual([expect.stringMatching(/too few hits/)]);
    expect((await run(0, 1e-12)).warnings).toEqual([expect.stringMatching(/same value/)]);
    expect((await run(0, 2e-5, {}, 0.001)).warnings).toEqual([expect.stringMatching(/heavy tails/)]);
    for (let seed = 0; seed < 10; seed++) {
      expect((await run(0.75, 1, { seed })).warnings).toEqual([expect.stringMatching(/heavy tails/)]);
      expect((await run(0.2, 1, { seed })).warnings).toEqual([]);
    }
    const misses = await integrate(device, line('0.9999', { method: 'hit-or-miss', count: 2 ** 17 }));
    expect(misses.warnings).toEqual([expect.stringMatching(/too few misses/)]);
  });

  test('a run does not stop on an error that it cannot trust, and says when it met the cap', async () => {
    const rare = await run(0, 2e-5, { targetError: 0.1, count: 2 ** 26, streams: 1024 });
    expectWithinErrors(rare, 2e-5);
    expect(rare.mean * rare.count).toBeGreaterThan(49.5);
    const capped = await run(0.2, 1, { targetRelativeError: 1e-6 });
    expect(capped).toMatchObject({ count: 2 ** 18, warnings: [expect.stringMatching(/not reached in 262144/)] });
  });
});

test('the fewest and the most streams share out the same Sobol points', async () => {
  // It counts the points in a ball, which is exact in any order.
  const code = 'fn integrand(x: vec3f) -> f32 { return f32(dot(x, x) < 1.0); }';
  const options = { code, box: Array(3).fill([0, 1]), method: 'quasi-random', count: 2 ** 20, seed: 1 };
  const few = await integrate(device, { ...options, streams: 64 });
  const many = await integrate(device, { ...options, streams: 2 ** 20 });
  expect(many.mean).toBeCloseTo(few.mean, 12);
  expectWithinErrors(many, Math.PI / 6);
});

describe('failures', () => {
  test.each([
    ['NaN', 'sqrt(0.999 - x)'],
    ['Infinity', 'exp(select(1.0, 200.0, x > 0.999))'],
  ])('%s is reported with a point where it happened', async (value, body) => {
    for (const on of [device, await swiftShader()]) {
      await expect(integrate(on, line(body))).rejects.toThrow(
        failure('bad-input', RegExp(`must be finite; it is ${value} at x = \\(0\\.999\\d*\\)`)),
      );
    }
  });

  test('a Sobol point is reported although later points of its stream are sound', async () => {
    const options = line('sqrt(0.999 - x)', { method: 'quasi-random', count: 2 ** 18, streams: 64 });
    await expect(integrate(device, options)).rejects.toThrow(failure('bad-input', /NaN at x = \(0\.999\d*\)/));
  });

  test('the ends of the box are never evaluated', async () => {
    const result = await integrate(
      device,
      line('log(x - 4096.0) + log(4097.0 - x)', { box: [[4096, 4097]], count: 2 ** 16 }),
    );
    expectWithinErrors(result, -2);
  });

  test('a broken envelope or density is reported', async () => {
    await expect(integrate(device, line('1.01 * x', { method: 'hit-or-miss' }))).rejects.toThrow(
      failure('bad-input', /within range, \[0, 1\].* it is 1\.0/),
    );
    const code = `${line('x').code} fn density(x: f32) -> f32 { return x - 0.5; }
      fn propose(rng: ptr<function, Rng>) -> f32 { return rng_uniform(rng); }`;
    await expect(integrate(device, { ...line(), code, method: 'importance' })).rejects.toThrow(
      failure('bad-input', /density must be .* it is -0/),
    );
  });

  test("a compile error names the user's line", async () => {
    const code = '// one\nfn integrand(x: f32) -> f32 {\n  return x * missing;\n}';
    await expect(integrate(device, { ...line(), code })).rejects.toThrow(failure('shader', /^code:3:14: .*missing/));
    await expect(integrate(device, { ...line(), code: code.slice(0, -1) })).rejects.toThrow(
      failure('shader', /^code:2: integrand lacks a closing brace/),
    );
  });

  test('long loops are run in full, or are an error', async () => {
    const code = `@group(0) @binding(0) var<uniform> turns: u32;
      fn integrand(x: f32) -> f32 {
        var done = 0u;
        for (var i = 0u; i < turns; i++) { done += u32(f32(i) + x > 0.0); }
        return x * f32(done == turns);
      }`;
    const run = (turns, count) =>
      integrate(device, { ...line(), code, count, streams: 64, buffers: { turns: Uint32Array.of(turns) } });
    expect(estimate(await run(3000, 8192))).toEqual(
      estimate(await integrate(device, line('x', { count: 8192, streams: 64 }))),
    );
    const outcome = await run(100_000, 128).then(estimate, (error) => error.code);
    expect(['unfinished', estimate(await run(1, 128))]).toContainEqual(outcome);
  });

  test('a signal stops it', async () => {
    const stop = new AbortController();
    const options = line('x', {
      count: 2 ** 40,
      signal: stop.signal,
      onProgress: () => stop.abort(new Error('enough')),
    });
    await expect(integrate(device, options)).rejects.toThrow('enough');
  });

  test.each([
    [{ box: [] }, 'bad-input', /box must be a list of 1 to 1024/],
    [{ box: cube(1025) }, 'bad-input', /box must be/],
    [{ box: cube(65), method: 'vegas' }, 'bad-input', /1 to 64 .* 1024, with the method plain or quasi-random/],
    [{ box: [0, 1] }, 'bad-input', /box\[0\] must be \[low, high\]/],
    [{ box: [[1, 0]] }, 'bad-input', /box\[0\].*got \[1, 0\]/],
    [{ box: [[Infinity, Infinity]] }, 'bad-input', /low below high/],
    [{ box: [[1e6, 1e6 + 1]] }, 'bad-input', /wide enough/],
    [{ box: cube(2) }, 'bad-input', /takes 1 coordinates, but the box has 2/],
    [{ code: 'x * x' }, 'bad-input', /must declare fn integrand/],
    [{ code: (x) => x }, 'bad-input', /code must be WGSL text/],
    [{ method: 'importance' }, 'bad-input', /must declare fn propose/],
    [{ method: 'miser' }, 'bad-input', /method must be one of plain/],
    [{ count: 10 }, 'bad-input', /count must be an integer from 128/],
    [{ count: 2 ** 38, method: 'quasi-random' }, 'bad-input', /count, for quasi-random/],
    [{ targetError: 0 }, 'bad-input', /targetError must be/],
    [{ streams: 100 }, 'bad-input', /power of two/],
    [{ range: [0, 2] }, 'bad-input', /range must be left out/],
    [{ samples: 5 }, 'bad-input', /no option "samples"/],
    [{ buffers: { size: Float32Array.of(1) } }, 'bad-input', /no option "size"/],
    [{ generator: parseGenerator('ggl'), count: 2 ** 32 }, 'stream-overlap', /would overlap/],
  ])('refuses bad input %#', async (options, code, message) => {
    await expect(integrate(device, line('x', options))).rejects.toThrow(failure(code, message));
  });
});
