import { spawn } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { onTestFinished } from 'vitest';
import { readJob } from '../../src/jobs/job.ts';
import { expandJob } from '../../src/jobs/study.ts';
import { main } from '../support/cli.js';

export const SMALL = { model: 'ising', size: '4x4', beta: 0.4, sweeps: 100, seed: 1 };

/** `job` is the text of a job file, or its value. */
export function studyOf(job) {
  return expandJob(readJob(typeof job === 'string' ? job : JSON.stringify(job), 'job.yaml'), 'job.yaml');
}

export function writeJob(folder, job, name = 'job.json') {
  writeFileSync(join(folder, name), JSON.stringify(job));
  return name;
}

/** `files` has the contents of each path below the folder. */
export function writeFiles(folder, files) {
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
}

/** The bytes of every file below a folder, as Latin-1 text by path. */
export function filesIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map(({ parentPath, name }) => join(parentPath, name));
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, 'latin1')]));
}

/** Starts a program that is killed when the test ends. `said` waits for output that earlier calls have not passed. */
export function startProgram(command, args, { env, cwd } = {}) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  let [output, passed, over, wake] = ['', 0, false, () => {}];
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (data) => {
      output += data;
      wake();
    });
  }
  const ended = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => {
      over = true;
      wake();
      resolve({ status, signal, output });
    });
  });
  const kill = (signal = 'SIGKILL') => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(() => kill());
  async function said(pattern) {
    for (;;) {
      const found = pattern.exec(output.slice(passed));
      if (found) {
        passed += found.index + found[0].length;
        return found;
      }
      if (over) throw new Error(`${command} ended without saying ${pattern}:\n${output}`);
      await Promise.race([new Promise((resolve) => (wake = resolve)), ended]);
    }
  }
  return { said, kill, ended, pid: child.pid, output: () => output };
}

export const start = (line, options) => startProgram(process.execPath, [main, ...line.split(' ')], options);

/** A checkpoint after the first measurements. With the clock of clock.js, every device makes one. */
export const MIDWAY = /saved at [1-9]\d?%/;

/** The environment of a process that meets a signal, `lost-device` or `half-written` after it has logged a line. */
export function mishap(what, after = MIDWAY) {
  return {
    NODE_OPTIONS: `--import ${new URL('mishap.js', import.meta.url)}`,
    MISHAP: what,
    MISHAP_AFTER: after.source,
  };
}

/** Two tasks with tempering and series, so that a checkpoint has every kind of state. */
export const STUDY = {
  ...SMALL,
  beta: [0.3, 0.4],
  update: 'heat-bath+tempering',
  replicas: 2,
  warmup: 2,
  sweeps: 400,
  series: true,
  repeats: 2,
};

/** Two tasks whose WGSL and data are files. */
export const WITH_FILES = {
  job: { kind: 'integral', code: 'f.wgsl', data: 'data/y.csv', box: '0:1', count: 4096, seed: 1, repeats: 2 },
  files: {
    'f.wgsl': `@group(0) @binding(0) var<storage> y: array<f32>;
      fn integrand(x: f32) -> f32 { return x * (y[0] + y[1] + y[2]); }`,
    'data/y.csv': 'y\n1\n2\n3\n',
  },
};

/** Its first task uses up its streams, which only the device finds out. */
export const FAILING = {
  ...STUDY,
  repeats: 1,
  series: false,
  cases: [{ generator: 'lcg:a=5,c=1,m=65536', sweeps: 100_000 }, {}],
};

/** What people read of a study's folder. */
export function outputsIn(folder) {
  return Object.fromEntries(Object.entries(filesIn(folder)).filter(([path]) => /\.(json|csv|html|npy)$/.test(path)));
}
