import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { pack } from '../../src/base/container.ts';
import { WHOLE } from '../../src/jobs/study.ts';
import { StudyFolder } from '../../src/node/study/folder.ts';
import { copyResults, surveyShards } from '../../src/node/study/merge.ts';
import { writeOutputs } from '../../src/node/study/outputs.ts';
import { runFolder } from '../../src/node/study/run.ts';
import { montegpu, scratchFolder } from '../support/cli.js';
import { device } from '../support/device.js';
import { filesIn, SMALL, studyOf, writeJob } from './support.js';

const JOB = { ...SMALL, sweeps: 20, repeats: 4 };
const study = studyOf(JOB);
const SHARDS = { whole: WHOLE, a: { index: 1, count: 2 }, b: { index: 2, count: 2 } };
const shared = fs.mkdtempSync(join(tmpdir(), 'montegpu-'));

beforeAll(async () => {
  for (const [name, shard] of Object.entries(SHARDS)) {
    await StudyFolder.with({ path: join(shared, name), study, shard }, async (folder) => {
      await runFolder(device, folder, { checkpointEvery: 60 });
      await writeOutputs(folder);
    });
  }
});
afterAll(() => fs.rmSync(shared, { recursive: true }));

const SPOILERS = {
  emptied: (path) => fs.truncateSync(path, 0),
  'cut short': (path) => fs.truncateSync(path, 40),
  overwritten: (path) => fs.writeFileSync(path, 'x', { flag: 'r+' }),
  removed: (path) => fs.rmSync(path),
};

/** A copy of a shared folder with a spoilt manifest, and without the files in `lost`. */
function spoilt(name, lost = [], spoil = SPOILERS['cut short']) {
  const path = join(scratchFolder(), name);
  fs.cpSync(join(shared, name), path, { recursive: true });
  spoil(join(path, 'study.montegpu'));
  for (const file of lost) fs.rmSync(join(path, file), { recursive: true });
  return path;
}

test.each(Object.keys(SPOILERS))('a manifest that is %s is made again, and no task is left to do', async (how) => {
  for (const [name, lost] of [['whole'], ['b', ['results.json']]]) {
    const [path, log] = [spoilt(name, lost, SPOILERS[how]), []];
    await StudyFolder.with({ path, study, shard: SHARDS[name], log: (line) => log.push(line) }, writeOutputs);
    expect(log).toEqual([expect.stringMatching(/study\.montegpu was (damaged|missing); it is made again/)]);
    expect(filesIn(path)).toEqual(filesIn(join(shared, name)));
  }
});

test.each([
  ['another job', () => spoilt('whole', ['results.json']), { study: studyOf({ ...JOB, seed: 2 }) }, /another job/],
  ['another job with only outputs left', () => spoilt('whole', ['tasks']), { study: studyOf(SMALL) }, /another job/],
  ['another shard', () => spoilt('a'), {}, /it holds shard 1\/2, not the whole study/],
  ['another unfinished shard', () => spoilt('a', ['results.json']), { shard: SHARDS.b }, /task 1, which is not of/],
  ['a copy of the outputs', () => spoilt('whole', ['tasks'], SPOILERS.removed), {}, /but no study\.montegpu/],
  [
    'a newer version',
    () => spoilt('whole', [], (path) => fs.writeFileSync(path, pack({ kind: 'study', version: 3 }, {}, []))),
    {},
    /study\.montegpu: .*version 3.*upgrade/,
  ],
])('the folder of %s is not taken over', async (_, make, options, message) => {
  const path = make();
  const before = filesIn(path);
  await expect(StudyFolder.with({ path, study, shard: WHOLE, ...options }, writeOutputs)).rejects.toThrow(message);
  expect(filesIn(path)).toEqual(before);
});

test.each([
  ['the other manifest', () => [spoilt('a', ['results.json']), join(shared, 'b')]],
  ['results.json', () => [spoilt('a', ['results.json'], SPOILERS.removed), spoilt('b')]],
])('shards merge with the job of %s, and are only read', async (_, make) => {
  const [paths, path] = [make(), scratchFolder()];
  const before = paths.map(filesIn);
  const shards = await surveyShards(paths);
  expect(shards.gaps).toEqual([]);
  expect(shards.warnings[0]).toContain(join(paths[0], 'study.montegpu'));
  await StudyFolder.with({ path, study: shards.study, shard: WHOLE }, async (folder) => {
    await copyResults(shards, folder);
    await writeOutputs(folder);
  });
  expect(filesIn(path)).toEqual(filesIn(join(shared, 'whole')));
  expect(paths.map(filesIn)).toEqual(before);
});

test('a merge without manifests still finds what is missing or foreign', async () => {
  const a = spoilt('a', ['results.json', 'tasks/3.result']);
  expect((await surveyShards([a, join(shared, 'b')])).gaps).toEqual([expect.stringMatching(/1\/2 .* lacks task 3$/)]);
  expect((await surveyShards([a], study)).gaps).toEqual([expect.stringMatching(/study .* lacks task 2-4$/)]);
  await expect(surveyShards([a], studyOf(SMALL))).rejects.toThrow(/another job than --job/);
});

test('merge asks for the job file when no folder has the job, and run mends a folder without a device', async () => {
  const [cwd, folders] = [scratchFolder(), ['a', 'b'].map((name) => spoilt(name, ['results.json']))];
  const [job, merge] = [writeJob(cwd, JOB), `merge ${folders.join(' ')} --out out`];
  expect(await montegpu(merge, { cwd })).toMatchObject({ status: 2, stderr: expect.stringMatching(/add --job FILE/) });
  expect(await montegpu(`${merge} --job ${job}`, { cwd })).toMatchObject({ status: 0 });
  SPOILERS.emptied(join(cwd, 'out/study.montegpu'));
  expect(await montegpu(`run ${job} --out out`, { cwd, env: { MONTEGPU_DEVICE: 'none is needed' } })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning: out\/study\.montegpu was damaged/),
  });
  expect(filesIn(join(cwd, 'out'))).toEqual(filesIn(join(shared, 'whole')));
});
