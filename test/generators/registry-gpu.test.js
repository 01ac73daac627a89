// What every generator must do on a device. A generator is tested by being registered.
import { describe, expect, test } from 'vitest';
import { Placement } from '../../src/generators/placement.ts';
import { createCpuRng, createKernel, native, restoreRng, selfTest } from '../../src/index.ts';
import { device, expectSame, newBuffer, openRng, own, readWords } from '../support/device.js';
import { failure } from '../support/errors.js';
import { fixture } from '../support/fixtures.js';
import { draw, everyGenerator } from '../support/generators.js';

/** Draws of every width, so that each meets every phase of an engine's blocks. */
const MIXED_DRAWS = `
@group(0) @binding(0) var<storage, read_write> output: array<array<vec4u, 6>>;
@compute @workgroup_size(32)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= rng_streams()) { return; }
  var rng = rng_load(id.x);
  for (var turn = 0u; turn < 32u; turn++) {
    let one = vec4u(rng_native(&rng));
    let four = rng_bits4(&rng);
    let sixteen = rng_native16(&rng);
    output[32u * id.x + turn] = array(one, four, sixteen[0], sixteen[1], sixteen[2], sixteen[3]);
  }
  rng_store(id.x, &rng);
}`;

describe.each(everyGenerator)('$name', (generator) => {
  const options = { generator, seed: 7, streams: 13, firstStream: 3 };
  const pair = async (more) => [await openRng({ ...options, ...more }), createCpuRng({ ...options, ...more })];

  test('passes the self-test', async () => {
    const { checks } = await selfTest(device, { generators: [generator] });
    expect(checks.length).toBeGreaterThan(1);
    expect(checks.filter(({ passed }) => !passed)).toEqual([]);
  });

  test('equals its twin across calls and skips of any length', async () => {
    const [gpu, cpu] = await pair({ skip: 2 });
    for (const [count, skip] of [
      [3, 1],
      [5, 3],
      [1, 4],
      [257, 5],
      [566, 625],
      [5000, 0],
      [0, 24],
      [900, 0],
    ]) {
      expectSame(await gpu.sample(native(), count), cpu.sample(native(), count));
      await gpu.skip(skip);
      cpu.skip(skip);
    }
  });

  test('equals its twin in a shader that mixes scalar and wide draws', async () => {
    const [gpu, cpu] = await pair();
    const output = newBuffer(13 * 32 * 96);
    const kernel = await createKernel(gpu, MIXED_DRAWS);
    for (let run = 0; run < 2; run++) {
      // Leaves the streams at different phases.
      expectSame(await gpu.sample(native(), 7), cpu.sample(native(), 7));
      await kernel.run({ output });
      const turn = (stream) => [
        ...Array(4).fill(stream.native()),
        ...draw(4, () => stream.bits()),
        ...draw(16, () => stream.native()),
      ];
      const expected = Array.from({ length: 13 }, (_, index) => draw(32, () => turn(cpu.stream(index))));
      expectSame(await readWords(output), expected.flat(2));
    }
  });

  const { length } = new Placement(options);
  test('carries positions past 32 bits, and up to the end of its streams', async () => {
    for (const skip of [2n ** 32n - 2n, 2n ** 34n - 2n, length - 200n].filter((steps) => steps < length)) {
      const [gpu, cpu] = await pair();
      await gpu.skip(skip);
      cpu.skip(skip);
      expectSame(await gpu.sample(native(), 1664), cpu.sample(native(), 1664));
      await expect(gpu.skip(length - skip)).rejects.toThrow(failure('stream-overlap', generator.name));
    }
  });

  test('continues from a snapshot, and from one that format version 1 wrote', async () => {
    const [gpu, cpu] = await pair({ streams: 2 });
    expectSame(await gpu.sample(native(), 133), cpu.sample(native(), 133));
    const snapshots = [await gpu.snapshot(), await fixture(`rng-1/${generator.name}.bin`, () => gpu.snapshot())];
    const expected = cpu.sample(native(), 1500);
    for (const snapshot of snapshots)
      expectSame(await own(await restoreRng(device, snapshot)).sample(native(), 1500), expected);
  });
});
