import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { submit } from '../../../src/gpu/dispatch.ts';
import { compile } from '../../../src/gpu/kernel.ts';
import { parseGenerator } from '../../../src/index.ts';
import { lattice as latticeKind } from '../../../src/jobs/kinds/lattice.ts';
import { vacuumOf } from '../../../src/lattice/fields/scales.ts';
import { createLattice, gaussian, parseModel, phi4, restoreLattice, simulate } from '../../../src/lattice/index.ts';
import { designLattice } from '../../../src/lattice/settings.ts';
import { montegpuJson, scratchFolder } from '../../support/cli.js';
import { device, expectSame, newBuffer, own, readWords } from '../../support/device.js';
import { failure } from '../../support/errors.js';
import { fixture } from '../../support/fixtures.js';
import { expectWithinErrors, meanAndError } from '../../support/statistics.js';
import { open, optionsFor } from '../open.js';
import { exactGaussian, fieldEnergy, potentialOf, sum } from './reference.js';

const SMALL = { model: 'gaussian:mass2=0.5', size: [4, 4], beta: 1, update: 'multigrid', replicas: 512 };

test('measurements are the sums over what was written, and shaders see the same field', async () => {
  const [parameters, size, sites] = [{ mass2: -0.7, lambda: 0.01, field: 0.3 }, [7, 5, 9], 315];
  const lattice = await open({ model: phi4(parameters).name, size, replicas: 2 });
  const fields = fc.array(fc.float({ min: -60, max: 60, noNaN: true }), { minLength: sites, maxLength: sites });
  const agrees = fc.asyncProperty(fields, async (values) => {
    await lattice.write(values, 1);
    expectSame(await lattice.read(1), values);
    const total = (f) => sum(values, (value, site) => value * f((2 * Math.PI * site) / size[0], value));
    const expected = {
      energy: fieldEnergy(parameters, size, values),
      magnetization: total(() => 1),
      absMagnetization: Math.abs(total(() => 1)),
      structureFactor: total(Math.cos) ** 2 + total(Math.sin) ** 2,
      fieldSquared: total((_, value) => value),
    };
    const found = await lattice.record(1, 0);
    expect(Object.keys(found)).toEqual(Object.keys(expected));
    for (const [name, value] of Object.entries(expected))
      expect(Math.abs(found[name][1] - value / sites), name).toBeLessThan(1e-5 * (1 + Math.abs(value / sites)));
  });
  await fc.assert(agrees, { seed: 1, numRuns: 10 });

  const code = `${lattice.wgsl()}
    @group(0) @binding(1) var<storage, read_write> copy: array<f32>;
    @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
      copy[id.x] = lattice_spin(1u, vec4u(id.x, id.x / 7u, id.x / 35u, 0u)).x;
    }`;
  const resources = { lattice_words: lattice.buffer, copy: newBuffer(4 * sites) };
  await submit(device, [{ kernel: compile(device, { name: 'copy', code }), workgroups: [sites], resources }]);
  expectSame(new Float32Array((await readWords(resources.copy)).buffer), await lattice.read(1));

  for (const value of [NaN, 1e4, '1'])
    await expect(lattice.write(Array(sites).fill(value))).rejects.toThrow(failure('bad-input', /spin 0 must be/));
  await lattice.write(Array(sites).fill(4000));
  await expect(lattice.record(1, 0)).rejects.toThrow(failure('limit', /too large to measure/));
});

test('a cold start is the uniform field of least energy', async () => {
  const lattice = await open({ ...SMALL, model: 'gaussian:mass2=0.5,field=-1', start: 'cold' });
  expectSame(await lattice.read(7), Array(16).fill(-2));
  const strength = (min, max) => fc.double({ min, max, noNaN: true });
  const models = fc.record({ mass2: strength(-50, 50), lambda: strength(0.01, 50), field: strength(-50, 50) });
  const lowest = fc.property(models, strength(-40, 40), (parameters, other) => {
    const [energy, vacuum] = [potentialOf(parameters), vacuumOf(phi4(parameters).couplings(2, 1))];
    return [other, -vacuum, vacuum + 1e-3, vacuum - 1e-3].every((x) => energy(vacuum) <= energy(x) + 1e-9);
  });
  fc.assert(lowest, { seed: 1 });
});

test('retuning changes beta, mass and field on every level, and compiles nothing', async () => {
  const lattice = own(await createLattice(device, optionsFor(SMALL)));
  await lattice.record(1);
  const compiling = vi.spyOn(device, 'createComputePipeline');
  const parameters = { mass2: 0.02, field: 0.1 };
  await lattice.retune({ beta: 3, model: gaussian(parameters) });
  await expect(lattice.retune({ beta: 0 })).rejects.toThrow(failure('bad-input', /no equilibrium/));
  await expect(lattice.retune({ model: phi4({ mass2: 1, lambda: 1 }) })).rejects.toThrow(/like gaussian/);
  const measured = await lattice.record(1, 10);
  expect(compiling).not.toHaveBeenCalled();
  compiling.mockRestore();
  for (const [name, truth] of Object.entries(exactGaussian(parameters, SMALL.size, 3)))
    expectWithinErrors(meanAndError(measured[name]), truth, name);
});

test('a snapshot continues bit for bit, and a stored one still opens', async () => {
  const begin = async () => {
    const lattice = await open({ model: 'gaussian:mass2=0.2,field=0.1', size: [8, 4], update: 'multigrid' });
    await lattice.step(3);
    return lattice;
  };
  const lattice = await begin();
  const copy = own(await restoreLattice(device, await lattice.snapshot()));
  const stored = await fixture('lattice-1/gaussian.bin', async () => (await begin()).snapshot());
  const restored = own(await restoreLattice(device, stored));
  expect(await copy.record(2, 2)).toEqual(await lattice.record(2, 2));
  await restored.step(4);
  // Devices round differently, but a Gaussian field forgets small differences.
  const values = await lattice.read();
  (await restored.read()).forEach((value, site) => expect(value).toBeCloseTo(values[site], 3));
});

