import { describe, expect, test, vi } from 'vitest';
import { analyzeSeries } from '../../src/analysis/index.ts';
import { exactIsing, ISING_CRITICAL_BETA, parseModel, simulate } from '../../src/lattice/index.ts';
import { openDevice } from '../../src/node/index.ts';
import { device } from '../support/device.js';
import { failure } from '../support/errors.js';
import { fixture } from '../support/fixtures.js';
import { expectWithinErrors } from '../support/statistics.js';
import { optionsFor } from './open.js';
import { eachState, exactMeans, sitesOf } from './reference.js';

const run = async (options, on = device) => simulate(on, optionsFor(options));

test.each([
  ['heat-bath', [16, 16]],
  ['metropolis', [12, 64]],
  ['metropolis', [7, 10]],
])("%s agrees with Kaufman's values on %j", async (update, size) => {
  const beta = [0.3, ISING_CRITICAL_BETA];
  for (const point of (await run({ size, beta, update, replicas: 48, warmup: 500, sweeps: 1500 })).points) {
    const exact = exactIsing(size, point.beta);
    expect(point.energy.error).toBeLessThan(0.006);
    expectWithinErrors(point.energy, exact.energy, 'energy');
    expectWithinErrors(point.specificHeat, exact.specificHeat, 'specific heat');
  }
});

test('folds along z meet their neighbours: packed and plain agree on 8x8x8', async () => {
  const options = { size: [8, 8, 8], beta: 0.2, replicas: 32, warmup: 100, sweeps: 400 };
  const [packed] = (await run(options)).points;
  const [plain] = (await run({ ...options, update: 'heat-bath+sequential' })).points;
  for (const name of ['energy', 'susceptibility', 'correlationLength']) {
    const error = Math.hypot(packed[name].error, plain[name].error);
    expect(error).toBeLessThan(0.04 * Math.abs(plain[name].mean));
    expectWithinErrors({ mean: packed[name].mean, error }, plain[name].mean, name);
  }
});

test.each([
  ['ising', [4, 4], 0.35, 1],
  ['ising:field=0.3', [5, 3], 0.25, 1],
  ['lattice-gas:activity=0.031', [4, 4], 1 / 0.6, 8],
  ['potts:q=3,field=0.2', [3, 3], 0.7, 1],
])('every observable of %s on %j equals the enumeration', async (model, size, beta, measureEvery) => {
  const lengths = { warmup: 200 * measureEvery, sweeps: 1000 * measureEvery, measureEvery };
  const { points, warnings } = await run({ model, size, beta, replicas: 200, ...lengths });
  const [mean, sites, inField] = [exactMeans(model, size, beta), sitesOf(size), model !== 'ising'];
  const connected = sites * (mean('absMagnetization', 2) - mean('magnetization') ** 2);
  const expected = {
    energy: mean('energy'),
    specificHeat: beta ** 2 * sites * (mean('energy', 2) - mean('energy') ** 2),
    absMagnetization: mean('absMagnetization'),
    susceptibility: sites * mean('absMagnetization', 2),
    connectedSusceptibility: inField
      ? connected
      : sites * (mean('absMagnetization', 2) - mean('absMagnetization') ** 2),
    binder: 1 - mean('absMagnetization', 4) / (3 * mean('absMagnetization', 2) ** 2),
    correlationLength: Math.sqrt(connected / mean('structureFactor') - 1) / (2 * Math.sin(Math.PI / size[0])),
    ...(model.startsWith('lattice-gas')
      ? { density: 0.184430099 }
      : inField && { magnetization: mean('magnetization') }),
  };
  expect(Object.keys(points[0]).sort()).toEqual(['beta', ...Object.keys(expected)].sort());
  for (const [name, value] of Object.entries(expected)) {
    expect(points[0][name].error, name).toBeLessThan(0.03 * Math.abs(value));
    expectWithinErrors(points[0][name], value, name);
  }
  expect(warnings).toEqual([]);
});

