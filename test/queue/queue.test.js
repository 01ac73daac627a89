import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, truncateSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Queue } from 'bullmq';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { messageOf } from '../../src/queue/message.ts';
import { StudyStore } from '../../src/queue/store.ts';
import {
  FAILING,
  filesIn,
  MIDWAY,
  mishap,
  start,
  STUDY,
  studyOf,
  WITH_FILES,
  writeFiles,
  writeJob,
} from '../jobs/support.js';
import { montegpuJson, root, run, scratchFolder } from '../support/cli.js';
import { fixture } from '../support/fixtures.js';
import { startRedis } from './redis.js';

const JOB = { ...STUDY, repeats: 3 };
const SUBMIT = 'submit job.json --out out';
const WORKER = 'worker --checkpoint-every 0 --lease 2';
const SECRET = /hush|sesame/;

const shared = mkdtempSync(join(tmpdir(), 'montegpu-'));
beforeAll(() => montegpuJson(`run ${writeJob(shared, JOB)} --out whole`, { cwd: shared }));
afterAll(() => rmSync(shared, { recursive: true }));

/** A server, and a way to start commands against it alone. None of them may ever print its password. */
async function setUp({ job = JOB, ...options } = {}) {
  const cwd = scratchFolder();
  writeJob(cwd, job);
  const redis = await startRedis(options);
  const launch = (line, env, folder = cwd) => {
    const program = start(line, {
      cwd: folder,
      env: { MONTEGPU_REDIS: redis.address, MONTEGPU_REDIS_PASSWORD: '', ...env },
    });
    onTestFinished(() => expect(program.output()).not.toMatch(SECRET));
    return program;
  };
  const succeed = async (program) => {
    const { status, output } = await program.ended;
    expect(status, output).toBe(0);
    return output;
  };
  const expectOneProcess = () => expect(filesIn(join(cwd, 'out'))).toEqual(filesIn(join(shared, 'whole')));
  const queueOn = (client) => new Queue('tasks', { connection: client, prefix: 'montegpu' }).on('error', () => {});
  return { cwd, redis, launch, succeed, expectOneProcess, queueOn };
}

test('two workers, one killed in mid-task, and Redis restarted, give the bytes of one process', async () => {
  const { redis, launch, succeed, expectOneProcess } = await setUp({ durable: true });
  const submit = launch(SUBMIT);
  // Each is held in mid-task, so that the other cannot finish the study alone.
  const doomed = launch(WORKER, mishap('SIGSTOP'));
  await doomed.said(/task 1 .* saved at [1-9]/);
  const survivor = launch(WORKER, mishap('SIGSTOP'));
  await survivor.said(MIDWAY);
  expect((await doomed.kill()).signal).toBe('SIGKILL');

  await redis.kill();
  void survivor.kill('SIGCONT');
  await survivor.said(/warning: Redis at 127/);
  await redis.start();
  expect((await succeed(submit)).match(/^task \d .* done/gm)).toHaveLength(3);
  expect(survivor.output()).toMatch(/task 1 .* resumes at [1-9]/);
  expectOneProcess();
  expect(await redis.client().keys('*:study:*')).toEqual([]);
  expect(await survivor.kill('SIGTERM')).toMatchObject({ signal: 'SIGTERM' });
});

test('submit makes a damaged manifest again, and queues only the task that has no result', async () => {
  const { cwd, launch, succeed, expectOneProcess } = await setUp();
  cpSync(join(shared, 'whole'), join(cwd, 'out'), { recursive: true });
  truncateSync(join(cwd, 'out/study.montegpu'), 40);
  rmSync(join(cwd, 'out/tasks/2.result'));
  expect(await succeed(launch(`${SUBMIT} --no-wait`))).toMatch(/study\.montegpu was damaged.*\n1 tasks of study/);
  await succeed(launch(`${WORKER} --until-empty`));
  await succeed(launch(SUBMIT));
  expectOneProcess();
});

