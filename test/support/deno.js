import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { root, run } from './cli.js';

/** The URL of the built package. */
export const dist = `${pathToFileURL(join(root, 'dist'))}/`;

/**
 * What a function body returns in Deno, whose WGSL compiler is naga, by way of JSON.
 * It sees a `device`, and as `library` the entry point at `path` in dist/.
 */
export async function inDeno(path, body) {
  const script = `const library = await import('${dist}${path}');
    const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    console.log(JSON.stringify(await (async () => { ${body} })()));`;
  const words = [join(root, 'node_modules/deno/bin.cjs'), 'eval', '--unstable-webgpu', '--no-config', script];
  const { status, stdout, stderr } = await run(process.execPath, words, { env: { DENO_NO_UPDATE_CHECK: '1' } });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}
