import { describe, expect, test } from 'vitest';
import { withLaunchShapes } from '../../../src/gpu/launch.ts';
import { anneal, parseGraph } from '../../../src/lattice/index.ts';
import { device, swiftShader } from '../../support/device.js';
import { failure } from '../../support/errors.js';
import { anyFour, enumerate, plantedLoops, randomGraph, valueOf } from './instances.js';

const real = (uniform) => Math.tan(2.5 * (uniform - 0.5));
const sign = (uniform) => (uniform < 0.5 ? -1 : 1);
const run = (options, on = device) => anneal(on, { sweeps: 100, replicas: 64, seed: 'anneal', ...options });
const TRIANGLE = { from: [0, 1, 2], to: [1, 2, 0], weights: [1, 2, 3] };
const GLASS = { graph: randomGraph(90, 0.08, sign), problem: 'ising' };

describe('the best state', () => {
  test.each([
    ['max-cut', undefined, [0, 1]],
    ['qubo', undefined, [0, 1]],
    ['ising', undefined, [-1, 1]],
    ['bqm', 'spin', [-1, 1]],
    ['bqm', 'binary', [0, 1]],
  ])('of %s %s is that of enumeration', async (problem, vartype, values) => {
    const graph = randomGraph(14, 0.8, real, { fields: problem !== 'max-cut', seed: problem });
    const { best, others, warnings } = await run({ graph, problem, vartype });
    expect(best.value).toBeCloseTo(enumerate(problem, graph, values), 11);
    const all = [best, ...others];
    for (const { value, state } of all) {
      expect(state.every((variable) => values.includes(variable))).toBe(true);
      expect(value).toBeCloseTo(valueOf(problem, graph, state), 11);
    }
    const costs = all.map(({ value }) => (problem === 'max-cut' ? -value : value));
    expect(costs).toEqual(costs.toSorted((a, b) => a - b));
    expect(new Set(all.map(({ state }) => state.join())).size).toBe(all.length);
    expect(warnings).toEqual([]);
  });

  test('is a planted one, which ends the search', async () => {
    const { graph, energy } = plantedLoops(60, 400, anyFour(60));
    const result = await run({ graph, problem: 'ising', sweeps: 20_000, target: energy });
    expect(result).toMatchObject({ endedBy: 'target', sweeps: result.best.foundAfter, warnings: [] });
    expect(result.best.value).toBeCloseTo(energy, 9);
  });

  test('is counted once for each anneal that ends there, and its mirror image is no other state', async () => {
    const result = await run({ graph: TRIANGLE, problem: 'ising', restartEvery: 20 });
    const best = { value: -6, state: [1, 1, 1], found: 320, foundAfter: 20 };
    expect(result).toMatchObject({ best, others: [], anneals: 320, sweeps: 100, endedBy: 'sweeps' });
    // Selected replicas are not independent, so each group counts once.
    const selected = await run({ graph: TRIANGLE, problem: 'ising', restartEvery: 50, select: true });
    expect(selected).toMatchObject({ best: { found: 4 }, anneals: 4 });
  });

  test('keeps its digits beside a field that pins a spin', async () => {
    const graph = randomGraph(14, 0.8, real, { fields: true });
    graph.fields[3] = 1e10;
    const { best, warnings } = await run({ graph, problem: 'ising' });
    expect([best.value, warnings]).toEqual([expect.closeTo(enumerate('ising', graph, [-1, 1]), 4), []]);
  });

  test('does not reach a target that it misses by 1 in 10^15', async () => {
    const graph = { vertices: 100, from: [0], to: [1], weights: [1e15] };
    expect((await run({ graph, problem: 'max-cut', target: 1e15 + 1 })).endedBy).toBe('sweeps');
  });

  test('exists without edges, and where all weights are zero', async () => {
    const alone = await run({ graph: { vertices: 3, from: [], to: [], fields: [1, -2, 3] }, problem: 'qubo' });
    expect(alone.best).toMatchObject({ value: -2, state: [0, 1, 0] });
    expect((await run({ graph: [[0]], problem: 'ising' })).best.value).toBe(0);
  });
});

