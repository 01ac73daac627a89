// The packed package among other tools: linters, bundlers, TypeScript and the recipes. It is installed once, without Dawn.
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { entryPoints } from '../../scripts/entry-points.js';
import { createCpuRng, mt19937, ranlux, uniform, uniform64 } from '../../src/index.ts';
import { launchBrowser, watchedPage } from '../support/browser.js';
import { root, run } from '../support/cli.js';
import { packInto, projectWith, succeed } from '../support/package.js';
import { serve } from '../support/server.js';

const folder = mkdtempSync(join(tmpdir(), 'montegpu-'));
const project = join(folder, 'project');
const forBrowsers = entryPoints.filter(({ browser }) => browser).map(({ specifier }) => specifier);
let tarball;

beforeAll(async () => {
  tarball = await packInto(folder);
  await projectWith(project, '--omit=optional', tarball);
  expect(existsSync(join(project, 'node_modules/webgpu'))).toBe(false);
  cpSync(join(root, 'recipes'), join(project, 'recipes'), { recursive: true });
  for (const name of ['three', 'typegpu']) {
    symlinkSync(join(root, 'node_modules', name), join(project, 'node_modules', name));
  }
}, 900_000);
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const tool = (name, ...words) => succeed(project, join(root, 'node_modules/.bin', name), ...words);

function write(name, text) {
  writeFileSync(join(project, name), text);
  return join(project, name);
}

/** Builds as an application with no configuration file does. There must be no warning. */
async function buildWithVite(input, build) {
  const warnings = [];
  const warn = (message) => warnings.push(message);
  const { output } = await vite.build({
    root: project,
    configFile: false,
    logLevel: 'warn',
    customLogger: { ...vite.createLogger('warn'), warn, warnOnce: warn },
    build: { rolldownOptions: { input, preserveEntrySignatures: 'strict' }, ...build },
  });
  expect(warnings).toEqual([]);
  return output;
}

/** Each gives the minified code of an entry. */
const BUNDLERS = {
  async Vite(entry) {
    const rolldownOptions = { input: entry, preserveEntrySignatures: 'strict', output: { codeSplitting: false } };
    return (await buildWithVite(entry, { write: false, rolldownOptions })).map(({ code }) => code).join('\n');
  },
  async esbuild(entry) {
    const options = { entryPoints: [entry], bundle: true, minify: true, format: 'esm', write: false };
    const { warnings, outputFiles } = await esbuild.build(options);
    expect(warnings).toEqual([]);
    return outputFiles[0].text;
  },
};

describe('the package', () => {
  test('satisfies publint', async () => {
    expect(await tool('publint', '--strict', tarball)).toContain('All good');
  });

  test('satisfies arethetypeswrong', async () => {
    expect(await tool('attw', '--profile', 'esm-only', tarball)).toContain('montegpu/node');
  });

  /** Checks all declarations that these entry points reach, and returns the paths of their files. */
  async function checkTypes(specifiers, options) {
    write('types.ts', specifiers.map((name, i) => `export * as entry${i} from '${name}';`).join('\n'));
    const compilerOptions = { strict: true, target: 'es2022', noEmit: true, skipDefaultLibCheck: true, ...options };
    write('tsconfig.types.json', JSON.stringify({ files: ['types.ts'], compilerOptions }));
    const words = ['--project', 'tsconfig.types.json', '--listFiles'];
    const { stdout } = await run(join(root, 'node_modules/.bin/tsc'), words, { cwd: project });
    const errors = stdout.split('\n').filter((line) => line.includes('error TS'));
    expect(errors).toEqual([]);
    return stdout;
  }

  test("has valid declarations for browsers, which need none of Node's", async () => {
    const files = await checkTypes(forBrowsers, { module: 'preserve', types: [] });
    expect(files).toContain('montegpu/dist/rng/rng.d.ts');
    expect(files).not.toContain('@types/node');
  });

  test('has valid declarations for Node', async () => {
    const options = { module: 'nodenext', types: ['node'], typeRoots: [join(root, 'node_modules/@types')] };
    const all = entryPoints.map(({ specifier }) => specifier);
    expect(await checkTypes(all, options)).toContain('montegpu/dist/node/device.d.ts');
  });
});

