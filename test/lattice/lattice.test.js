import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { listGenerators, parseGenerator } from '../../src/index.ts';
import { createLattice, ising, latticeGas, potts, restoreLattice, xy } from '../../src/lattice/index.ts';
import { crc32 } from '../../src/base/container.ts';
import { device, expectSame, own, readWords, swiftShader } from '../support/device.js';
import { failure } from '../support/errors.js';
import { fixture, pinned } from '../support/fixtures.js';
import { expectPlausible, expectWithinErrors, meanAndError } from '../support/statistics.js';
import { open, optionsFor, storageOf } from './open.js';
import { boltzmannFit, energyFunction, magneticOf, sitesOf } from './reference.js';

const GLASS = 'ising:disorder=0.4,sample=2,field=0.3';

/** What `lattice_spin` gives a fragment shader for each site of a replica. */
async function draw(lattice, replica) {
  const [width, ...rest] = lattice.settings.size;
  const height = sitesOf([1, ...rest]);
  const module = device.createShaderModule({
    code: `${lattice.wgsl({ binding: 3 })}
      @vertex fn cover(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
        return vec4f(f32(i & 1u) * 4.0 - 1.0, f32(i & 2u) * 2.0 - 1.0, 0.0, 1.0);
      }
      @fragment fn paint(@builtin(position) at: vec4f) -> @location(0) vec4u {
        let row = u32(at.y);
        let site = vec4u(u32(at.x), row, row / LATTICE_SIDES.y, row / (LATTICE_SIDES.y * LATTICE_SIDES.z));
        return bitcast<vec4u>(vec4f(lattice_spin(${replica}u, site), 0.0));
      }`,
  });
  const format = 'rgba32uint';
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [{ format }] },
  });
  const usage = globalThis.GPUTextureUsage.RENDER_ATTACHMENT | globalThis.GPUTextureUsage.COPY_SRC;
  const texture = own(device.createTexture({ size: [width, height], format, usage }));
  const bytesPerRow = 256 * Math.ceil(width / 16);
  const buffer = own(
    device.createBuffer({ size: bytesPerRow * height, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.COPY_SRC }),
  );
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginRenderPass({
    colorAttachments: [{ view: texture.createView(), loadOp: 'clear', storeOp: 'store' }],
  });
  pass.setPipeline(pipeline);
  const entries = [{ binding: 3, resource: { buffer: lattice.buffer } }];
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.draw(3);
  pass.end();
  encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]);
  device.queue.submit([encoder.finish()]);
  const pixels = new Float32Array((await readWords(buffer)).buffer);
  return (site, component) => pixels[(Math.floor(site / width) * bytesPerRow) / 4 + 4 * (site % width) + component];
}

/** Compares a measurement of some replicas with sums over what `read` gives. */
async function expectTrueMeasurement(lattice, found, replicas) {
  const { model, size } = lattice.settings;
  const energyOf = energyFunction(model, size, lattice.bonds());
  for (const replica of replicas) {
    const spins = await lattice.read(replica);
    const expected = { energy: energyOf(spins) / sitesOf(size), ...magneticOf(model, size, spins) };
    for (const [name, value] of Object.entries(expected)) {
      // The waves are rounded to 15 bits, and real numbers to 20.
      const tolerance = name === 'structureFactor' ? 2e-4 * (1 + value) : 2e-6;
      expect(Math.abs(found[name][replica] - value), `${name} of replica ${replica}`).toBeLessThan(tolerance);
    }
  }
}

test.each([
  ['ising', [24, 20], 'packed'],
  [GLASS, [12, 6, 8], 'packed'],
  ['lattice-gas:activity=0.2', [10, 12], 'packed'],
  [GLASS, [7, 3, 2, 3], 'plain'],
  ['potts:q=200,field=0.5', [9, 5], 'plain'],
  ['xy:field=0.4', [5, 4, 3], 'plain'],
  ['heisenberg', [46, 47], 'plain'],
])('%s on %j is measured, drawn, read and written alike', async (model, size, storage) => {
  const options = { model, size, beta: [0.2, 0.5], replicas: 5 };
  expect(storageOf(options)).toBe(storage);
  const lattice = await open(options);
  const found = await lattice.record(1, 3);
  await expectTrueMeasurement(lattice, found, [0, 4, 5, 9]);

  const [spins, neighbour] = [await lattice.read(8), await lattice.read(2)];
  const components = spins.length / sitesOf(size);
  const pixel = await draw(lattice, 8);
  expectSame(
    Array.from(spins, (_, i) => pixel(Math.floor(i / components), i % components)),
    spins,
  );

  await lattice.write(spins, 1);
  expectSame(await lattice.read(1), spins);
  expectSame(await lattice.read(2), neighbour);
  expect((await lattice.record(1, 0)).energy[1]).toBe(found.energy[8]);
});

