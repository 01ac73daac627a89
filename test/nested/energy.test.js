import { describe, expect, test } from 'vitest';
import { countWork } from '../../bench/gpu/count.js';
import { ranlux, xoshiro128 } from '../../src/index.ts';
import { nestedPosterior, reweightNested, sampleNested } from '../../src/nested/index.ts';
import { device } from '../support/device.js';
import { failure } from '../support/errors.js';
import { fixture } from '../support/fixtures.js';
import { expectWithinErrors, meanAndError, SIGMAS, sigmasOff } from '../support/statistics.js';
import { GAUSSIAN, GAUSSIAN_LOG_Z } from './references.js';

const run = (options) => sampleNested(device, { generator: xoshiro128(), seed: 1, ...options });

/** By how much ln Z rises if each round is booked at its ceiling, as equation 2 of Baldock and others (2017) has it. */
function ceilingBias({ removed: { level, logMass }, inputs: { removals }, rounds }) {
  let [own, atCeiling] = [0, 0];
  for (let i = 0; i < rounds * removals; i++) {
    const mass = Math.exp(logMass[i - 1] ?? 0) - Math.exp(logMass[i]);
    own += mass * Math.exp(-level[i]);
    atCeiling += mass * Math.exp(-level[i - (i % removals) + removals - 1]);
  }
  return Math.log(atCeiling / own);
}

test.each([
  ['single-particle', 16384, 4],
  ['galilean', 16384, 8],
  ['hamiltonian', 32768, 3],
  ['hamiltonian:angle=0.3', 32768, 3],
])('%s gives the evidence of a Gaussian', async (update, pool, walkLength) => {
  const result = await run({ ...GAUSSIAN, update, pool, walkLength, maxSamples: 0 });
  const [{ logPartition, energy, specificHeat }] = result.points;
  expect(result.warnings).toEqual([]);
  expectWithinErrors(logPartition, GAUSSIAN_LOG_Z, 'ln Z');
  expect(sigmasOff(logPartition, GAUSSIAN_LOG_Z - ceilingBias(result))).toBeGreaterThan(SIGMAS);
  expectWithinErrors(energy, 3, 'energy');
  expectWithinErrors(specificHeat, 3, 'specific heat');
  expect(result.acceptance).toBeGreaterThan(update.startsWith('hamiltonian') ? 0.5 : 0.25);
  expect(result.acceptance).toBeLessThan(update.startsWith('hamiltonian') ? 0.95 : 0.8);
});

describe('other betas', () => {
  const options = { ...GAUSSIAN, pool: 1024 };
  const logZ = (beta) => 3 * Math.log((2 * Math.PI) / beta) - 6 * Math.log(10);

  test('come from one run, then or afterwards', async () => {
    const result = await run({ ...options, beta: [2, 1000, 30] });
    expect(result.warnings).toEqual([]);
    expect(reweightNested(result, { beta: [2, 1000, 30] })).toEqual({ points: result.points, warnings: [] });
    for (const { beta, logPartition, energy, specificHeat } of [
      ...result.points,
      ...reweightNested(result, { beta: 7 }).points,
    ]) {
      expectWithinErrors(logPartition, logZ(beta), `ln Z at ${beta}`);
      expectWithinErrors(energy, 3 / beta, `energy at ${beta}`);
      expectWithinErrors(specificHeat, 3, `specific heat at ${beta}`);
    }
    const asJson = JSON.stringify(result, (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value));
    expect(reweightNested(JSON.parse(asJson), { beta: [2, 1000, 30] }).points).toEqual(result.points);
    expect(reweightNested(result, { beta: [500, 1e5, 1e6] }).warnings).toEqual([
      expect.stringMatching(/^at beta 100000, 1000000: the run did not go deep enough/),
    ]);
  });

  test('a low limit of the kinetic energy is divided out', async () => {
    const result = await run({ ...options, update: 'hamiltonian:maxKinetic=2', walkLength: 64, pool: 2048 });
    expect(result.removed.maxKinetic).toBe(2);
    // Taking the kinetic energy as unlimited would lower ln Z by 1.13.
    expectWithinErrors(result.points[0].logPartition, GAUSSIAN_LOG_Z);
    expect(result.points[0].logPartition.error).toBeLessThan(0.1);
  });

  test('a run that is cut short, or whose walks are, is warned of', async () => {
    const cut = await run({ ...options, maxRounds: 10 });
    expect(cut.rounds).toBe(10);
    expect(cut.warnings).toEqual([expect.stringMatching(/^at beta 1: the run did not go deep enough/)]);
    const hasty = await run({ ...options, walkLength: 1 });
    expect(hasty.points[0].correlation).toBeGreaterThan(0.4);
    expect(hasty.warnings).toEqual([expect.stringMatching(/correlation above 0.3 .* raise walkLength/)]);
  });
});