describe.each(Object.entries(BUNDLERS))('%s', (_, bundle) => {
  test.each(forBrowsers)('bundles all of %s into a module that stands alone', async (specifier) => {
    write('bundled.js', await bundle(write('entry.js', `export * from '${specifier}';`)));
    const keysOf = (name) => `Object.keys(await import('${name}'))`;
    const script = `console.log(JSON.stringify([${keysOf('./bundled.js')}, ${keysOf(specifier)}]))`;
    const printed = await succeed(project, process.execPath, '--input-type=module', '--eval', script);
    const [bundled, installed] = JSON.parse(printed);
    expect(bundled).toEqual(installed);
    expect(readFileSync(join(project, 'bundled.js'), 'utf8')).not.toMatch(/\b(from|import)\s*\(?["'`][\w@./:-]+["'`]/);
  });

  function smallest() {
    const program = `import { createRng, uniform } from 'montegpu';
      export const draw = async (device) => (await createRng(device, { seed: 1 })).sample(uniform(), 1000);`;
    return bundle(write('entry.js', program));
  }

  test('leaves other generators and laws out of a program with one generator and uniforms', async () => {
    const code = await smallest();
    expect(code).toContain('rng_philox');
    expect(code).not.toMatch(/ranlux|mt19937|convolve_slide|rng_engine_jump|rng_half|_quantile/);
    expect(gzipSync(code).length).toBeLessThan(17_000);
  });
});

test("Sobol's direction numbers are a chunk that only `import()` reaches, and their notice is installed", async () => {
  const chunks = await buildWithVite(write('entry.js', "export * from 'montegpu/integrate';"), { write: false });
  const numbers = chunks.find(({ name }) => name === 'joe-kuo');
  expect(numbers.moduleIds).toHaveLength(1);
  expect(chunks.flatMap(({ imports }) => imports)).not.toContain(numbers.fileName);
  expect(readFileSync(join(project, 'node_modules/montegpu/NOTICE'), 'utf8')).toContain(
    'Frances Y. Kuo and Stephen Joe',
  );
});

/** What `draw` makes of each stream. */
function fromStreams(rng, draw) {
  return Array.from({ length: rng.streams }, (_, i) => draw(rng.stream(i)));
}

describe('recipes in Chromium', () => {
  let server, browser;

  beforeAll(async () => {
    const names = ['pipeline', 'fragment', 'typegpu', 'three', 'worker-client'];
    write(
      'page.js',
      `${names.map((name) => `export * from './recipes/${name}.js';`).join('\n')}
      export { readBuffer } from 'montegpu';
      export { WebGPURenderer } from 'three/webgpu';
      export { default as tgpu } from 'typegpu';
      export const device = await (await navigator.gpu.requestAdapter()).requestDevice();
      device.onuncapturederror = ({ error }) => console.error(error.message);`,
    );
    // three.js alone is larger than the size at which Vite warns.
    const [{ fileName }] = await buildWithVite(join(project, 'page.js'), { chunkSizeWarningLimit: Infinity });
    const script = `<script>const loading = import('./${fileName}');</script>`;
    write('dist/index.html', `<!doctype html><link rel="icon" href="data:,">${script}`);
    [server, browser] = [await serve(join(project, 'dist')), await launchBrowser()];
  });
  afterAll(() => (server?.close(), browser?.close()));

  /** Calls `use` in a new page, with the exports of page.js. */
  async function inPage(use) {
    const { page, errors } = await watchedPage(browser);
    await page.goto(server.url);
    const result = await page.evaluate(`loading.then(${use})`);
    await page.close();
    expect(errors).toEqual([]);
    return result;
  }

  test('an existing pipeline', async () => {
    const positions = await inPage(async ({ device, readBuffer, walk }) => {
      const buffer = device.createBuffer({ size: 400, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });
      await walk(device, buffer, 2, 5);
      return [...new Float32Array(await readBuffer(device, buffer))];
    });
    // Two steps stay below 1 in size, so their sum is exact in whatever order it is taken.
    const rng = createCpuRng({ seed: 5, streams: 100 });
    expect(positions).toEqual(fromStreams(rng, (stream) => stream.uniform() + stream.uniform() - 1));
  });

  test('a fragment shader', async () => {
    const pixels = await inPage(({ device, noisePainter }) => {
      const canvas = Object.assign(document.createElement('canvas'), { width: 24, height: 10 });
      noisePainter(device, canvas, 5)(3);
      const copy = new OffscreenCanvas(24, 10).getContext('2d');
      copy.drawImage(canvas, 0, 0);
      return [...copy.getImageData(0, 0, 24, 10).data];
    });
    const rng = createCpuRng({ classicSeed: [5, 0], streams: 240, skip: 4 * 3 });
    expect(pixels).toEqual(fromStreams(rng, (stream) => [...[0, 1, 2].map(() => stream.bits() >>> 24), 255]).flat());
  });

  test('TypeGPU', async () => {
    const made = await inPage(async ({ scatter, tgpu }) => {
      const { particles, masses } = await scatter(await tgpu.init(), 100, 5);
      const rows = (await particles.read()).map(({ position, kind }) => [position.x, position.y, kind]);
      return { particles: rows, masses: await masses.read() };
    });
    const rng = createCpuRng({ seed: 5, streams: 100 });
    const particles = fromStreams(rng, (stream) => [stream.uniform(), stream.uniform(), stream.bits() >>> 30]);
    expect(made).toEqual({ particles, masses: [...rng.sample(uniform(), 100)] });
  });

  test('three.js', async () => {
    const points = await inPage(async ({ randomPoints, WebGPURenderer }) => {
      const renderer = await new WebGPURenderer().init();
      const { value } = await randomPoints(renderer, 100, 4_000_000_001);
      return [...new Float32Array(await renderer.getArrayBufferAsync(value))];
    });
    const rng = createCpuRng({ classicSeed: [4_000_000_001, 0], streams: 100 });
    expect(points).toEqual(fromStreams(rng, (stream) => [0, 1, 2, 3].map(() => stream.uniform())).flat());
  });

  test('a Web Worker', async () => {
    const [values, failure] = await inPage(async ({ sampleInWorker }) => [
      [...(await sampleInWorker(1000, 5))],
      await sampleInWorker(-1, 5).catch(({ message }) => message),
    ]);
    expect(values).toEqual([...createCpuRng({ seed: 5 }).sample(uniform(), 1000)]);
    expect(failure).toMatch(/count must be/);
  });
});

describe('recipes on the command line', () => {
  /** The words of the command in a recipe's first line, without the program's name. */
  const commandIn = (name) =>
    readFileSync(join(project, 'recipes', name), 'utf8')
      .split('\n')[0]
      .split(' ')
      .slice(2);

  test('Deno', async () => {
    const words = [join(root, 'node_modules/deno/bin.cjs'), ...commandIn('deno.js')];
    const options = { cwd: join(project, 'recipes'), env: { DENO_NO_UPDATE_CHECK: '1' } };
    const { status, stdout, stderr } = await run(process.execPath, words, options);
    expect(status, stderr).toBe(0);
    const rng = createCpuRng({ generator: ranlux({ level: 4 }), seed: 42, streams: 64 });
    expect(stdout.trim().split('\n').map(Number)).toEqual([...rng.sample(uniform(), 1000)]);
  });

  test('NumPy reads our .npy, and finds its own Mersenne Twister in it', async () => {
    // The installed command needs Dawn, which it finds in a folder above the project for this test alone.
    symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
    onTestFinished(() => rmSync(join(folder, 'node_modules')));
    await succeed(project, join(project, 'node_modules/.bin/montegpu'), ...commandIn('load_npy.py'));
    const script = `${readFileSync(join(project, 'recipes/load_npy.py'))}print(values.tolist())`;
    const [shape, same, values] = (await succeed(project, '/usr/bin/python3', '-c', script)).split('\n');
    expect([shape, same]).toEqual(['float64 (1000,)', 'True']);
    const rng = createCpuRng({ generator: mt19937(), classicSeed: 7, streams: 1 });
    expect(JSON.parse(values)).toEqual([...rng.sample(uniform64(), 1000)]);
  });
});
