// Tempering that places its own betas, and its round trips. enumeration.test.js checks what plain tempering samples.
import { describe, expect, test, vi } from 'vitest';
import { exactIsing, mergeSamples, restoreLattice, simulate } from '../../src/lattice/index.ts';
import { planSimulation } from '../../src/lattice/simulate.ts';
import { device, own } from '../support/device.js';
import { failure } from '../support/errors.js';
import { fixture } from '../support/fixtures.js';
import { expectWithinErrors } from '../support/statistics.js';
import { openLattice, optionsOf } from './graph/reference.js';

const run = (options) => simulate(device, optionsOf(options));
const ratesOf = ({ points }) => points.map(({ exchangeRate }) => exchangeRate.mean);
const spreadOf = (values) => Math.max(...values) - Math.min(...values);

describe('on an 8 × 8 torus', () => {
  const options = { size: [8, 8], beta: [0.05, 0.8], update: 'heat-bath+tempering:betas=6', replicas: 32, sweeps: 400 };

  test('the warm-up evens out the exchanges, and the points are exact at their new betas', async () => {
    const placed = await run({ ...options, warmup: 300 });
    const unmoved = await run({ ...options, warmup: 3 });
    expect(unmoved.points.map(({ beta }) => beta)).toEqual(placed.inputs.beta);
    expect(spreadOf(ratesOf(unmoved))).toBeGreaterThan(0.5);
    expect(spreadOf(ratesOf(placed))).toBeLessThan(0.12);
    expect(placed.roundTrips.mean).toBeGreaterThan(2 * unmoved.roundTrips.mean);
    expect([placed.points[0].beta, placed.points[5].beta]).toEqual(options.beta);
    for (const { beta, energy } of placed.points) expectWithinErrors(energy, exactIsing([8, 8], beta).energy);
    expect(unmoved.warnings).toContainEqual(expect.stringMatching(/seldom carries a state.*run \d+ sweeps/));
    expect(unmoved.warnings).toContainEqual(expect.stringMatching(/too short to place.*at least 4 sweeps/));
    expect((await run({ ...options, warmup: 4, sweeps: 1 })).points[1].beta).not.toBe(unmoved.points[1].beta);
    expect(placed.warnings.join()).not.toMatch(/tempering/);
  });

  test('round trips are counted exactly where every exchange passes', async () => {
    // A state then moves two betas a sweep and rests for half a sweep at each end, so one trip ends in each sweep.
    const free = { ...options, model: 'ising:coupling=0', beta: [1, 2, 3, 4, 5, 6], warmup: 20, sweeps: 30 };
    expect((await run({ ...free, update: 'heat-bath+tempering' })).roundTrips).toEqual({ mean: 30 });
    expect((await run({ ...free, update: 'tempering+heat-bath+tempering' })).roundTrips).toEqual({ mean: 60 });
  });

  test('a checkpoint goes on to the same betas and round trips', async () => {
    const short = { ...options, warmup: 16, sweeps: 40 };
    const snapshots = [];
    let time = 0;
    // A racing clock makes each chunk a single sweep.
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (time += 400));
    const onCheckpoint = async (snapshot) => void snapshots.push(await snapshot());
    const unbroken = await run({ ...short, onCheckpoint }).finally(() => clock.mockRestore());
    for (const resume of [snapshots[2], snapshots[45], await fixture('lattice/placing.bin', () => snapshots[5])])
      expect(await run({ ...short, resume })).toEqual(unbroken);
  });

  test('a lattice places its betas in `warmUp`, and its snapshot keeps them', async () => {
    const { sweeps, ...given } = options;
    const lattice = await openLattice(given);
    const before = lattice.settings.beta;
    await lattice.warmUp(sweeps / 20);
    expect(lattice.settings.beta).not.toEqual(before);
    expect(own(await restoreLattice(device, await lattice.snapshot())).settings).toEqual(lattice.settings);
  });
});

test('samples share their betas, have their own round trips, and merge only at the same betas', async () => {
  const options = { model: 'ising:disorder=0.5', size: [4, 4], samples: 8, warmup: 64, sweeps: 100 };
  const placing = { ...options, beta: [0.1, 1.5], update: 'heat-bath+tempering:betas=auto' };
  const first = await run(placing);
  expect(first.inputs.update).toBe(`heat-bath+tempering:betas=${first.points.length}`);
  expect(Math.min(...ratesOf(first))).toBeGreaterThan(0.3);
  const later = { firstSample: 8, seed: 2 };
  const second = await run({
    ...options,
    ...later,
    beta: first.points.map(({ beta }) => beta),
    update: 'heat-bath+tempering',
  });
  const { roundTrips, points } = mergeSamples([first, second]);
  expect(roundTrips.samples).toEqual([...first.roundTrips.samples, ...second.roundTrips.samples]);
  expect(roundTrips.samples).toHaveLength(16);
  expect(points[1].beta).toBe(first.points[1].beta);
  const apart = await run({ ...placing, ...later });
  expect(() => mergeSamples([first, apart])).toThrow(failure('bad-input', /let one run place them/));
});

test.each([
  ['betas=2', [1, 2], /betas of tempering.* from 3 to 1024/],
  ['betas=many', [1, 2], /betas of tempering, unless it is auto/],
  ['betas=5', [1, 2, 3], /its two ends, or all 5/],
  ['betas=auto', [1], /its two ends/],
  ['betas=5', [1, 1], /rising or falling/],
  ['betas=3', [1, 3, 2], /rising or falling/],
  ['betas=3+tempering:betas=4', [1, 2], /another tempering/],
])('tempering:%s at beta %j is refused', (spec, beta, message) => {
  const options = optionsOf({ size: [4, 4], beta, sweeps: 1, update: `heat-bath+tempering:${spec}` });
  expect(() => planSimulation(options)).toThrow(failure('bad-input', message));
});