describe('the posterior of a straight line', () => {
  const [xs, ys, noise] = [[1, 2, 3, 4], [2.9, 5.2, 6.8, 9.1], 0.2];
  // The intercept is in thousands, so that the axes differ in scale; the third has no part in the likelihood.
  const options = {
    code: `@group(0) @binding(0) var<storage> data: array<vec2f>;
      fn sums(line: vec3f) -> vec3f {
        var total = vec3f();
        for (var i = 0u; i < arrayLength(&data); i++) {
          let residual = (1000 * line.x + line.y * data[i].x - data[i].y) / ${noise};
          total += residual * vec3f(1000 / ${noise}, data[i].x / ${noise}, residual / 2);
        }
        return total;
      }
      fn energy(line: vec3f) -> f32 { return sums(line).z; }
      fn gradient(line: vec3f) -> vec3f { return vec3f(sums(line).xy, 0); }`,
    buffers: { data: Float32Array.from(xs.flatMap((x, i) => [x, ys[i]])) },
    box: [
      [-10, 10],
      [-10, 10],
      [2, 3],
    ],
    pool: 2048,
  };
  // Least squares.
  const means = [0.95e-3, 2.02, 2.5];
  const widths = [1e-3 * noise * Math.sqrt(1.5), noise / Math.sqrt(5), Math.sqrt(1 / 12)];
  const misfit = xs.reduce((sum, x, i) => sum + (0.95 + 2.02 * x - ys[i]) ** 2, 0) / (2 * noise ** 2);
  const logZ = Math.log((2 * Math.PI * 1e-3 * noise ** 2) / Math.sqrt(20) / 400) - misfit;

  test.each([undefined, 3000])('with maxSamples %s', async (maxSamples) => {
    const result = await run({ ...options, maxSamples });
    expect(result.warnings).toEqual([]);
    expectWithinErrors(result.points[0].logPartition, logZ);
    expect(result.removed.every).toBe(maxSamples ? 32 : 1);

    const { samples, weights, moments, effectiveCount, warnings } = nestedPosterior(result);
    expect(warnings).toEqual([]);
    const drawn = nestedPosterior(result, { count: 100 });
    expect(drawn.weights).toEqual(new Float64Array(100).fill(0.01));
    expect(nestedPosterior(result, { count: 100 })).toEqual(drawn);
    expect(nestedPosterior(result, { count: 100, seed: 2 }).samples).not.toEqual(drawn.samples);
    moments.forEach((moment, axis) => {
      expectWithinErrors(moment, means[axis], `the mean of axis ${axis}`);
      expect(moment.error / (widths[axis] / Math.sqrt(effectiveCount))).toBeCloseTo(1, 0);
      expectWithinErrors({ mean: moment.sd / widths[axis], error: 1 / Math.sqrt(2 * effectiveCount) }, 1, 'sd');
      expect(samples.reduce((sum, x, i) => sum + weights[i] * x[axis], 0) / moment.mean).toBeCloseTo(1, 9);
      // The first half, since the order is random too.
      const squares = drawn.samples.slice(0, 50).map((x) => ((x[axis] - means[axis]) / widths[axis]) ** 2);
      expectWithinErrors({ ...meanAndError(squares), error: 0.25 }, 1, 'resampled');
    });
  });
});

// Nine tenths of the prior are impossible, and the rest is three plateaus; a wall bounds the lowest.
test.each(['single-particle', 'galilean', 'hamiltonian'])('%s keeps the shrinkage on plateaus', async (update) => {
  const code = `fn energy(x: f32) -> f32 { return select(select(select(RNG_IMPOSSIBLE, 6, x < 0.1), 3, x < 0.02), 0, x < 0.002); }
    fn gradient(x: f32) -> f32 { return 1; }`;
  const { points } = await run({ code, box: [[0, 1]], update, pool: 2048, removals: 1024, walkLength: 32 });
  const terms = [0.08 * Math.exp(-6), 0.018 * Math.exp(-3), 0.002];
  const z = terms[0] + terms[1] + terms[2];
  expectWithinErrors(points[0].logPartition, Math.log(z));
  expectWithinErrors(points[0].energy, (6 * terms[0] + 3 * terms[1]) / z);
  expect(points[0].logPartition.error).toBeLessThan(0.1);
});

