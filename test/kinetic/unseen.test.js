// A mean with an error of 0, because no replica had the event, is warned of. What is conserved or absorbed is not.
import { expect, test } from 'vitest';
import { simulateChannels, simulateReactions, simulateWalkers } from '../../src/kinetic/index.ts';
import { device } from '../support/device.js';

const run = { replicas: 1000, seed: 1 };

test('a species that no replica made is named, with the bound on its chance', async () => {
  const network = (rare, times) =>
    simulateReactions(device, {
      species: { A: 5, B: 0, C: 0, catalyst: 3, absent: 0, blocked: 0 },
      reactions: [
        { equation: 'A + catalyst -> B + catalyst', rate: 1 },
        { equation: 'B -> C', rate: rare },
        { equation: 'absent + A -> blocked', rate: 1 },
      ],
      times,
      ...run,
    });
  const { points, warnings } = await network(1e-9, [0, 0.2, 0.5]);
  expect(points[2].C).toMatchObject({ mean: 0, error: 0 });
  expect(warnings).toEqual([
    expect.stringMatching(/^C at time 0\.2, 0\.5: no replica saw .* below about 0\.003; run 100000/),
  ]);
  // The intermediate is back at its first count, and nothing can happen any more.
  expect((await network(1, 1e20)).warnings).toEqual([]);
});

test('among a thousand times, the warning begins at the onset of a rate and ends when the last reactant is gone', async () => {
  const { points, warnings } = await simulateReactions(device, {
    species: { A: 1, B: 0, silent: 0, absent: 0 },
    reactions: [
      { equation: 'A -> B', rate: (time) => (time > 2 ? 1e-12 : 0) },
      { equation: 'A -> 0', rate: (time) => (time > 702 ? 1000 : 0) },
      { equation: '0 -> silent', rate: 1, law: 'hill:k=1,n=2,activator=absent' },
    ],
    times: Array.from({ length: 1000 }, (_, i) => i + 1),
    timeStep: 1,
    replicas: 64,
    seed: 1,
  });
  expect([points[701].A.mean, points[702].A.mean]).toEqual([1, 0]);
  expect(warnings).toEqual([expect.stringMatching(/^A, B at 700 values of time from 3 to 702: no replica saw/)]);
});

test('a state that no walker reached is warned of, unless none can reach it', async () => {
  const edges = [
    { from: 0, to: 1, rate: 1 },
    { from: 1, to: 0, rate: 1 },
    { from: 1, to: 2, rate: 1e-9 },
    { from: 3, to: 0, rate: 1 },
  ];
  const observables = { rare: [0.1, 0.1, 1, 0.1], unreachable: [0, 0, 0, 1], common: [0, 1, 0, 0] };
  const { warnings } = await simulateWalkers(device, { edges, observables, times: 3, ...run });
  expect(warnings).toEqual([expect.stringMatching(/^rare at time 3: no replica saw/)]);
});

test("an indicator in users' code that never changed is warned of, and a conserved total is not", async () => {
  const code = `struct State { steps: u32, failed: u32 }
    fn init(state: ptr<function, State>, rng: ptr<function, Rng>) {}
    fn rate(state: State, channel: u32) -> f32 { return select(5, 1e-9, channel == 1); }
    fn fire(state: ptr<function, State>, channel: u32, rng: ptr<function, Rng>) { (*state).steps++; (*state).failed |= channel; }
    fn observe(state: State) -> vec3u { return vec3u(state.steps, state.failed, 7); }`;
  const observables = ['steps', 'failed', 'total'];
  const { warnings } = await simulateChannels(device, { code, channels: 2, observables, times: 2, ...run });
  expect(warnings).toEqual([expect.stringMatching(/^failed at time 2: no replica saw/)]);
});