test('a Redis that comes back empty is given the unfinished tasks again', async () => {
  const { redis, launch, succeed, expectOneProcess } = await setUp();
  const submit = launch(SUBMIT);
  const worker = launch(WORKER, mishap('SIGSTOP', /task 2 .* saved at [1-9]/));
  await Promise.all([submit.said(/task 1 .* done/), worker.said(/task 2 .* saved at [1-9]/)]);
  await redis.kill();
  await redis.start();
  void worker.kill('SIGCONT');
  await succeed(submit);
  expect(worker.output().match(/task 1 .* done/g)).toHaveLength(1);
  expectOneProcess();
});

test('a task that is submitted twice, and held by two workers, counts once', async () => {
  const { redis, launch, succeed, expectOneProcess, queueOn } = await setUp();
  await succeed(launch(`${SUBMIT} --no-wait`));
  await succeed(launch(`${SUBMIT} --no-wait`));
  expect(await queueOn(redis.client()).count()).toBe(3);

  const sleeper = launch(`${WORKER} --until-empty`, mishap('SIGSTOP'));
  await sleeper.said(MIDWAY);
  expect(await succeed(launch(`${WORKER} --until-empty`))).toMatch(/task 1 .* resumes at [1-9]/);
  void sleeper.kill('SIGCONT');
  expect(await succeed(sleeper)).toMatch(/task 1 .* dropped: it has a result/);
  await succeed(launch(SUBMIT));
  expectOneProcess();
});

test('the first result of a task is kept, and nothing is kept for a study that is closed', async () => {
  const client = (await startRedis()).client();
  const [task] = studyOf(JOB).tasks;
  const store = new StudyStore(client, 'tasks', task.study);
  expect(await store.saveResult(task, Uint8Array.of(1))).toBe(false);
  await store.open();
  expect(await Promise.all([2, 3].map((byte) => store.saveResult(task, Uint8Array.of(byte))))).toEqual([true, false]);
  expect(await store.saveCheckpoint(task, Uint8Array.of(4))).toBe(false);
  expect(await client.hgetall(`montegpu:tasks:study:${task.study}:results`)).toEqual({ 1: '\x02' });
  await expect(store.result(task)).rejects.toThrow(/:results, field 1: cannot open/);
});

test('a worker hands its task back at SIGTERM or a lost device, long before its lease ends', async () => {
  const { launch, succeed, expectOneProcess } = await setUp();
  await succeed(launch(`${SUBMIT} --no-wait`));
  const patient = 'worker --lease 100000 --until-empty';
  const stopped = await launch(patient, mishap('SIGTERM', /starts/)).ended;
  expect(stopped).toMatchObject({ signal: 'SIGTERM', output: expect.stringMatching(/stopped by SIGTERM/) });
  const lost = await launch(`${patient} --checkpoint-every 0`, mishap('lost-device')).ended;
  expect(lost).toMatchObject({ status: 1, output: expect.stringMatching(/error: the GPU device was lost/) });
  expect(await succeed(launch(patient))).toMatch(/resumes at [1-9]/);
  await succeed(launch(SUBMIT));
  expectOneProcess();
});

