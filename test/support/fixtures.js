import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The bytes of a file under test/fixtures, which holds what earlier versions wrote and must never be changed.
 * With WRITE_FIXTURES=1, one that is missing is first made by `make`.
 */
export async function fixture(name, make) {
  const path = fileURLToPath(new URL(`../fixtures/${name.replace(/[:=,]/g, '_')}`, import.meta.url));
  if (!existsSync(path) && process.env.WRITE_FIXTURES) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, await make());
  }
  return readFileSync(path);
}

/** A value as an earlier version computed it. */
export async function pinned(name, value) {
  return JSON.parse(await fixture(`${name}.json`, () => `${JSON.stringify(value)}\n`));
}
