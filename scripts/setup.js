// Brings a checkout to a runnable state: installs the dependencies if they are missing and builds dist/ if it is stale.
// It writes to standard error only, so that `npm start -- sample …` can be piped.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

function run(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed`, { cause: error });
}

function install() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const wanted = Object.keys({ ...dependencies, ...devDependencies });
  if (wanted.every((name) => existsSync(join(root, 'node_modules', name)))) return;
  console.error('Installing dependencies…');
  run('npm', ['ci', '--include=dev', '--loglevel=error'], { shell: process.platform === 'win32' });
}

function newestChange(path) {
  const stats = statSync(path);
  const inside = stats.isDirectory() ? readdirSync(path).map((name) => newestChange(join(path, name))) : [];
  return Math.max(stats.mtimeMs, ...inside);
}

/** Compiles the JavaScript of dist/, and with `types` its declarations too. */
export function build({ types = false } = {}) {
  run(process.execPath, ['node_modules/vite/bin/vite.js', 'build', '--logLevel', 'warn']);
  if (types) run(process.execPath, ['node_modules/typescript/bin/tsc']);
  writeFileSync(join(root, 'dist/.built'), '');
}

export function setUp() {
  install();
  const stamp = join(root, 'dist/.built');
  const sources = ['src', 'shaders', 'package.json', 'vite.config.ts'].map((path) => newestChange(join(root, path)));
  if (!existsSync(stamp) || statSync(stamp).mtimeMs < Math.max(...sources)) build();
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  if (process.argv.includes('--package')) build({ types: true });
  else setUp();
}
