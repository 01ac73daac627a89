// The files of a job: where they are found, how they count in its id, and how its folder keeps them.
import { createHash } from 'node:crypto';
import { readdirSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { JOB_LIMITS } from '../../src/jobs/limits.ts';
import { parseNpy } from '../../src/node/npy.ts';
import { loadStudy } from '../../src/node/study/job-file.ts';
import { surveyShards } from '../../src/node/study/merge.ts';
import { checkMessage, messageOf } from '../../src/queue/message.ts';
import { scratchFolder } from '../support/cli.js';
import { fixture } from '../support/fixtures.js';
import { finish, mergeInto } from './folders.js';
import { filesIn, studyOf, WITH_FILES, writeFiles, writeJob } from './support.js';

const sha256 = (text) => createHash('sha256').update(text).digest('hex');

/** The path of a job in a new folder, beside its files. */
function jobWith(settings = {}, files = {}) {
  const folder = scratchFolder();
  writeFiles(folder, { ...WITH_FILES.files, ...files });
  return join(folder, writeJob(folder, { ...WITH_FILES.job, ...settings }));
}

test('the id follows the contents of a file, and not its name or place', async () => {
  const { id, job } = await loadStudy(jobWith());
  const text = WITH_FILES.files['data/y.csv'];
  expect(job.data).toEqual([{ file: 'data/y.csv', sha256: sha256(text) }]);
  expect((await loadStudy(jobWith({ data: 'other.txt' }, { 'other.txt': text }))).id).toBe(id);
  expect((await loadStudy(jobWith(job))).id).toBe(id);
  expect((await loadStudy(jobWith({}, { 'data/y.csv': `${text}4\n` }))).id).not.toBe(id);
  expect((await loadStudy(jobWith({ data: { file: 'data/y.csv', skipLines: 0 } }))).id).not.toBe(id);
  await expect(loadStudy(jobWith(job, { 'data/y.csv': 'y\n1\n' }))).rejects.toThrow(/y.csv has the SHA-256 /);
});

test('a file that cannot be read is refused with the line that names it', async () => {
  await expect(loadStudy(jobWith({ code: 'none.wgsl' }))).rejects.toThrow(/line 1, column \d+: code .*ENOENT.*none/);
  await expect(loadStudy(jobWith({ data: 'data' }))).rejects.toThrow(/line 1, column \d+: data .*EISDIR/);
  await expect(loadStudy(jobWith({ code: { file: 'f.wgsl', sha256: '../x' } }))).rejects.toThrow(/64 hexadecimal/);
  const path = jobWith();
  truncateSync(join(path, '../f.wgsl'), JOB_LIMITS.textBytes + 1);
  await expect(loadStudy(path)).rejects.toMatchObject({ code: 'limit', message: expect.stringMatching(/4 MiB/) });
});

test('shards merge, and a study resumes, from the copies in their folders alone', async () => {
  const [path, work] = [jobWith(), scratchFolder()];
  const study = await loadStudy(path);
  const [whole, merged, ...shards] = ['whole', 'merged', 'a', 'b'].map((name) => join(work, name));
  const { tasks } = await finish(study, whole);
  // The integral of x times the sum of y, over (0, 1).
  for (const { points } of tasks)
    expect(Math.abs(points[0].integral.mean - 3)).toBeLessThan(4.5 * points[0].integral.error);
  for (const [i, folder] of shards.entries()) await finish(study, folder, { index: i + 1, count: 2 });

  rmSync(join(path, '../data'), { recursive: true });
  const [damaged] = readdirSync(join(shards[0], 'files'));
  writeFileSync(join(shards[0], 'files', damaged), 'spoilt');
  await mergeInto(merged, shards);
  expect(filesIn(merged)).toEqual(filesIn(whole));
  await expect(surveyShards(shards.slice(0, 1))).rejects.toThrow(/copy of .* is missing or damaged.*--job/);

  rmSync(join(merged, 'tasks/2.result'));
  const said = [];
  await finish(await loadStudy(path, { folders: [merged], log: (line) => said.push(line) }), merged);
  expect(said).toEqual([expect.stringMatching(/data\/y.csv has gone, so the copy in .*merged is used/)]);
  expect(filesIn(merged)).toEqual(filesIn(whole));

  writeFiles(join(path, '..'), { 'data/y.csv': 'y\n7\n' });
  await expect(finish(await loadStudy(path), merged)).rejects.toThrow(/with other settings or files/);
});

test("a posterior's table has the width and the quantiles of each observable, against its constant", async () => {
  const code = 'const width = 1.0; fn log_density(x: f32) -> f32 { return -x * x / (2 * width * width); }';
  const settings = {
    kind: 'posterior',
    code,
    observables: ['the_x'],
    replicas: 64,
    warmup: 200,
    sweeps: 1000,
    draws: 2,
    seed: 1,
  };
  const path = scratchFolder();
  await finish(studyOf({ ...settings, scan: { constants: { width: [1, 3] } } }), path);
  const files = filesIn(path);
  const { data } = Papa.parse(files['results.csv'].trim(), { header: true, dynamicTyping: true });
  expect(data.map(({ width }) => width)).toEqual([1, 3]);
  for (const row of data) {
    expect(row.the_xSd / row.width).toBeCloseTo(1, 1);
    expect(Math.abs(row['the_xQ0.75'] / row.width - 0.6745)).toBeLessThan(0.07);
  }
  expect(files['report.html']).toMatch(/against width[^]*Quantile 0.75/);
  expect(files['series/2-draws.npy']).toContain('(64, 2, 1)');
});

test("an annealing job gives a graph's best cut, its state, and the notes of the file's reader", async () => {
  // A ring of five, whose best cut leaves out its lightest edge. The file repeats one edge.
  const files = { 'ring.csv': 'source,target,weight\n0,1,2\n1,2,3\n2,3,1\n3,4,4\n4,0,5\n0,1,2\n' };
  const folder = scratchFolder();
  writeFiles(folder, files);
  const graph = ['ring.csv', { file: 'ring.csv', repeats: 'once' }];
  const job = { kind: 'anneal', problem: 'max-cut', sweeps: 32, replicas: 32, keep: 1, seed: 1, scan: { graph } };
  const said = [];
  const study = await loadStudy(join(folder, writeJob(folder, job)), { log: (line) => said.push(line) });
  expect(said).toEqual([expect.stringMatching(/^note: ring.csv: .*set repeats, beside file, to once/)]);
  await finish(study, join(folder, 'out'));
  const written = filesIn(join(folder, 'out'));
  const { data, meta } = Papa.parse(written['results.csv'].trim(), { header: true, dynamicTyping: true });
  expect(data.map(({ best, graph }) => [graph, best])).toEqual([
    ['ring.csv', 16],
    ['ring.csv (repeats=once)', 14],
  ]);
  expect(meta.fields).not.toContain('bestError');
  const { at } = parseNpy(Buffer.from(written['series/1-states.npy'], 'latin1'), 'states').fields[0];
  expect([0, 1, 2, 3, 4].map((vertex) => at(vertex) !== at((vertex + 1) % 5))).toEqual([true, true, false, true, true]);
});

test('a folder and a task of format 2 still name the study that wrote them', async () => {
  const [study, source, old] = [await loadStudy(jobWith()), scratchFolder(), scratchFolder()];
  let written;
  const make = (name) => async () => {
    await (written ??= finish(study, source));
    return Buffer.from(filesIn(source)[name], 'latin1');
  };
  for (const name of [
    'study.montegpu',
    'tasks/1.result',
    ...[...study.files.bytes.keys()].map((hash) => `files/${hash}`),
  ])
    writeFiles(old, { [name]: await fixture(`study-2/${name}`, make(name)) });
  expect(await mergeInto(scratchFolder(), [old])).toMatchObject({
    study: study.id,
    missing: [2],
    tasks: [{ task: 1 }],
  });

  const message = JSON.parse(await fixture('study-2/task.json', () => JSON.stringify(messageOf(study.tasks[0]))));
  expect(message.version).toBe(2);
  expect(study.tasks[0]).toMatchObject(checkMessage(message));
});