test('a run resumes to the same results, with any generator', async () => {
  const generator = parseGenerator('ranecu');
  const options = { ...optionsFor({ ...SMALL, replicas: 32 }), generator, sweeps: 100, series: true };
  const saved = [];
  const whole = await simulate(device, { ...options, onCheckpoint: async (snapshot) => saved.push(await snapshot()) });
  expect(await simulate(device, { ...options, resume: saved[saved.length >> 1] })).toEqual(whole);
  const [point] = whole.points;
  expectWithinErrors(point.fieldSquared, exactGaussian({ mass2: 0.5 }, SMALL.size, 1).fieldSquared);
  expectWithinErrors(point.specificHeat, 0.5);
  expectWithinErrors(point.susceptibility, 2);
  expectWithinErrors(point.binder, 0);
  expectWithinErrors(point.correlationLength, Math.SQRT2);
  expect(sum(point.series.fieldSquared, (run) => sum(run, Number)) / 3200).toBeCloseTo(point.fieldSquared.mean, 9);
});

test('Wolff clusters of signs also grow by their frontier', async () => {
  const [parameters, size] = [{ mass2: 0.05, field: 0.01 }, [6, 6]];
  const options = { model: gaussian(parameters), size, beta: 1, update: 'over-relaxation+wolff:growth=frontier' };
  const [point] = (await simulate(device, { ...options, replicas: 4, sweeps: 500, seed: 1 })).points;
  for (const name of ['energy', 'magnetization', 'fieldSquared'])
    expectWithinErrors(point[name], exactGaussian(parameters, size, 1)[name], name);
  expect(point.clusterSize.mean).toBeGreaterThan(5);
});

test('the command line prints fieldSquared, and writes its series', async () => {
  const file = join(scratchFolder(), 'series.csv');
  const line = `simulate --model gaussian:mass2=0.1 --size 16x16 --beta 1 --update multigrid --sweeps 400 --seed 1`;
  const { points, inputs } = await montegpuJson(`${line} --series ${file}`);
  expect(inputs).toMatchObject({ model: 'gaussian:mass2=0.1,field=0', update: 'multigrid:cycle=W' });
  expectWithinErrors(points[0].fieldSquared, 0.456834935);
  const [header, ...rows] = readFileSync(file, 'utf8').trim().split('\n');
  expect(header).toMatch(/structureFactor,fieldSquared$/);
  expect(sum(rows, (row) => Number(row.split(',').at(-1))) / 400).toBeCloseTo(points[0].fieldSquared.mean, 9);
});

test('a job runs fields, and keeps their series', async () => {
  const given = { ...SMALL, beta: [1], replicas: 32, sweeps: 100, series: true, generator: 'ranecu', seed: '1' };
  const { points, series } = await latticeKind.run(device, latticeKind.plan(given).settings, {});
  expectWithinErrors(points[0].fieldSquared, exactGaussian({ mass2: 0.5 }, SMALL.size, 1).fieldSquared);
  expect(series.at(-1)).toMatchObject({ name: 'fieldSquared', shape: [1, 32, 100] });
});

test.each([
  [{ model: 'gaussian:mass2=0' }, /above 0, since nothing else holds the mean of a field on a torus/],
  [{ model: 'gaussian:lambda=1' }, /has no option "lambda"/],
  [{ model: 'phi4:mass2=1,lambda=0' }, /lambda of phi4 must be/],
  [{ model: 'phi4:lambda=1' }, /mass2 of phi4 must be/],
  [{ beta: [1, 0] }, /at beta 0: a field has no equilibrium/],
  [{ beta: 1e6 }, /variance is about.*rescale the field/],
  [{ beta: 1e-6 }, /could reach.*rescale the field/],
  [{ model: 'gaussian:mass2=1e-6,field=1' }, /32-bit floats lose/],
  [{ size: [16, 12] }, /every side must be a power of two; got 16x12/],
  [{ model: 'heisenberg' }, /multigrid:cycle=W cannot update heisenberg.*needs gaussian, phi4 or xy/],
  [{ update: 'multigrid:cycle=F' }, /cycle of multigrid must be one of V, W/],
  [{ model: 'phi4:mass2=-1,lambda=1', update: 'wolff' }, /wolff is not enough: it changes only the signs/],
  [{ update: 'swendsen-wang+wolff+tempering', beta: [1, 2] }, /only the signs.*heat-bath\+swendsen-wang/],
  [{ update: 'heat-bath+swendsen-wang:improved=true' }, /improved estimator/],
  [{ update: 'over-relaxation:omega=2' }, /omega of over-relaxation must be/],
  [{ model: 'xy', update: 'heat-bath+over-relaxation:omega=1.5' }, /omega is only for gaussian and phi4/],
  [{ update: 'kawasaki' }, /never changes their values/],
  [{ update: 'sequential' }, /discrete spins/],
])('%j is refused', (options, message) => {
  expect(() => designLattice(optionsFor({ ...SMALL, ...options }))).toThrow(failure('bad-input', message));
});

test('models keep their parameters in their names', () => {
  expect(parseModel('gaussian').name).toBe('gaussian:mass2=0.1,field=0');
  expect(parseModel(phi4({ lambda: 1e-7, mass2: -2 }).name).name).toBe('phi4:mass2=-2,lambda=1e-7,field=0');
});