test('a worker takes a task of format 1, and refuses any that is not plain settings', async () => {
  const { redis, launch, succeed, queueOn } = await setUp();
  const client = redis.client();
  const queue = queueOn(client);
  const good = JSON.parse(await fixture('study-1/task.json', () => JSON.stringify(messageOf(studyOf(JOB).tasks[0]))));
  const withSettings = (change) => ({ ...good, settings: { ...good.settings, ...change } });
  const bad = [
    ['process.exit(7)', /the version of a task must be/],
    [{ ...good, version: 3 }, /format version 3.*upgrade/],
    [{ ...good, kind: 'constructor' }, /kind must be one of/],
    [{ ...good, study: '*' }, /study must be/],
    [{ ...good, streams: 1 }, /needs \d+ streams/],
    [withSettings({ model: './model.js' }), /model must be one of/],
    [withSettings({ onProgress: 'process.exit(7)' }), /no option "onProgress"/],
    [withSettings({ model: { file: 'job.json' } }), /sha256 of job.json must be/],
    [withSettings({ seed: undefined }), /seed must be/],
  ];
  const store = new StudyStore(client, 'tasks', good.study);
  await store.open();
  const jobs = await queue.addBulk([...bad.map(([data]) => data), good].map((data) => ({ name: 'lattice', data })));
  await succeed(launch('worker --until-empty'));
  for (const [i, [, reason]] of bad.entries()) expect((await queue.getJob(jobs[i].id)).failedReason).toMatch(reason);
  expect(await store.finished()).toEqual(new Set([1]));
});

