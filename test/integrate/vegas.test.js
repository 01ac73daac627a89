import { describe, expect, test } from 'vitest';
import { integrate } from '../../src/integrate/index.ts';
import { neglect } from '../../src/integrate/vegas/agreement.ts';
import { cellsFor, cellVolume } from '../../src/integrate/vegas/cells.ts';
import { landmarksOf, neglectedMass } from '../../src/integrate/vegas/landmarks.ts';
import { evenEdges } from '../../src/integrate/vegas/map.ts';
import { device, own } from '../support/device.js';
import { failure } from '../support/errors.js';
import { fixture } from '../support/fixtures.js';
import { expectWithinErrors } from '../support/statistics.js';
import { cube, expectCoverage, peaks, snapshotsOf } from './cases.js';

const run = async ({ truth, ...options }, more) => ({ truth, ...(await integrate(device, { ...options, ...more })) });
const diagonal = (length, at, weight) => ({ centre: Array(length).fill(at), weight });

test.each([
  ['the centre', diagonal(10, 0.5)],
  ['a corner', { centre: [0.25, 0.75, 0.25, 0.25, 0.75, 0.75, 0.25, 0.75, 0.25, 0.75] }],
])(
  'a peak of width 0.06 towards %s of the 10-D cube comes out to a fifth of a percent from 2^21 points',
  async (_, peak) => {
    const result = await run(peaks(0.06, peak), { count: 2 ** 21, seed: 1 });
    expectWithinErrors(result, result.truth);
    expect(4.5 * result.error).toBeLessThan(0.002);
    expect(result).toMatchObject({ count: 2 ** 21, warnings: [], inputs: { warmup: 2 ** 19, iterations: 16 } });
    expectWithinErrors(result.iterations[15], result.truth);
  },
);

test('two peaks on the diagonal are both kept', async () => {
  // Without the landmarks, most seeds end with one of them.
  for (let seed = 0; seed < 3; seed++) {
    const result = await run(peaks(0.07, diagonal(8, 1 / 3, 0.5), diagonal(8, 2 / 3, 0.5)), { count: 2 ** 20, seed });
    expectWithinErrors(result, result.truth);
    expect(result.error).toBeLessThan(0.01);
  }
});

test('what was seen where the grid no longer goes is a finding', () => {
  // Under even maps, a point with a third of the integral was seen near 0.2, and one with a half near 0.8.
  const seen = (at, mass) => ({ places: Array(4).fill(256 * at), value: 1000 * mass, mass });
  const landmarks = landmarksOf([seen(0.2, 1 / 3), seen(0.8, 1 / 2)], Array(4).fill(evenEdges()), 1);
  const findingUnder = (edges, error = 0.001) =>
    neglect((limit) => neglectedMass(landmarks, Array(4).fill(edges), cellsFor(7), limit), {
      error,
      count: 2 ** 20,
      largest: 500,
    });
  expect(findingUnder(evenEdges())).toBeUndefined();
  // One bin is left for all below 0.7.
  const crowded = evenEdges().map((edge) => edge && 0.7 + 0.3 * edge);
  expect(findingUnder(crowded)).toMatchObject({ code: 'neglected-peak', evidence: { mass: 1 / 3 } });
  // A sighting that is small beside the error may still be the flank of a large peak.
  expect(findingUnder(crowded, 1).problem).toMatch(/a trace of the integrand/);
});

