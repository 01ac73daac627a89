import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { root, run } from './cli.js';

/** The settings that `npm run` passes down belong to the checkout, not to a user's project. */
const env = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^npm_config_(loglevel|local_prefix)$/i.test(name))
    .map((name) => [name, undefined]),
);

/** Runs a program in a folder, and returns its standard output; it must succeed. */
export async function succeed(cwd, command, ...args) {
  const { status, stdout, stderr } = await run(command, args, { cwd, env });
  expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** Copies the checkout's sources, as they are now, into a new folder. */
export async function copyCheckout(folder) {
  const files = (await succeed(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'))
    .split('\0')
    .filter(Boolean);
  for (const file of files) cpSync(join(root, file), join(folder, file));
  return folder;
}

/** Packs a copy, so that the build leaves the dist/ that other tests are using alone. */
export async function packInto(folder) {
  const source = await copyCheckout(join(folder, 'source'));
  symlinkSync(join(root, 'node_modules'), join(source, 'node_modules'));
  await succeed(source, 'npm', 'pack', '--pack-destination', folder);
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
}

/** A new project in `folder`, into which npm has installed `words`. */
export async function projectWith(folder, ...words) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  await succeed(folder, 'npm', 'install', '--prefer-offline', ...words);
  return folder;
}
