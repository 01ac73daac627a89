import { expect, test } from 'vitest';
import { xoshiro128 } from '../../src/index.ts';
import { reduceBasins, simulateCooling, simulateReactions, simulateWalkers } from '../../src/kinetic/index.ts';
import { COOLING_TABLE, DIFFUSION_TABLE, glauberEnergies, landscape } from '../kinetic/references.js';
import { device } from '../support/device.js';
import { expectWithinErrors, sigmasOff } from '../support/statistics.js';

const shared = { generator: xoshiro128(), seed: 1 };

test.each(COOLING_TABLE)('cooling from $hot at the rate $rate', async ({ hot, rate, energies, short }) => {
  const replicas = rate > 1e-3 ? 2048 : rate > 1e-4 ? 512 : 256;
  const { points, inputs } = await simulateCooling(device, { ...shared, hot, rate, replicas });
  const exact = glauberEnergies(
    inputs,
    points.map(({ temperature }) => temperature),
  );
  const rows = points.flatMap(({ temperature }, i) => (temperature === 1 || temperature === 0.2 ? i : []));
  expect(rows.map((i) => exact[i])).toEqual(energies.map((energy) => expect.closeTo(energy, 5)));
  rows.forEach((i, k) => expectWithinErrors(points[i].energy, energies[k]));
  const small = { ...shared, hot, rate, spins: 32, reheat: false, measureEvery: 1000, replicas: 16_384 };
  expectWithinErrors((await simulateCooling(device, small)).points.at(-1).energy, short);
});

test.each(DIFFUSION_TABLE)(
  'diffusion at boost $boost and depth $depth',
  async ({ boost, depth, exact, equilibrated }) => {
    const { edges, basins, weights } = landscape(boost, depth);
    // About three cells' widths are crossed after the transient.
    const options = { ...shared, start: weights, times: [20 / exact, 200 / exact], replicas: 65_536 };
    const diffusion = async (edges, more) =>
      (await simulateWalkers(device, { ...options, edges, ...more })).points[1].diffusion;
    const [reduced, forgetful] = [
      await diffusion(reduceBasins(edges, { basins })),
      await diffusion(reduceBasins(edges, { basins, method: 'equilibrated' })),
    ];
    expectWithinErrors(reduced, exact);
    expectWithinErrors(forgetful, equilibrated);
    expect(reduced.error / exact).toBeLessThan(0.005);
    if (boost > 10) return;
    // Plain walkers spend nearly all their events in the deep basin, so they are fewer and stop sooner.
    expectWithinErrors(
      await diffusion(edges, depth > 0 ? { replicas: 2048, times: [10 / exact, 50 / exact] } : {}),
      exact,
    );
    if (depth === 0) expect(sigmasOff(forgetful, exact)).toBeGreaterThan(4.5);
  },
);

test('the clock keeps time over 10^8 events in one interval', async () => {
  const edges = [
    { from: 0, to: 1, rate: 3 },
    { from: 1, to: 0, rate: 0.75 },
  ];
  const { points } = await simulateWalkers(device, { ...shared, edges, times: 1e8 / 1.2, replicas: 8 });
  // The variance of the events is 2 (a² + b²) / (a + b)² times their mean.
  expectWithinErrors({ mean: points[0].events.mean, error: Math.sqrt((1.36 * 1e8) / 8) }, 1e8);
});

test('a channel that is rarer than the rounding of f32 keeps its rate', async () => {
  const reactions = [
    { equation: '-> A', rate: 2e-8 },
    { equation: '->', rate: 1 },
    { equation: '-> B', rate: 2e-8 },
  ];
  const { points } = await simulateReactions(device, {
    ...shared,
    species: { A: 0, B: 0 },
    reactions,
    times: 1e6,
    replicas: 1024,
  });
  const [{ A, B }] = points;
  expectWithinErrors({ mean: 1024 * (A.mean + B.mean), error: Math.sqrt(40.96) }, 40.96);
});

test('a steep Hill law holds at counts whose powers f32 cannot, and far into its tail', async () => {
  const law = (k, n, role) => `hill:k=${k},n=${n},${role}=X`;
  const { points } = await simulateReactions(device, {
    species: { X: 1e9, A: 0, B: 0, C: 0 },
    reactions: [
      { equation: '-> A', rate: 20, law: law(1.01e9, 100, 'activator') },
      { equation: '-> B', rate: 1e30, law: law(1e6, 10, 'repressor') },
      { equation: 'X -> X + C', rate: 1e12, law: law(100, 3, 'repressor') },
    ],
    times: 1,
    seed: 2,
  });
  for (const [name, mean] of Object.entries({ A: 20 / (1 + 1.01 ** 100), B: 1, C: 1 }))
    expectWithinErrors(points[0][name], mean, name);
});
