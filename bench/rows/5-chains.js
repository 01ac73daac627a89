import { sampleDensity } from '../../dist/chains/index.js';
import { xoshiro128 } from '../../dist/index.js';
import { simulateCooling, simulateReactions, simulateWalkers } from '../../dist/kinetic/index.js';
import { landscape } from '../../test/kinetic/references.js';
import { native } from '../peers.js';

/** A whole call, from opening its streams to the error bar. `call` gives its steps or events, and an estimate of `truth`. */
async function whole(truth, call) {
  let latest = await call();
  return {
    items: latest.items,
    run: async () => void (latest = await call()),
    check() {
      const { mean, error } = latest.estimate;
      if (!(Math.abs(mean - truth) < 4.5 * error)) throw new Error(`${mean} ± ${error} is not ${truth}`);
    },
  };
}

export default function rows(device) {
  // The peers draw from a xoshiro too.
  const shared = { replicas: 4096, generator: xoshiro128(), seed: 1 };
  const kinetic = (truth, name, simulate, options) =>
    whole(truth, async () => {
      const last = (await simulate(device, { ...shared, ...options })).points.at(-1);
      return { items: last.events.mean * shared.replicas, estimate: last[name] };
    });
  const density = {
    code: `fn square(x: RngPoint) -> f32 { var sum = 0.0; for (var i = 0; i < 7; i++) { sum += x[i] * x[i]; } return sum; }
      fn log_density(x: RngPoint) -> f32 { return -square(x) / 2; }
      fn observe(x: RngPoint) -> f32 { return square(x); }`,
    start: Array(7).fill([-1, 1]),
    observables: ['square'],
    stepsPerSweep: 100,
    warmup: 8,
    sweeps: 120,
  };
  const { edges, weights } = landscape(10);
  const reactions = Object.entries({ '-> A': 10, '2 A -> B': 0.1, 'B ->': 0.5 }).map(([equation, rate]) => ({
    equation,
    rate,
  }));
  return [
    [
      'Chains, Metropolis in 7 dimensions',
      'metropolis',
      () =>
        whole(7, async () => ({
          items: shared.replicas * density.stepsPerSweep * (density.warmup + density.sweeps),
          estimate: (await sampleDensity(device, { ...shared, ...density })).observables.square,
        })),
    ],
    [
      'Kinetic walkers, 100 sites',
      'walkers',
      () => kinetic(1.06548, 'diffusion', simulateWalkers, { edges, start: weights, times: 1000 }),
    ],
    [
      'Kinetic reactions, 3 channels',
      'reactions',
      () => kinetic(10, 'B', simulateReactions, { species: { A: 0, B: 0 }, reactions, times: 500 }),
    ],
    [
      'Kinetic cooling, n-fold way, 500 spins',
      'cooling',
      () => kinetic(-0.65369, 'energy', simulateCooling, { rate: 0.01, reheat: false, measureEvery: 380 }),
    ],
  ].map(([work, name, ours]) => ({ work, peer: 'plain C++', target: 1, ours, theirs: () => native('chains', name) }));
}