test('files go to a worker once, in parts and under their hash, and a damaged one is sent again', async () => {
  const { cwd, redis, launch, succeed } = await setUp({ job: WITH_FILES.job });
  const padding = `# ${'.'.repeat(998)}\n`.repeat(9000);
  writeFiles(cwd, { ...WITH_FILES.files, 'data/y.csv': WITH_FILES.files['data/y.csv'] + padding });
  await montegpuJson('run job.json --out whole', { cwd });
  // The worker's folder has files of the same names, which it must not read.
  const elsewhere = scratchFolder();
  writeFiles(elsewhere, { ...WITH_FILES.files, 'data/y.csv': 'y\n0\n0\n0\n' });
  const client = redis.client();
  await succeed(launch(`${SUBMIT} --no-wait`));
  const [key] = await client.keys('*:files');
  const second = (await client.hkeys(key)).find((field) => field.endsWith(':1'));
  await client.hset(key, second, 'spoilt');
  expect(await succeed(launch('worker --until-empty', {}, elsewhere))).toMatch(/y.csv" in Redis is missing or damaged/);
  expect(await client.keys('*:results')).toEqual([]);

  await succeed(launch(`${SUBMIT} --no-wait`));
  const said = await succeed(launch('worker --until-empty', {}, elsewhere));
  expect(said.match(/fetched .*/g)).toEqual(['fetched "f.wgsl"', 'fetched "data/y.csv"']);
  await succeed(launch(SUBMIT));
  expect(filesIn(join(cwd, 'out'))).toEqual(filesIn(join(cwd, 'whole')));
  expect(await client.keys('*:study:*')).toEqual([]);
});

test('samples of the disorder on a graph make the same average through the queue as in one process', async () => {
  const job = { model: 'ising', graph: 'g.txt', randomBonds: 'gaussian', temperature: 2, samples: 8, sweeps: 20 };
  const { cwd, launch, succeed } = await setUp({ job: { ...job, seed: 1, scan: { firstSample: [0, 8] } } });
  writeFiles(cwd, { 'g.txt': '3 3\n1 2 1\n2 3 1\n3 1 -1\n' });
  const { averages } = await montegpuJson('run job.json --out whole', { cwd });
  expect(averages).toMatchObject([{ inputs: { samples: 16 } }]);
  await succeed(launch(`${SUBMIT} --no-wait`));
  await succeed(launch('worker --until-empty', {}, scratchFolder()));
  await succeed(launch(SUBMIT));
  expect(filesIn(join(cwd, 'out'))).toEqual(filesIn(join(cwd, 'whole')));
});

test('submit names a task that fails, keeps the others, and can take a study off the queue', async () => {
  const { cwd, redis, launch, succeed, queueOn } = await setUp({ job: FAILING });
  const worker = launch('worker');
  const { status, output } = await launch(SUBMIT).ended;
  expect(output).toMatch(/error: task 1 \(generator lcg.*\) failed: streams would overlap/);
  expect(status).toBe(2);
  expect(JSON.parse(filesIn(join(cwd, 'out'))['results.json'])).toMatchObject({ missing: [1], tasks: [{ task: 2 }] });
  await worker.kill();

  const client = redis.client();
  const counts = () => queueOn(client).getJobCounts('waiting', 'failed');
  await succeed(launch(`${SUBMIT} --no-wait`));
  expect(await counts()).toMatchObject({ waiting: 1, failed: 0 });
  await succeed(launch(`${SUBMIT} --cancel`));
  expect(await counts()).toMatchObject({ waiting: 0, failed: 0 });
  expect(await client.keys('*:study:*')).toEqual([]);
});

test('a wrong or misplaced address is explained without its password', async () => {
  const { redis, launch } = await setUp();
  const at = `@127.0.0.1:${redis.port}`;
  const expectFailure = async (line, status, message, env) =>
    expect(await launch(line, env).ended).toMatchObject({ status, output: expect.stringMatching(message) });
  await expectFailure(
    `${SUBMIT} --redis redis://:not-sesame${at}`,
    1,
    /^error: Redis at 127.0.0.1:\d+: WRONGPASS[^\n]*\n$/,
  );
  await expectFailure(`worker --redis redis://${at.slice(1)}`, 1, /^error: Redis at .*NOAUTH/);
  await expectFailure(`worker --redis ${redis.address}/99`, 1, /^error: Redis at .*DB index/);
  await expectFailure(`worker --redis redis://:hush/sesame${at}`, 2, /percent-encode/);
  await expectFailure(`worker --rediss=${redis.address}`, 2, /unknown option '--rediss=redis:\/\/\*\*\*'/);
  await expectFailure(`submit ${redis.address}`, 2, /cannot be read/);
  await expectFailure(`worker --queue ${redis.address}`, 2, /the name of the queue/);
  await redis.kill();
  await expectFailure('worker', 1, /^error: Redis at .*ECONNREFUSED/);
});

test('a Redis that comes back with another password does not bring out the old one', async () => {
  const { redis, launch } = await setUp();
  const programs = [launch(SUBMIT), launch('worker --queue other')];
  await Promise.all(programs.map((program) => program.said(/on the queue|taking tasks/)));
  await redis.kill();
  await redis.start('--requirepass', 'changed');
  for (const program of programs) await program.said(/WRONGPASS/);
  for (const { output } of await Promise.all(programs.map(({ kill }) => kill('SIGTERM'))))
    expect(output).not.toMatch(/^ +at /m);
});

test('a signal ends a command that waits for a Redis that is away', async () => {
  const { redis, launch } = await setUp();
  const [submit, worker] = [launch(SUBMIT), launch('worker --queue other')];
  await Promise.all([submit.said(/on the queue/), worker.said(/taking tasks/)]);
  await redis.kill();
  await Promise.all([submit, worker].map((program) => program.said(/warning: Redis/)));
  for (const ended of [submit.kill('SIGINT'), worker.kill('SIGINT')]) expect((await ended).signal).toBe('SIGINT');
});

test('without BullMQ, other commands run and the queue says what to install', async () => {
  const { cwd, redis } = await setUp();
  for (const path of ['dist', 'package.json']) cpSync(join(root, path), join(cwd, path), { recursive: true });
  mkdirSync(join(cwd, 'node_modules/@webgpu'), { recursive: true });
  for (const name of Object.keys(JSON.parse(readFileSync(join(root, 'package.json'))).dependencies))
    symlinkSync(join(root, 'node_modules', name), join(cwd, 'node_modules', name));
  const bare = (...words) => run(process.execPath, ['dist/cli/main.js', ...words], { cwd, env: { NODE_PATH: '' } });
  expect((await bare('run', 'job.json', '--dry-run')).status).toBe(0);
  expect((await bare('worker', '--redis', redis.address)).stderr).toMatch(/^error: .*npm install bullmq ioredis/);
});