describe('extremes', () => {
  const code = `@group(0) @binding(0) var<uniform> given: vec4f;
    fn energy(x: vec2f) -> f32 {
      var value = dot(x, x) / 2;
      for (var i = 0.0; i < given.z; i += 1) { value = max(value, i - given.z); }
      return given.x + value + select(0, given.y, x.x > 4);
    }`;
  const withGiven = (given, more) =>
    run({ code, box: Array(2).fill([-5, 5]), pool: 1024, buffers: { given: Float32Array.from(given) }, ...more });

  test('ties from rounding keep the evidence, and coarse ones are warned of', async () => {
    const result = await withGiven([2 ** 17, 0, 0, 0]);
    expect(new Set(result.removed.level).size).toBeLessThan(result.removed.level.length / 10);
    expectWithinErrors(result.points[0].logPartition, Math.log((2 * Math.PI) / 100) - 2 ** 17);
    expect(result.warnings).toEqual([]);
    expect((await withGiven([2 ** 23, 0, 0, 0])).warnings).toEqual([expect.stringMatching(/f32 is too coarse/)]);
  });

  test('a posterior on a few floats is warned of', async () => {
    const code = 'fn energy(x: f32) -> f32 { return 1e9 * (x - 1000) * (x - 1000); }';
    const { warnings } = await run({ code, box: [[990, 1010]], pool: 256 });
    expect(warnings).toContainEqual(expect.stringMatching(/f32 is too coarse .* shift the variable/));
  });

  describe('a likelihood that is singular at a wall', () => {
    // The mean of (3 − y)^−0.9 over [2, 3] is 10, and a fifth of it lies within one float of the wall.
    const beside = (distance, side, more) =>
      run({
        code: `fn energy(x: vec2f) -> f32 { return x.x * x.x + ${distance}; }`,
        box: [[-4, 4], side],
        pool: 1024,
        ...more,
      });

    test('is warned of, in every result', async () => {
      const result = await beside('0.9 * log(3 - x.y)', [2, 3], { maxSamples: 2000 });
      for (const { warnings } of [result, reweightNested(result, { beta: 1 }), nestedPosterior(result)])
        expect(warnings).toEqual([expect.stringMatching(/wall of box\[1\] at 3, .* logarithm of the distance/)]);
      expect(reweightNested(result, { beta: 0.3 }).warnings).toEqual([]);
    });

    test('is right in the variable that the warning advises', async () => {
      const { points, warnings } = await beside('-0.1 * x.y - log(200.0)', [-200, 0]);
      expectWithinErrors(points[0].logPartition, Math.log((10 * Math.sqrt(Math.PI)) / 8));
      expect(warnings).toEqual([]);
    });

    test('is not seen where an axis of few floats is merely free', async () => {
      expect((await beside('0', [9000, 9001])).warnings).toEqual([]);
    });
  });

  describe('a well in a floor', () => {
    const within = (floor, more) =>
      run({
        code: `fn energy(x: vec4f) -> f32 { let well = 1e5 * dot(x, x); return select(${floor}, well, well < 50); }`,
        box: Array(4).fill([-9, 9]),
        pool: 256,
        ...more,
      });

    test.each(['50.0', '1e30', 'select(60.0, RNG_IMPOSSIBLE, x.x > 0.5)'])('of %s is warned of', async (floor) => {
      const { warnings, rounds } = await within(floor, { maxRounds: 100 });
      expect(warnings).toEqual([expect.stringMatching(/over most of the posterior, .* under 1\/256 .* let it slope/)]);
      expect(rounds).toBeLessThan(50);
    });

    // With the default margin, two runs in three end above the well.
    test('is found once the floor slopes and the margin is doubled, as the warning advises', async () => {
      const { points, warnings } = await within('50 + length(x)', { margin: 20 });
      expectWithinErrors(points[0].logPartition, 2 * Math.log(Math.PI / 1e5) - 4 * Math.log(18));
      expect(warnings).toEqual([]);
    });
  });

  test('a long energy changes nothing, and one beyond a dispatch is an error', async () => {
    const small = { pool: 16, walkLength: 2, maxRounds: 2 };
    const [short, long] = [await withGiven([0, 0, 0, 0], small), await withGiven([0, 0, 40_000, 0], small)];
    expect(long.removed).toEqual(short.removed);
    if (short.device.name === 'llvmpipe')
      await expect(withGiven([0, 0, 70_000, 0], small)).rejects.toThrow(
        failure('unfinished', /30,000 loop iterations/),
      );
  });

  test('an energy may be +∞, but not NaN or −∞, nor impossible everywhere', async () => {
    expectWithinErrors((await withGiven([0, Infinity, 0, 0])).points[0].logPartition, Math.log((2 * Math.PI) / 100));
    await expect(withGiven([0, NaN, 0, 0])).rejects.toThrow(failure('bad-input', /it is NaN at x = \(4\.\d+, /));
    await expect(withGiven([0, -Infinity, 0, 0])).rejects.toThrow(failure('bad-input', /it is -Infinity/));
    await expect(withGiven([3e38, 0, 0, 0])).rejects.toThrow(failure('bad-input', /all 1024 points .* are impossible/));
  });
});

describe('checkpoints', () => {
  const options = {
    ...GAUSSIAN,
    update: 'hamiltonian:angle=0.3',
    pool: 64,
    removals: 24,
    maxSamples: 100,
    firstStream: 7,
  };

  /** The snapshot after the first piece of work. */
  async function snapshotOf(more) {
    const stop = new AbortController();
    let bytes;
    const onCheckpoint = async (snapshot) => {
      const both = await Promise.all([snapshot(), snapshot()]);
      expect((bytes = both[1])).toEqual(both[0]);
      stop.abort(new Error('enough'));
    };
    await expect(run({ ...options, ...more, onCheckpoint, signal: stop.signal })).rejects.toThrow('enough');
    return bytes;
  }

  test('a run goes on to the same bits from every one', async () => {
    const [snapshots, progress] = [[await snapshotOf()], []];
    const whole = await run({
      ...options,
      onCheckpoint: async (snapshot) => void snapshots.push(await snapshot()),
      onProgress: ({ done, total }) => progress.push(done / total),
    });
    for (const resume of new Set([snapshots[0], snapshots.at(-2), snapshots.at(-1)]))
      expect(await run({ ...options, seed: undefined, resume })).toEqual(whole);
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(progress.indexOf(1)).toBe(progress.length - 1);
    expect(progress.length).toBeGreaterThan(1);
    await expect(run({ ...options, pool: 65, resume: snapshots[0] })).rejects.toThrow(
      failure('bad-data', /its pool is 64, not 65/),
    );
    await expect(run({ ...options, resume: snapshots[0].subarray(1) })).rejects.toThrow(
      failure('bad-data', /cannot open/),
    );
  });

  test('version 1 still opens', async () => {
    const resume = await fixture('nested-1/energy.bin', snapshotOf);
    const result = await run({ ...options, resume });
    expectWithinErrors(result.points[0].logPartition, GAUSSIAN_LOG_Z);
    expect(result.removed.level.every((level, i, all) => i === 0 || level <= all[i - 1])).toBe(true);
  });
});

describe('rounds in batches', () => {
  const options = { ...GAUSSIAN, pool: 64, walkLength: 2 };

  test('leave the device idle only at the ends of a run', async () => {
    // The clock stands nearly still, so that the load of the machine sizes no batch.
    const count = (maxRounds) => countWork(() => run({ ...options, beta: 1e12, maxRounds }), { speedUp: 1e6 });
    const [short, long] = [await count(100), await count(300)];
    expect(long.result.rounds).toBe(300);
    expect(long.blockingWaits - short.blockingWaits).toBeLessThanOrEqual(1);
    expect(long.waits - short.waits).toBeLessThan(200 / 10);
    expect(long.bindGroups).toBeLessThan(100);
  });

  test('give the bits of a run that is read after every step of a walk', async () => {
    const more = { ...options, pool: 16, removals: 8, margin: 5, beta: 0.1 };
    const [few, many] = [
      await countWork(() => run(more), { speedUp: 1e6 }),
      await countWork(() => run(more), { speedUp: 1e-6 }),
    ];
    expect(many.waits).toBeGreaterThan(4 * few.waits);
    expect(many.result).toEqual(few.result);
  });

  test.each([1, 2, 3, 4])('end with the first round that meets the margin, for the seed %i', async (seed) => {
    const { rounds, removed, inputs } = await run({ ...options, seed });
    // In a run that is cut short, the last level is the lowest of the pool after that round.
    const excessOf = ({ level, logMass }, count) => {
      const weights = Array.from({ length: count }, (_, i) => (i + 1) * inputs.removals - 1).map(
        (last) => logMass[last] - level[last],
      );
      return logMass[count * inputs.removals - 1] - level.at(-1) - Math.max(...weights) + inputs.margin;
    };
    expect(excessOf(removed, rounds)).toBeLessThan(0);
    const earlier = await run({ ...options, seed, maxRounds: rounds - 1 });
    expect(excessOf(earlier.removed, rounds - 1)).toBeGreaterThanOrEqual(0);
  });
});

test('a generator with a lag table drives it too', async () => {
  const code = 'fn energy(x: f32) -> f32 { return x; }';
  const { points, inputs } = await run({ code, box: [[0, 50]], pool: 256, generator: ranlux({ level: 3 }) });
  expect(inputs).toMatchObject({ update: 'single-particle', removals: 64, generator: 'ranlux:level=3', beta: [1] });
  expectWithinErrors(points[0].logPartition, -Math.log(50));
});

test.each([
  [{ live: 10 }, /no option "live"/],
  [{ code: 'fn other() {}' }, /must declare fn energy\(x: RngPoint\) -> f32/],
  [{ code: 'fn energy(x: vec2f) -> f32 { return 0; }' }, /energy takes 2 coordinates, but the box has 6/],
  [{ code: 'fn energy(x: RngPoint) -> f32 { return 0; }', update: 'galilean' }, /must declare fn gradient/],
  [
    { code: GAUSSIAN.code.replace('-> RngPoint', '-> vec3f') },
    /gradient must be declared as fn gradient\(x: RngPoint\) -> RngPoint/,
  ],
  [{ box: [] }, /box must be a list of 1 to 64/],
  [{ box: Array(6).fill([1, 1]) }, /box\[0\] must be \[low, high\]/],
  [{ beta: 0 }, /beta must be/],
  [{ beta: [] }, /the number of betas/],
  [{ update: 'slice' }, /update must be one of single-particle, galilean, hamiltonian/],
  [{ update: 'galilean:angle=0.3' }, /galilean has no option "angle"/],
  [{ update: 'galilean:steps=1' }, /steps of galilean must be an integer from 2/],
  [{ update: 'hamiltonian:maxKinetic=0' }, /maxKinetic of hamiltonian must be/],
  [{ pool: 8 }, /pool must be an integer from 16/],
  [{ pool: 100, removals: 51 }, /removals must be an integer from 1 to 50/],
  [{ walkLength: 0 }, /walkLength must be/],
  [{ margin: 1 }, /margin must be/],
  [{ maxRounds: 1e9 }, /maxRounds must be an integer from 1 to 32768/],
  [{ maxSamples: -1 }, /maxSamples must be/],
  [{ onCheckpoint: true }, /onCheckpoint must be a function/],
])('%j is refused', async (change, message) => {
  await expect(run({ ...GAUSSIAN, ...change })).rejects.toThrow(failure('bad-input', message));
});

test('bad input to the functions of a result is refused', async () => {
  const result = await run({ ...GAUSSIAN, beta: [1, 2], pool: 16, maxRounds: 1, maxSamples: 0 });
  for (const [call, message] of [
    [() => reweightNested({}, { beta: 1 }), /result must be what sampleNested/],
    [() => reweightNested(JSON.parse(JSON.stringify(result)), { beta: 1 }), /with the arrays in removed/],
    [() => reweightNested(result, { beta: -1 }), /beta must be/],
    [() => nestedPosterior(result), /beta must be given/],
    [() => nestedPosterior(result, { beta: 1, count: 0 }), /count must be/],
    [() => nestedPosterior(result, { beta: 1 }), /maxSamples is 0/],
  ])
    expect(call).toThrow(failure('bad-input', message));
});