test('any shape is measured truly', async () => {
  const side = fc.oneof(fc.integer({ min: 2, max: 9 }), fc.constantFrom(4, 8, 12, 16));
  const shapes = fc.record({
    size: fc.array(side, { minLength: 1, maxLength: 3 }),
    replicas: fc.integer({ min: 1, max: 40 }),
  });
  await fc.assert(
    fc.asyncProperty(shapes, async (shape) => {
      const lattice = await open({ model: GLASS, ...shape });
      await expectTrueMeasurement(lattice, await lattice.record(1, 0), [0, shape.replicas - 1]);
    }),
    { seed: 1, numRuns: 12 },
  );
});

test.each([
  ['ising', [8192, 4096], -2],
  ['potts', [2048, 1030], -2],
  ['heisenberg:field=1', [64, 64, 33], -4],
])('the sums of %s on %j do not overflow', async (model, size, energy) => {
  const found = await (await open({ model, size, start: 'cold' })).record(1, 0);
  expect([found.energy[0], found.absMagnetization[0]]).toEqual([energy, 1]);
  expect(found.structureFactor[0]).toBeCloseTo(0, 6);
});

test('a wave far beyond 32 bits is measured truly', async () => {
  const lattice = await open({ size: [1024, 512] });
  await lattice.write(new Int8Array(2 ** 19).map((_, i) => ((i + 100) % 1024 < 512 ? -1 : 1)));
  await expectTrueMeasurement(lattice, await lattice.record(1, 0), [0]);
});

describe('a trajectory', () => {
  const CASES = [
    { update: 'heat-bath', model: 'ising', size: [64, 48] },
    { update: 'metropolis', model: 'ising', size: [2048, 2048] },
    { update: 'metropolis+tempering', model: GLASS, size: [8, 8, 8], beta: [0.3, 0.32, 0.34], replicas: 3 },
    { update: 'heat-bath', model: 'potts:q=5', size: [7, 6], beta: 1.1, replicas: 3 },
    { update: 'metropolis', model: 'potts:q=3', size: [33, 20], beta: 1 },
    { update: 'kawasaki+sequential+insert-delete', model: 'lattice-gas:activity=0.2', size: [9, 7], replicas: 2 },
  ];
  const digest = async (lattice) => {
    const last = lattice.settings.beta.length * lattice.settings.replicas - 1;
    return crc32(new Uint8Array((await lattice.read(last)).buffer));
  };

  test.each(CASES)('of $update on $model $size depends on neither device, launch nor cuts', async (options) => {
    const [here, there] = [await open(options), await open({ ...options, stepwise: true }, await swiftShader())];
    const whole = await here.record(3, 2);
    await there.step(1);
    await there.step(3);
    const last = await there.record(1, 2);
    for (const [name, values] of Object.entries(last)) expectSame(values, whole[name].subarray(-values.length));
    const found = await digest(here);
    expect(await digest(there)).toBe(found);
    expect(found).toBe(await pinned(`lattice/${options.update}-${options.model}-${options.size.join('x')}`, found));
  });

  test('of vectors does not depend on the cuts', async () => {
    const [whole, cut] = [await open({ model: 'xy', size: [6, 5] }), await open({ model: 'xy', size: [6, 5] })];
    await whole.step(2500);
    await cut.record(7, 300);
    await cut.step(400);
    expectSame(await cut.read(), await whole.read());
  });

  test('is whole when one phase needs several dispatches', async () => {
    const lattice = await open({ size: [300, 300], beta: 0.01, update: 'sequential', start: 'cold' });
    await lattice.step(1);
    // Nearly every flip passes, to the very end of the lattice.
    expect((await lattice.read()).subarray(-1000).filter((spin) => spin === -1).length).toBeGreaterThan(950);
  });

  test('differs with the seed and with the first stream', async () => {
    const options = { size: [64, 48], start: 'cold' };
    const { streams } = (await open(options)).settings;
    const digests = new Set();
    for (const change of [{}, { seed: 2 }, { firstStream: streams }, { firstStream: 2 ** 40 }]) {
      const lattice = await open({ ...options, ...change });
      await lattice.step(2);
      digests.add(await digest(lattice));
    }
    expect(digests.size).toBe(4);
  });
});

