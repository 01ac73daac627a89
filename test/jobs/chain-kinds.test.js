import { expect, test } from 'vitest';
import { kindNamed } from '../../src/jobs/kinds/registry.ts';
import { device } from '../support/device.js';
import { expectWithinErrors } from '../support/statistics.js';
import { studyOf } from './support.js';

/** Runs the last task of a job as a worker would, and again from its first checkpoint. */
async function outcomeOf(job) {
  const { kind, settings, firstStream } = JSON.parse(JSON.stringify(studyOf({ seed: 1, ...job }).tasks.at(-1)));
  const { plan, run } = kindNamed(kind);
  const planned = plan(settings);
  expect(planned.settings).toEqual(settings);
  let resume;
  const onCheckpoint = async (snapshot) => void (resume ??= await snapshot());
  const outcome = await run(device, settings, { firstStream, onCheckpoint });
  expect(await run(device, settings, { firstStream, resume })).toEqual(outcome);
  expect(outcome.inputs.firstStream).toBe(firstStream);
  expect(outcome.points.length).toBe(planned.points);
  expect(outcome.series.reduce((sum, { values }) => sum + values.length, 0)).toBe(planned.kept);
  return outcome;
}

const chains = { kind: 'chains', replicas: 64, stepsPerSweep: 10, warmup: 50, sweeps: 100 };

test.each([
  ['normal:dimension=3,correlation=0.9', { energy: 0.75, x2: 0 }],
  ['banana:curvature=0.5', { energy: 0.5, x1: 0.25 }],
  // By quadrature.
  ['double-well:barrier=0.5', { energy: 0.41725 / 2, x0: 0 }],
])('chains on %s', async (target, truths) => {
  const { points, series } = await outcomeOf({ ...chains, target, series: true, scan: { beta: [1, 2] } });
  expect(points[0].beta).toBe(2);
  for (const [name, truth] of Object.entries(truths)) expectWithinErrors(points[0][name], truth, name);
  expect(series[0]).toMatchObject({ name: 'energy', shape: [64, 100] });
});

const walkers = {
  kind: 'walkers',
  edges: [
    [1, 0, 1, -1],
    [1, 2, 100, 1],
    [2, 1, 50, -1],
    [2, 3, 2, 1],
  ],
  times: 100,
};

test('walkers leave a basin', async () => {
  const { points } = await outcomeOf({
    ...walkers,
    basins: [[1, 2]],
    weights: [0, 1, 0, 0],
    occupations: 0,
    times: [1, 100],
  });
  expectWithinErrors(points[1].state0, 0.206349);
  expectWithinErrors(points[1].x, 2 - 3 * 0.206349);
  expect(points[1].events.mean).toBe(1);
});

const reactions = {
  kind: 'reactions',
  species: ['A', 'B'],
  counts: [50, 0],
  equations: ['A -> B', 'B ->'],
  times: [0.5, 1],
};

test('reactions, with their rates scanned', async () => {
  const { points } = await outcomeOf({
    ...reactions,
    series: true,
    scan: {
      rates: [
        [1, 0],
        [2, 1],
      ],
    },
  });
  expectWithinErrors(points[1].B, 100 * (Math.exp(-1) - Math.exp(-2)));
});

test('reactions that go both ways or saturate', async () => {
  const { points } = await outcomeOf({
    ...reactions,
    species: ['A', 'B', 'R', 'M'],
    counts: [50, 0, 6, 0],
    equations: ['A <-> B', '0 -> M'],
    rates: [2, 1, 30],
    laws: ['mass-action', 'hill:k=3,n=2,repressor=R'],
  });
  expectWithinErrors(points[1].B, (100 / 3) * (1 - Math.exp(-3)));
  expectWithinErrors(points[1].M, 6);
});

test('cooling', async () => {
  const { points } = await outcomeOf({ kind: 'cooling', rate: 0.01, spins: 32, measureEvery: 380, replicas: 512 });
  expect(points.map(({ temperature }) => temperature.mean)).toEqual([4, 0.2, 4]);
  expectWithinErrors(points[1].energy, -0.65369);
});

test.each([
  [{ ...chains, target: 'fn log_density() {}' }, /target must be one of normal/],
  [{ ...chains, target: 'banana', code: '' }, /no key "code"/],
  [{ ...walkers, edges: [[0, 1, -1]] }, /rate of edge 0, from 0 to 1, must be/],
  [{ ...walkers, basins: [[0, 1, 2, 3]] }, /basin "0, 1, 2, 3" has no exit/],
  [{ ...reactions, rates: [1] }, /rates, one for each of equations/],
  [{ ...reactions, equations: ['A <-> B'], rates: [1] }, /two for each with <->/],
  [{ ...reactions, rates: [1, 1], laws: ['mass-action'] }, /laws must be a list of 2/],
  [{ ...reactions, rates: [1, 1], species: ['A', 'a'] }, /more than case/],
  [{ kind: 'cooling', rate: 0 }, /rate must be/],
])('%j is refused before anything runs', (job, message) => {
  expect(() => studyOf({ seed: 1, ...job })).toThrow(message);
});

test.each(['code', 'buffers', 'resume'])('a task from a queue may not hold %s', (key) => {
  for (const job of [
    { ...chains, target: 'banana' },
    walkers,
    { ...reactions, rates: [1, 1] },
    { kind: 'cooling', rate: 1 },
  ]) {
    const { kind, settings } = studyOf({ seed: 1, ...job }).tasks[0];
    expect(Object.keys(plannedOrNothing(kind, { ...settings, [key]: 'x' }))).not.toContain(key);
  }
});

function plannedOrNothing(kind, settings) {
  try {
    return kindNamed(kind).plan(settings).settings;
  } catch (error) {
    expect(error.code).toBe('bad-input');
    return {};
  }
}