test('tempering exchanges as often as it should', async () => {
  const [size, beta] = [
    [4, 4],
    [0.2, 0.3, 0.45],
  ];
  const states = new Map();
  eachState('ising', size, undefined, (_, energy) => states.set(energy, (states.get(energy) ?? 0) + 1));
  const rate = (low, high) => {
    let [sum, weights] = [0, 0];
    for (const [a, ofA] of states) {
      for (const [b, ofB] of states) {
        const weight = ofA * ofB * Math.exp(-low * a - high * b);
        [sum, weights] = [sum + weight * Math.min(1, Math.exp((low - high) * (a - b))), weights + weight];
      }
    }
    return sum / weights;
  };
  const { points } = await run({
    size,
    beta,
    update: 'heat-bath+tempering',
    replicas: 300,
    sweeps: 300,
    measureEvery: 3,
  });
  [rate(0.2, 0.3), rate(0.3, 0.45), rate(0.3, 0.45)].forEach((exact, i) => {
    expect(points[i].exchangeRate.error).toBeLessThan(0.005);
    expectWithinErrors(points[i].exchangeRate, exact);
  });
});

test('Kawasaki at M = 0 has the exact energy, and says what it conserves', async () => {
  const options = { size: [4, 4], beta: ISING_CRITICAL_BETA, update: 'kawasaki', replicas: 64, sweeps: 1000 };
  const { points, warnings } = await run(options);
  expectWithinErrors(points[0].energy, -0.492355833);
  expect(warnings).toEqual([expect.stringMatching(/conserves the magnetization/)]);
});

test('the series are the measurements behind the results', async () => {
  const options = { size: [16, 16], beta: [0.3, 0.4], replicas: 3, sweeps: 4001, measureEvery: 2, series: true };
  const { energy, series } = (await run(options)).points[1];
  expect(series.structureFactor.map(({ length }) => length)).toEqual([2000, 2000, 2000]);
  const direct = analyzeSeries(series.energy);
  for (const part of ['mean', 'error', 'tau']) expect(energy[part]).toBeCloseTo(direct[part], 8);
});

describe('a checkpoint', () => {
  const options = {
    size: [4, 4],
    beta: [0.3, 0.4],
    update: 'heat-bath+tempering',
    warmup: 12,
    sweeps: 70,
    measureEvery: 7,
  };
  /** Has the clock race, so that the run's chunks are single sweeps, and keeps a snapshot of each. */
  async function snapshotsOf(more, wanted) {
    const [snapshots, abort] = [[], new AbortController()];
    let time = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (time += 400));
    const onCheckpoint = async (snapshot) => {
      if (snapshots.push(await snapshot()) === wanted) abort.abort(new Error('enough'));
    };
    await expect(run({ ...options, ...more, onCheckpoint, signal: abort.signal })).rejects.toThrow('enough');
    clock.mockRestore();
    return snapshots;
  }

  test('continues to the same results from any sweep', async () => {
    const unbroken = await run({ ...options, series: true });
    const snapshots = await snapshotsOf({ series: true }, 24);
    for (const done of [3, 12, 16, 19, 24])
      expect(await run({ ...options, series: true, seed: undefined, resume: snapshots[done - 1] })).toEqual(unbroken);
  });

  test.each([1, 2])('of version %d still opens, but not for another run', async (version) => {
    const resume = await fixture(`run-${version}/ising.bin`, async () => (await snapshotsOf({}, 22)).at(-1));
    // These hold no count of round trips, so the result can have none.
    expect(await run({ ...options, resume })).toEqual({ ...(await run(options)), roundTrips: undefined });
    await expect(run({ ...options, resume, sweeps: 77 })).rejects.toThrow(failure('bad-data', /sweeps is 70, not 77/));
    await expect(run({ ...options, resume, seed: 2 })).rejects.toThrow(failure('bad-data', /seed is "1", not "2"/));
  });

  test('cannot be taken once the run has moved on', async () => {
    let late;
    await run({ ...options, onCheckpoint: (snapshot) => void (late = snapshot) });
    await expect(late()).rejects.toThrow(failure('bad-input', /only while onCheckpoint runs/));
  });
});

