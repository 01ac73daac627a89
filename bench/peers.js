// Native peers: built with -O3 -march=native, and run on every core, one process each, with their rates added.
import { execFile, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const built = new Map();

/** Thrown for a peer that is not installed; its row is listed as skipped. */
export class Missing extends Error {}

function build(program) {
  const [source, binary] = [path(`native/${program}.cpp`), path(`../.cache/peers/${program}`)];
  const flags = /^\/\/ needs: (.*)/m.exec(readFileSync(source, 'utf8'))?.[1].split(' ') ?? [];
  mkdirSync(path('../.cache/peers'), { recursive: true });
  const { status, stderr } = spawnSync('g++', ['-std=c++17', '-O3', '-march=native', source, '-o', binary, ...flags], {
    encoding: 'utf8',
  });
  return status === 0 ? binary : new Missing(/error: (.*)/.exec(stderr ?? '')?.[1] ?? 'g++ is not installed');
}

/** Row `name` of bench/native/`program`.cpp, as something with a `rate()`. */
export function native(program, name) {
  if (!built.has(program)) built.set(program, build(program));
  const binary = built.get(program);
  if (binary instanceof Missing) throw binary;
  return {
    async rate() {
      const runs = await Promise.all(
        Array.from({ length: availableParallelism() }, () => promisify(execFile)(binary, [name])),
      );
      const rate = runs.reduce((sum, { stdout }) => sum + Number(stdout), 0);
      if (!(rate > 0)) throw new Error(`${program} has no row ${name}`);
      return rate;
    },
  };
}

/** An npm package that is a peer. */
export function installed(name) {
  return import(name).catch((error) => {
    throw error.code === 'ERR_MODULE_NOT_FOUND' ? new Missing(`${name} is not installed`) : error;
  });
}
