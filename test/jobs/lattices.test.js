// Lattices and graphs of one's own in a job, and disorder averages that are spread over tasks.
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { loadStudy } from '../../src/node/study/job-file.ts';
import { scratchFolder } from '../support/cli.js';
import { expectWithinErrors, meanAndError } from '../support/statistics.js';
import { finish, mergeInto } from './folders.js';
import { filesIn, SMALL, studyOf, writeFiles, writeJob } from './support.js';

const rowsOf = (text) => Papa.parse(text.trim(), { header: true, dynamicTyping: true }).data;

/** An open chain whose bonds are each there with the chance 0.7. A bond that is there has ⟨s s′⟩ = tanh β. */
const CHAIN = { model: 'ising', size: [8], boundary: 'open', bondDilution: 0.3, sweeps: 100, seed: 1 };

test('samples in several tasks and shards make one average, with the error of their scatter', async () => {
  const scan = { firstSample: { from: 0, to: 32, step: 16 } };
  const study = studyOf({ ...CHAIN, temperature: [1.9, 3], correlation: 2, samples: 16, scan });
  const [merged, ...shards] = [0, 1, 2].map(scratchFolder);
  for (const [i, path] of shards.entries()) await finish(study, path, { index: i + 1, count: 2 });
  const { averages, tasks } = await mergeInto(merged, shards);
  expect(averages).toMatchObject([{ tasks: [1, 2, 3], inputs: { samples: 48 } }]);
  expect(tasks).toHaveLength(3);

  const files = filesIn(merged);
  const [rows, samples, curves] = ['results', 'samples', 'curves'].map((name) => rowsOf(files[`${name}.csv`]));
  expect(rows.map(({ temperature, samples }) => [temperature, samples])).toEqual([
    [1.9, 48],
    [3, 48],
  ]);
  for (const { temperature, energy, energyError } of rows) {
    const bond = 0.7 * Math.tanh(1 / temperature);
    expectWithinErrors({ mean: energy, error: energyError }, (-7 / 8) * bond);
    const own = samples.filter((row) => row.temperature === temperature);
    expect(own.map(({ sample }) => sample)).toEqual([...Array(48).keys()]);
    const { mean, error } = meanAndError(own.map((row) => row.energy));
    expect([energy, energyError]).toEqual([expect.closeTo(mean, 10), expect.closeTo(error, 10)]);
    expectWithinErrors(
      curves.find((row) => row.temperature === temperature && row.at === 2),
      bond ** 2,
    );
  }
  expect(files['report.html']).toMatch(/Energy against temperature[^]*Correlation against distance/);
});

test.each([
  [{ repeats: 5 }, /no disorder average; for that, give "samples: 5"/],
  [{ seed: undefined, scan: { seed: [1, 2] }, samples: 8 }, /give "samples: 16"/],
  [{ model: 'ising:disorder=0.5', bondDilution: 0, repeats: 2 }, /no disorder average/],
  [{ samples: 8, scan: { firstSample: [0, 4] } }, /tasks 1 and 2 both have sample 4, so they are not merged/],
  [
    { samples: 8, beta: [0.5, 1], update: 'heat-bath+tempering:betas=3', scan: { firstSample: [0, 8] } },
    /each place their own betas/,
  ],
  [{ bondDilution: 0, repeats: 5 }, undefined],
  [{ repeats: 2, scan: { firstSample: [0, 1] } }, undefined],
  [{ scan: { samples: [8, 16] } }, undefined],
])('a job with %j is told %s', (settings, warning) => {
  const { warnings, averages } = studyOf({ ...CHAIN, beta: 1, ...settings });
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  expect(averages).toEqual([]);
});

test('only tasks that differ in nothing but their samples are merged', () => {
  const scan = { beta: [1, 2], firstSample: [8, 0] };
  expect(studyOf({ ...CHAIN, samples: 8, scan }).averages).toEqual([
    [2, 1],
    [4, 3],
  ]);
});

test("a graph, a model's tables and an observable come from files, and their series get names that a file can have", async () => {
  const folder = scratchFolder();
  writeFiles(folder, {
    'star.txt': '4 3\n1 2 1\n1 3 0.5\n1 4 -2\n',
    'model.yaml': 'pairs: [[-1, 1], [1, -1]]\nvalues: [1, -1]\n',
    'degree.wgsl': 'fn degree(site: LatticeSite) -> f32 { return f32(site.neighbours); }',
  });
  const job = { model: 'model.yaml', graph: 'star.txt', code: 'degree.wgsl', beta: 0.4, replicas: 32, sweeps: 500 };
  const study = await loadStudy(join(folder, writeJob(folder, { ...job, series: true, seed: 1 })));
  await finish(study, join(folder, 'out'));
  const files = filesIn(join(folder, 'out'));
  const [row] = rowsOf(files['results.csv']);
  // The bonds of a tree are independent.
  const energy = -[1, 0.5, 2].reduce((sum, weight) => sum + weight * Math.tanh(0.4 * weight), 0) / 4;
  expectWithinErrors({ mean: row.energy, error: row.energyError }, energy);
  expect(row).toMatchObject({ model: 'model.yaml', graph: 'star.txt', 'observables.degree': 1.5 });
  expect(files).toHaveProperty(['series/1-observables_degree.npy']);
});

test('a setting that only some tasks have is a column, with its default in the others', () => {
  const cases = [{}, { lattice: 'triangular', boundary: 'open, periodic', sublattices: true, size: '6x6' }];
  const { tasks } = studyOf({ ...SMALL, cases });
  expect(tasks.map(({ shown }) => [shown.lattice, shown.boundary, shown.sublattices])).toEqual([
    ['hypercubic', 'periodic', undefined],
    ['triangular', ['open', 'periodic'], true],
  ]);
});