test('a million sweeps go out in pieces, and reject when the device is destroyed', async () => {
  const doomed = await openDevice();
  const onProgress = ({ done }) => done > 20 && doomed.destroy();
  await expect(run({ size: [16, 16], sweeps: 1e6, onProgress }, doomed)).rejects.toThrow(
    failure('device-lost', /lost/),
  );
});

test('the fourth power in the Binder cumulant is not taken for a heavy tail', async () => {
  for (const seed of [2, 6, 8])
    expect((await run({ model: 'xy', size: [32], beta: 1, replicas: 8, sweeps: 1500, seed })).warnings).toEqual([]);
});

test('a frozen lattice and a short run are called so, in finite numbers', async () => {
  const frozen = await run({ size: [16, 16], beta: 9, start: 'cold', sweeps: 50 });
  expect(frozen.warnings).toEqual([expect.stringMatching(/^energy, .* at beta 9: .*frozen/)]);
  const short = await run({ size: [16, 16], sweeps: 10 });
  expect(short.warnings.join()).toMatch(/too short/);
  const single = await run({ size: [16, 16], sweeps: 1 });
  expect(JSON.stringify([frozen, short, single])).not.toMatch(/null/);
});

test.each([
  [{ size: [] }, /1 to 4 sides/],
  [{ size: [2, 2, 2, 2, 2] }, /1 to 4 sides/],
  [{ size: [4, 1] }, /a side must be an integer from 2/],
  [{ beta: -1 }, /beta/],
  [{ beta: [] }, /number of betas/],
  [{ replicas: 2 ** 21 }, /replicas/],
  [{ sweeps: 0 }, /sweeps/],
  [{ measureEvery: 2 }, /measureEvery/],
  [{ sweeps: 2 ** 26, series: true }, /with series/],
  [{ sweep: 1 }, /no option "sweep"/],
  [{ update: 'glauber' }, /one of heat-bath, metropolis/],
  [{ update: 'metropolis+' }, /one of heat-bath/],
  [{ update: 'metropolis:repeat=0' }, /repeat of metropolis/],
  [{ update: 'over-relaxation' }, /over-relaxation cannot update ising.*needs xy or heisenberg/],
  [{ update: 'over-relaxation', model: 'xy' }, /not enough: it never changes the energy/],
  [{ update: 'kawasaki', model: 'heisenberg' }, /kawasaki cannot update heisenberg/],
  [{ update: 'kawasaki:density=2' }, /density of kawasaki/],
  [{ update: 'sequential', model: 'xy' }, /discrete spins/],
  [{ update: 'insert-delete' }, /needs lattice-gas/],
  [{ update: 'heat-bath+tempering' }, /at least two/],
  [{ update: 'tempering', beta: [1, 2] }, /not enough/],
  [{ update: 'heat-bath+tempering', beta: [0, 1e6], size: [64, 64] }, /too far apart/],
  [{ model: 'potts:q=257' }, /q of potts/],
  [{ model: 'lattice-gas' }, /activity/],
  [{ model: 'ising:disorder=1.5' }, /disorder/],
  [{ model: 'xy:coupling=2' }, /no option "coupling"/],
])('refuses %j', async (options, message) => {
  await expect(run({ size: [4, 4], sweeps: 1, ...options })).rejects.toThrow(failure('bad-input', message));
});

test('a lattice that does not fit is refused by name', async () => {
  await expect(run({ model: 'heisenberg', size: [1024, 1024, 1024], sweeps: 1 })).rejects.toThrow(
    failure('limit', /lattices of 1024x1024x1024 would take/),
  );
});

test('a model is made again from its name', () => {
  for (const name of ['ising:disorder=0.5', 'lattice-gas:activity=1e-7', 'potts:q=4', 'xy:field=-2', 'heisenberg'])
    expect(parseModel(parseModel(name).name).name).toBe(parseModel(name).name);
});
