// Summing on the device gives the bits that summing on the host does, and reads back next to nothing.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { countWork, disguise } from '../../bench/gpu/count.js';
import { pack, unpack } from '../../src/base/container.ts';
import { runChains, sampleDensity } from '../../src/chains/index.ts';
import { withLaunchShapes } from '../../src/gpu/launch.ts';
import { simulateReactions } from '../../src/kinetic/index.ts';
import { gaussian, ising, latticeGas, potts, simulate } from '../../src/lattice/index.ts';
import { hardDisks, simulateParticles } from '../../src/particles/index.ts';
import { simulateWalks } from '../../src/walks/index.ts';
import { device } from '../support/device.js';
import { failure } from '../support/errors.js';

const summing = (sumsOnDevice, job) => withLaunchShapes(device, { sumsOnDevice }, job);
const lattice = (options) => (more) => simulate(device, { seed: 1, replicas: 259, sweeps: 601, ...options, ...more });
const BOWL = 'fn log_density(x: array<f32, 3>) -> f32 { return -0.5 * (x[0] * x[0] + x[1] * x[1] + x[2] * x[2]); }';
const density = (more) => sampleDensity(device, { code: BOWL, start: Array(3).fill([-1, 1]), seed: 1, ...more });

const RUNS = {
  'Ising, with tempering': lattice({
    model: ising({ field: 0.1 }),
    size: [6, 6],
    beta: [0.3, 0.4],
    update: 'heat-bath+tempering',
  }),
  'Potts, with Wolff': lattice({ model: potts(), size: [3, 3], beta: 0.9, update: 'wolff', sweeps: 30 }),
  'a lattice gas': lattice({ model: latticeGas({ activity: 0.3 }), size: [6, 6], beta: 0.3, measureEvery: 3 }),
  'a real field': lattice({ model: gaussian(), size: [5], beta: 1 }),
  'disorder samples': lattice({
    model: ising({ disorder: 0.5 }),
    size: [2, 2],
    beta: 1,
    samples: 65,
    replicas: 4,
    overlap: true,
    sweeps: 30,
  }),
  density: (more) => density({ replicas: 333, sweeps: 1001, ...more }),
  walks: (more) => simulateWalks(device, { dimension: 2, steps: 10, replicas: 256, sweeps: 40, seed: 1, ...more }),
  disks: (more) =>
    simulateParticles(device, { model: hardDisks(), count: 4, box: 4, replicas: 256, sweeps: 9, seed: 1, ...more }),
  reactions: (more) =>
    simulateReactions(device, {
      species: { A: 30 },
      reactions: [{ equation: 'A ->', rate: 1 }],
      times: Array.from({ length: 20 }, (_, i) => (i + 1) / 10),
      replicas: 1001,
      seed: 1,
      ...more,
    }),
};

describe.each(Object.entries(RUNS))('%s', (_, run) => {
  test('has the same results from both, and from a checkpoint of either', async () => {
    const onHost = await summing(false, () => countWork(run));
    const onDevice = await summing(true, () => countWork(run));
    expect(onDevice.result).toEqual(onHost.result);
    const summed = ({ kernels }) => kernels.some(({ label }) => label.includes('sums/'));
    expect([summed(onHost), summed(onDevice)]).toEqual([false, true]);

    // A clock that runs ahead gives small chunks, and a checkpoint after each.
    let [time, share, resume] = [0, 0];
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (time += resume ? 0.01 : 40));
    onTestFinished(() => clock.mockRestore());
    const watching = {
      onProgress: ({ done, total }) => (share = done / total),
      onCheckpoint: async (snapshot) => void (share > 0.15 && share < 1 && (resume ??= await snapshot())),
    };
    expect(await summing(true, () => run(watching))).toEqual(onHost.result);
    expect(resume).toBeInstanceOf(Uint8Array);
    for (const where of [false, true]) expect(await summing(where, () => run({ resume }))).toEqual(onHost.result);
  });
});

test('a large mean loses nothing, and whole numbers are summed exactly', async () => {
  const code = `alias State = u32;
    fn init(state: ptr<function, State>, rng: ptr<function, Rng>) { *state = rng_replica(); }
    fn step(state: ptr<function, State>, rng: ptr<function, Rng>) { *state += 1u; }
    fn observe(state: State) -> f32 { return f32(16000000u + state); }`;
  const options = { code, observables: ['count'], replicas: 1000, warmup: 0, sweeps: 2000 };
  const { mean, sd } = (await summing(true, () => runChains(device, options))).observables.count;
  expect(mean).toBe(16_000_000 + 499.5 + 1000.5);
  expect(sd ** 2 * (1 - 1 / 2e6)).toBeCloseTo((1000 ** 2 - 1 + 2000 ** 2 - 1) / 12, 6);
});

test('a field that is too large to measure is an error on the device too', async () => {
  const run = lattice({ model: gaussian(), size: [5], beta: 1, warmup: 0, sweeps: 4 });
  let resume;
  await run({ onCheckpoint: async (snapshot) => void (resume ??= await snapshot()) });
  const format = { kind: 'run', version: 2 };
  const saved = unpack(format, resume);
  const inner = unpack({ kind: 'lattice', version: 1 }, saved.blocks[0]);
  new Float32Array(inner.blocks[1].buffer).fill(4000);
  resume = pack(
    format,
    saved.fields,
    saved.blocks.with(0, pack({ kind: 'lattice', version: 1 }, inner.fields, inner.blocks)),
  );
  for (const where of [false, true])
    await expect(summing(where, () => run({ resume }))).rejects.toThrow(failure('limit', /too large to measure/));
});

test.each([
  ['chains', (more) => density(more)],
  ['a lattice', lattice({ model: ising(), size: [4, 4], beta: 0.3 })],
])('16,384 replicas of %s read back under a byte for each measurement, and make few bind groups', async (_, run) => {
  const [replicas, sweeps] = [16_384, 256];
  const { bytesRead, bindGroups } = await summing(true, () => countWork(() => run({ replicas, warmup: 0, sweeps })));
  expect(bytesRead).toBeLessThan(replicas * sweeps);
  expect(bindGroups).toBeLessThan(40);
});

// The host's time goes into command buffers, whatever they hold.
test('16,384 replicas of a lattice take a command buffer and a readback for over 64 measurements', async () => {
  const run = lattice({ model: ising(), size: [32, 32], beta: 0.3, replicas: 16_384, warmup: 0 });
  // With the shapes of hardware and a clock that stands nearly still. Only one workgroup of each dispatch runs.
  onTestFinished(disguise(device));
  const submitsIn = async (sweeps) => (await countWork(() => run({ sweeps }), { skip: true, speedUp: 1e6 })).submits;
  const [few, many] = [await submitsIn(600), await submitsIn(600 + 20 * 64)];
  expect(many - few).toBeLessThanOrEqual(2 * 20);
});
