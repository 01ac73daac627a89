import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const main = join(root, 'dist/cli/main.js');

/** Runs a program to its end. `bytes` is its standard output, and `stdout` the same as text. */
export function run(command, args, { env, ...options } = {}) {
  const child = spawn(command, args, {
    stdio: ['ignore', 'pipe', 'pipe'],
    env: { ...process.env, ...env },
    ...options,
  });
  const [out, err] = [[], []];
  child.stdout.on('data', (data) => out.push(data));
  child.stderr.on('data', (data) => err.push(data));
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (status) => {
      const bytes = Buffer.concat(out);
      resolve({ status, bytes, stdout: String(bytes), stderr: String(Buffer.concat(err)) });
    });
  });
}

/** Runs the command line with the words of `line`. */
export const montegpu = (line, options) => run(process.execPath, [main, ...line.split(' ').filter(Boolean)], options);

export async function montegpuJson(line, options) {
  const { status, stdout, stderr } = await montegpu(`${line} --json`, options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** An empty folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'montegpu-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