describe('in the plane', () => {
  // A ridge along the diagonal, which no map of single axes can follow, and a power of the first coordinate.
  const code = `@group(0) @binding(0) var<uniform> p: vec4f;
    fn integrand(x: vec2f) -> f32 { return p.x * exp(-p.y * abs(x.x - x.y)) * pow(select(x.x, 1.0 - x.x, p.w > 0.0), p.z); }`;
  const plane = (...p) => ({ code, box: cube(2), method: 'vegas', buffers: { p: Float32Array.from(p) } });
  const ridge = (k) => ({ ...plane(1, k, 0, 0), truth: (2 * (k - 1 + Math.exp(-k))) / k ** 2 });

  test('the cells gather on a ridge', async () => {
    // Both have 2^18 points after their warm-up.
    const adapted = await run(ridge(100), { count: 2 ** 18 + 2 ** 16, warmup: 2 ** 16, seed: 1 });
    const even = await run(ridge(100), { count: 2 ** 18, warmup: 0, seed: 1 });
    for (const result of [adapted, even]) expectWithinErrors(result, result.truth);
    expect(adapted.error).toBeLessThan(0.6 * even.error);
  });

  test('a grid that has learnt mostly noise leaves no bias', async () => {
    await expectCoverage(device, { ...ridge(30), count: 2048, warmup: 1024, iterations: 3 }, 60);
  });

  test('a target is met, with the estimates of the warm-up as progress', async () => {
    const seen = [];
    const onProgress = (progress) => seen.push(progress);
    const result = await run(ridge(30), {
      targetRelativeError: 2e-3,
      warmup: 2 ** 14,
      streams: 256,
      seed: 1,
      onProgress,
    });
    expectWithinErrors(result, result.truth);
    expect(result.error / result.mean).toBeLessThan(2e-3);
    expect(result.count).toBeLessThan(2 ** 19);
    expect(seen.map(({ done }) => done)).toEqual(seen.map(({ done }) => done).sort((a, b) => a - b));
    expect(seen).toContainEqual({ ...result.iterations[2], done: 3 * 1024, total: 2 ** 30 });
  });

  test('it goes on from any checkpoint, and from a stored one, to the same result', async () => {
    const options = { ...ridge(10), count: 4096, warmup: 1536, iterations: 3, streams: 64 };
    const { result, snapshots } = await snapshotsOf((more) => run(options, { ...more, seed: 1 }));
    expect(await run(options, { seed: 1 })).toEqual(result);
    expect(snapshots.length).toBeGreaterThan(12);
    for (const resume of snapshots) expect(await run(options, { resume })).toEqual(result);
    // It is from the middle of the second iteration. Another device rounds differently, and may then choose other cells.
    const resumed = await run(options, { resume: await fixture('integrate/vegas-2.bin', () => snapshots[2]) });
    expectWithinErrors(resumed, options.truth);
    expect(resumed.iterations[1].mean).toBeCloseTo(result.iterations[1].mean, 2);
  });

  test('iterations that disagree with the result are a warning', async () => {
    const p = own(device.createBuffer({ size: 16, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST }));
    const scale = (factor) => device.queue.writeBuffer(p, 0, Float32Array.of(factor, 3, 0, 0));
    scale(1);
    const onProgress = ({ done }) => done >= 2 ** 14 && scale(0.9);
    const result = await run(plane(), { buffers: { p }, count: 2 ** 16, iterations: 4, seed: 1, onProgress });
    expect(result.warnings).toEqual([expect.stringMatching(/^the warm-up disagrees .* iteration \d of 4 gave 0\.45/)]);
  });

  test('a singularity is followed towards 0, and one that f32 cuts off at 1 is a warning', async () => {
    const atZero = await run(plane(1, 0, -0.45, 0), { count: 2 ** 18, seed: 1 });
    expectWithinErrors(atZero, 1 / 0.55);
    expect(atZero.warnings).toEqual([]);
    const atOne = await run(plane(1, 0, -0.9, 1), { count: 2 ** 18, seed: 1 });
    expect(atOne.warnings).toContainEqual(expect.stringMatching(/within one step of the face of box\[0\] at 1/));
  });

  test('a constant, the fewest points and a value that is not finite are dealt with', async () => {
    const constant = await run(plane(3, 0, 0, 0), { count: 2 ** 14, seed: 1 });
    expect(constant.mean).toBeCloseTo(3, 5);
    expect(await run(ridge(1), { count: 128, seed: 1 })).toMatchObject({ count: 128, iterations: [] });
    await expect(run(plane(1, -200, 0, 0), { count: 2 ** 14 })).rejects.toThrow(
      failure('bad-input', /integrand must be finite; it is Infinity at x = /),
    );
  });

  test.each([
    [{ warmup: 5000, count: 5000 }, /warmup, for a count of 5000, must be an integer from 0 to 4936/],
    [{ warmup: 1000, iterations: 4 }, /iterations, for a warmup of 1000 .* from 0 to 3; got 4/],
    [{ iterations: 101 }, /iterations must be an integer from 0 to 100/],
    [{ method: 'plain', warmup: 1000 }, /warmup must be left out unless the method is vegas/],
  ])('bad lengths are refused (%#)', async (more, message) => {
    await expect(run(ridge(1), more)).rejects.toThrow(failure('bad-input', message));
  });
});

test('the cells tile the cube, however uneven the deviations are', () => {
  for (const deviation of [(cube) => Number(cube === 77), (cube) => 1.01 ** cube, () => 0]) {
    const cells = cellsFor(
      15,
      Float64Array.from({ length: 4096 }, (_, cube) => deviation(cube)),
    );
    // Each cell is an interval of the binary fractions that its halves spell, and begins where the last ended.
    let end = 0;
    const gaps = cells.filter((cell, i) => {
      const start = parseInt([...cell.toString(2).slice(1)].reverse().join(''), 2) * cellVolume(cells, i);
      const gap = start !== end;
      end += cellVolume(cells, i);
      return gap || cell >= 2 ** 28;
    });
    expect([gaps.length, end]).toEqual([0, cells.length]);
  }
});
