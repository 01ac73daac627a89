// The shapes meant for real GPUs would otherwise never run here.
import { expect, test } from 'vitest';
import { ranluxSchemes } from '../../src/cli/bench/ranlux-schemes.ts';
import { withLaunchShapes } from '../../src/gpu/launch.ts';
import { createCpuRng, native, philox, ranmar } from '../../src/index.ts';
import { createLattice, ising } from '../../src/lattice/index.ts';
import { device, expectSame, openRng, own } from '../support/device.js';

const OTHER_SHAPES = {
  fillDraws: 4,
  tablesInRegisters: false,
  jumpBatch: 512,
  latticeWorkgroup: 64,
  wolffWorkgroup: 32,
};

test.each([philox(), ranmar()])('other shapes give the same $name values', async (generator) => {
  const options = { generator, seed: 1, streams: 600 };
  const values = await withLaunchShapes(device, OTHER_SHAPES, async () =>
    (await openRng(options)).sample(native(), 76_800),
  );
  expectSame(values, createCpuRng(options).sample(native(), 76_800));
});

test.each(['metropolis', 'wolff:clusters=2'])('other shapes give the same %s trajectory', async (update) => {
  const run = async () => {
    const lattice = own(
      await createLattice(device, { model: ising(), size: [16, 16], beta: 0.44, update, replicas: 77, seed: 1 }),
    );
    return (await lattice.record(5)).energy;
  };
  const [here, other] = [await run(), await withLaunchShapes(device, OTHER_SHAPES, run)];
  expect(new Set(here).size).toBeGreaterThan(10);
  expectSame(other, here);
});

test.each(Object.entries(ranluxSchemes(2)))("the benchmark's %s RANLUX equals the twin", async (_, generator) => {
  const options = { generator, seed: 1, streams: 8 };
  const [gpu, cpu] = [await openRng(options), createCpuRng(options)];
  for (const count of [1024, 512]) expectSame(await gpu.sample(native(), count), cpu.sample(native(), count));
});