describe('a snapshot', () => {
  const options = { model: GLASS, size: [8, 8, 8], beta: [0.3, 0.32, 0.34], replicas: 3 };
  const begin = async (more) => {
    const lattice = await open({ ...options, update: 'metropolis+tempering', ...more });
    await lattice.step(5);
    return lattice;
  };

  test.each([{}, { model: 'heisenberg', size: [3, 3], generator: parseGenerator('ranlux'), update: 'metropolis' }])(
    'continues bit for bit (%#)',
    async (more) => {
      const lattice = await begin(more);
      await lattice.retune({ beta: [0.4, 0.41, 0.42] });
      const restored = own(await restoreLattice(device, await lattice.snapshot()));
      expect([restored.settings, restored.sweeps]).toEqual([lattice.settings, 5]);
      expect(await restored.record(4, 2)).toEqual(await lattice.record(4, 2));
      expectSame(await restored.snapshot(), await lattice.snapshot());
    },
  );

  test('of version 1 still opens, and a damaged one does not', async () => {
    const stored = await fixture('lattice-1/glass.bin', async () => (await begin()).snapshot());
    const restored = own(await restoreLattice(device, stored));
    expect(await restored.record(2, 2)).toEqual(await (await begin()).record(2, 2));
    await expect(restoreLattice(device, stored.subarray(0, -1))).rejects.toThrow(failure('bad-data', /damaged/));
  });
});

test('retuning changes beta and field, and compiles nothing', async () => {
  const lattice = own(await createLattice(device, optionsFor({ size: [4, 4], beta: 0.1, replicas: 5003 })));
  await lattice.record(1, 2);
  const compiling = vi.spyOn(device, 'createComputePipeline');
  await lattice.retune({ beta: 0.3, model: ising({ field: 0.5 }) });
  expectPlausible(boltzmannFit('ising:field=0.5', [4, 4])((await lattice.record(1, 60)).energy, 0.3));
  await lattice.retune({ model: ising({ coupling: -1 }) });
  expectPlausible(boltzmannFit('ising:coupling=-1', [4, 4])((await lattice.record(1, 60)).energy, 0.3));
  expect(compiling).not.toHaveBeenCalled();
  compiling.mockRestore();
  expect(lattice.settings).toMatchObject({ beta: [0.3], model: 'ising:field=0,coupling=-1' });
});

test('disorder has its chance, and belongs to the sample rather than the seed', async () => {
  const bondsOf = async (sample, seed) =>
    (await open({ model: `ising:disorder=0.3,sample=${sample}`, size: [64, 64], seed })).bonds();
  const bonds = await bondsOf(0, 1);
  expectWithinErrors(meanAndError(Array.from(bonds)), 0.4);
  expect(await bondsOf(0, 2)).toEqual(bonds);
  expect(await bondsOf(1, 1)).not.toEqual(bonds);
});

// One of each kind of engine; `npm run validate` takes them all.
test.each(listGenerators().filter(({ name }) => /^(xoshiro128|mt19937|ranecu)$/.test(name)))(
  '$name drives it',
  async (generator) => {
    const lattice = await open({ size: [4, 4], generator, replicas: 256 });
    expectPlausible(boltzmannFit('ising', [4, 4])((await lattice.record(40, 60)).energy, 0.4));
  },
);

test('an abort leaves whole sweeps', async () => {
  const [lattice, twin] = [await open({ size: [64, 48] }), await open({ size: [64, 48] })];
  const abort = new AbortController();
  const onProgress = ({ done }) => done > 3 && abort.abort(new Error('enough'));
  await expect(lattice.step(1e9, { signal: abort.signal, onProgress })).rejects.toThrow('enough');
  await twin.step(lattice.sweeps);
  expectSame(await lattice.read(), await twin.read());
});

test('bad calls are refused, and change nothing', async () => {
  const lattice = await open({ size: [64, 48] });
  const before = await lattice.snapshot();
  for (const [call, message] of [
    [() => lattice.write([1, -1]), /length of spins must be 3072/],
    [() => lattice.write(new Int8Array(3072)), /spin 0 must be 1 or -1/],
    [() => lattice.read(1), /replica must be an integer from 0 to 0/],
    [() => lattice.step(1.5), /sweeps/],
    [() => lattice.record(2, 0), /every/],
    [() => lattice.retune({ beta: [1, 2] }), /number of betas must be 1/],
    [() => lattice.retune({ field: 1 }), /no option "field"; its options are beta, model/],
    [() => lattice.retune({ model: potts({ q: 2 }) }), /in all but its field/],
    [() => lattice.retune({ model: latticeGas({ activity: 1 }) }), /in all but its field/],
  ])
    await expect(call()).rejects.toThrow(failure('bad-input', message));
  expectSame(await lattice.snapshot(), before);
  lattice.dispose();
  await expect(lattice.step(1)).rejects.toThrow(failure('disposed', /disposed/));

  const vectors = own(await createLattice(device, { model: xy(), size: [2], beta: 1 }));
  await expect(vectors.write([1, 0, 0.5, NaN])).rejects.toThrow(failure('bad-input', /spin 1 must be a vector/));
});