test('a QUBO is xᵀQx, however its matrix is written', async () => {
  const graphs = [
    [
      [1, -2],
      [-2, 1],
    ],
    [
      [1, -4],
      [0, 1],
    ],
    { from: [0, 0, 1, 1], to: [0, 1, 0, 1], weights: [1, -2, -2, 1] },
    parseGraph('0 0 1\n0 1 -2\n1 0 -2\n1 1 1'),
    parseGraph('%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 1\n2 1 -2\n2 2 1'),
  ];
  for (const graph of graphs) expect((await run({ graph, problem: 'qubo' })).best.value).toBe(-2);
  const triangle = { graph: parseGraph('2 3\n1 1 1\n1 2 -2\n2 2 1'), problem: 'qubo' };
  expect((await run(triangle)).best.value).toBe(0);
  expect(await run({ ...triangle, symmetric: true })).toMatchObject({
    best: { value: -2 },
    formula: expect.stringContaining('minimise 2 Σ w xᵢxⱼ + Σ h xᵢ'),
  });
  expect(
    (
      await run({
        graph: [
          [0, 3],
          [3, 0],
        ],
        problem: 'max-cut',
      })
    ).best.value,
  ).toBe(3);
  expect(
    (await run({ graph: parseGraph('# vartype=SPIN\n# offset=10\n0 1 2\n1 1 1'), problem: 'bqm' })).best.value,
  ).toBe(7);
});

describe('a search', () => {
  const outcome = ({ best, others, anneals, sweeps }) => ({ best, others, anneals, sweeps });

  test('with sweeps depends on its seed, and not on the device or the launch', async () => {
    const expected = outcome(await run(GLASS));
    expect(outcome(await run(GLASS, await swiftShader()))).toEqual(expected);
    expect(outcome(await withLaunchShapes(device, { latticeWorkgroup: 64 }, () => run(GLASS)))).toEqual(expected);
    expect(outcome(await run({ ...GLASS, seed: 'other' }))).not.toEqual(expected);
  });

  test('that is stopped returns its best, and goes on from its checkpoint as if it had not been', async () => {
    const options = { ...GLASS, sweeps: 400 };
    const stopper = new AbortController();
    let resume;
    const stopped = await run({
      ...options,
      stop: stopper.signal,
      onProgress: ({ done }) => done >= 32 && stopper.abort(),
      onCheckpoint: async (snapshot) => void (resume = await snapshot()),
    });
    expect(stopped.endedBy).toBe('stop');
    expect(stopped.sweeps).toBeLessThan(400);
    expect(stopped.best.value).toBe(valueOf('ising', GLASS.graph, stopped.best.state));
    expect(outcome(await run({ ...options, seed: undefined, resume }))).toEqual(outcome(await run(options)));
    await expect(run({ ...options, graph: TRIANGLE, resume })).rejects.toThrow(failure('bad-data', /its graph/));
    await expect(run({ ...options, signal: AbortSignal.abort('no') })).rejects.toBe('no');
  });

  test('by the clock reports values that only improve, and warns of a target that it missed', async () => {
    const reports = [];
    const result = await run({
      ...GLASS,
      sweeps: undefined,
      seconds: 0.2,
      target: -1e4,
      onProgress: (report) => reports.push(report),
    });
    const values = reports.flatMap(({ best }) => best ?? []);
    expect(values).toEqual(values.toSorted((a, b) => b - a));
    expect(reports.at(-1)).toEqual({ done: 0.2, total: 0.2, best: result.best.value });
    expect(result.endedBy).toBe('seconds');
    expect(result.warnings[0]).toMatch(/target -10000 was not reached/);
    const hurried = await run({ ...GLASS, sweeps: undefined, seconds: 1e-6 });
    expect(hurried.warnings).toEqual([expect.stringMatching(/time for only 1 sweeps/)]);
  });

  test('warns of a file that seems meant for another problem', async () => {
    const graph = parseGraph('# vartype=SPIN\n0 1 2\n1 1 5');
    const { best, warnings } = await run({ graph, problem: 'max-cut' });
    expect([best.value, ...warnings]).toEqual([2, expect.stringMatching(/never cut/), expect.stringMatching(/to bqm/)]);
  });

  test('warns where rounding blurs the small weights', async () => {
    const graph = randomGraph(14, 0.8, real);
    graph.weights[0] = 1e12;
    expect((await run({ graph, problem: 'ising' })).warnings).toEqual([expect.stringMatching(/rounds weights/)]);
  });

  test.each([
    [{ problem: 'maxcut' }, /problem must be one of max-cut/],
    [{ problem: 'bqm' }, /vartype must be spin or binary/],
    [{ vartype: 'binary' }, /vartype must be spin for ising/],
    [{ symmetric: true }, /symmetric must be left out/],
    [{ seconds: 1 }, /seconds must be left out when sweeps/],
    [{ startTemperature: 1, endTemperature: 2 }, /endTemperature .* at most 1/],
    [{ graph: 'G1.txt' }, /graph must be an object/],
    [{ graph: [[1, 2], [3]] }, /graph\[1\].*square/],
    [{ graph: { ...TRIANGLE, weights: [1e308, 1e308, 1] } }, /sum of the sizes/],
  ])('refuses %j', async (change, message) => {
    await expect(run({ graph: TRIANGLE, problem: 'ising', ...change })).rejects.toThrow(failure('bad-input', message));
  });
});
