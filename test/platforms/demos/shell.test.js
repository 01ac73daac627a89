import { ESLint } from 'eslint';
import { createServer } from 'vite';
import { expect, test } from 'vitest';
import { PAGES } from '../../../demos/pages.js';
import { root } from '../../../scripts/setup.js';
import { eventually, useSite } from './site.js';

const visit = useSite();
const withoutWebGpu = () => delete Navigator.prototype.gpu;
/** Among the quickest pages to start. */
const QUICK = { demo: 'distributions', law: 'exponential', count: 4096 };

test('the landing page draws a lattice, and leads to every demo under a sub-path', async () => {
  const site = await visit({}, { reducedMotion: 'reduce' });
  await site.finish('banner');
  const colours = (await site.pixels(site.page.locator('canvas')))
    .flat()
    .map((pixel) => pixel.map((c) => c >> 5).join());
  expect(new Set(colours).size).toBeGreaterThan(20);
  expect(await site.page.locator('main a h2').allTextContents()).toEqual(PAGES.map(({ title }) => title));
  await site.photograph('home');

  await site.page.getByRole('link', { name: 'Benchmark and self-test' }).click();
  await eventually(() => site.page.title()).toBe('Benchmark and self-test · montegpu');
  expect(site.page.url()).toMatch(/\/some\/where\/\?demo=benchmark$/);
});

test('every page explains itself when WebGPU is missing', async () => {
  const site = await visit({}, { before: withoutWebGpu });
  for (const { label, title } of PAGES) {
    await site.page.getByRole('navigation').getByRole('link', { name: label, exact: true }).click();
    await site.page.getByRole('heading', { name: title, level: 1 }).waitFor();
    await site.page.locator('.task').first().waitFor({ state: 'attached' });
    expect(await site.page.getByRole('alert').innerText()).toMatch(/needs WebGPU\s+This browser does not have it/);
  }
  await site.photograph('no-webgpu');
});

test('a browser with WebGPU but no adapter is told so', async () => {
  const site = await visit(QUICK, { before: () => (navigator.gpu.requestAdapter = async () => null) });
  await eventually(() => site.page.getByRole('alert').first().innerText()).toContain('offers no GPU');
});

test('bad settings in the URL are named as text, and the defaults stand in', async () => {
  const markup = '<img src=x onerror=alert(1)>';
  const site = await visit({
    ...QUICK,
    generator: markup,
    rate: '1e9',
    seed: '1.5',
    constructor: 'x',
    utm_source: 'y',
  });
  await site.finish('sample');
  const notices = await site.page.locator('.notice').allTextContents();
  expect(notices).toHaveLength(3);
  expect(notices[0]).toContain(`“${markup}” was ignored`);
  expect(notices[1]).toBe('Rate must be a number from 0.1 to 5, so “1e9” was ignored.');
  expect(notices[2]).toContain('Seed must be a whole number');
  expect(await site.page.locator('img').count()).toBe(0);
  expect(await site.text('law')).toBe('exponential:rate=1');

  const lost = await visit({ demo: markup }, { before: withoutWebGpu });
  await eventually(() => lost.page.getByRole('status').textContent()).toContain(`no demo called “${markup}”`);
});

test('the keyboard alone changes settings, which the URL keeps through a reload', async () => {
  const site = await visit(QUICK);
  const { keyboard } = site.page;
  const tabTo = async (label) => {
    for (
      let presses = 0;
      !(await site.control(label).evaluate((control) => control === document.activeElement));
      presses++
    ) {
      expect(presses).toBeLessThan(30);
      await keyboard.press('Tab');
    }
  };
  await tabTo('Rate');
  await keyboard.press('ArrowUp');
  await tabTo('Draws');
  await keyboard.press('ArrowDown');
  await tabTo('Seed');
  await keyboard.type('77\n');
  await eventually(() => ['rate', 'count', 'seed'].map((name) => site.parameter(name))).toEqual(['1.1', '8192', '77']);
  expect(await site.control('Seed').evaluate((control) => control === document.activeElement)).toBe(true);
  await site.finish('sample');
  const fit = await site.text('chiSquare');

  await site.page.reload();
  await site.finish('sample');
  expect([await site.text('law'), await site.number('draws'), await site.text('chiSquare')]).toEqual([
    'exponential:rate=1.1',
    8192,
    fit,
  ]);
  await site.enter('Seed', -4);
  expect(await site.control('Seed').inputValue()).toBe('77');
  await site.enter('Seed', 1);
  await eventually(() => site.parameter('seed')).toBe(null);
});

test('a new setting ends the work that it supersedes', async () => {
  const site = await visit({ ...QUICK, count: 2 ** 26 });
  await eventually(() => site.number('draws')).toBeGreaterThan(0);
  await site.page.evaluate(() => {
    const draws = document.querySelector('[data-readout=draws]');
    window.seen = [];
    new MutationObserver(() => window.seen.push(draws.textContent)).observe(draws, { childList: true });
  });
  await site.choose('Draws', '8,192');
  await site.finish('sample');
  expect(await site.number('draws')).toBe(8192);
  expect(await site.page.evaluate(() => window.seen)).not.toContain('67,108,864');
});

test('a device that is lost again and again is given up, until the visitor asks', async () => {
  const site = await visit(QUICK);
  await site.finish('sample');
  for (let loss = 0; loss < 3; loss++) await site.loseDevice();
  await site.choose('Draws', '8,192');
  await site.press('Try again');
  await eventually(() => site.number('draws')).toBe(8192);
  await site.press('Dismiss');
  expect(await site.page.locator('.notice').count()).toBe(0);
});

test('the development server runs a demo', async () => {
  const server = await createServer({ root: `${root}demos`, logLevel: 'warn', server: { host: '127.0.0.1', port: 0 } });
  try {
    await server.listen();
    const site = await visit(QUICK, { url: server.resolvedUrls.local[0] });
    await eventually(() => site.number('draws')).toBe(4096);
    await site.page.close();
  } finally {
    await server.close();
  }
});

test('the linter lets the demos import only the public entry points', async () => {
  const sources = ['montegpu', 'montegpu/lattice', '../src/index.js', '../dist/rng/rng.js', 'montegpu/node'];
  const code = [...sources.map((source) => `import '${source}';`), "await import('../src/index.js');"].join('\n');
  const [{ messages }] = await new ESLint({ cwd: root }).lintText(code, { filePath: 'demos/main.ts' });
  expect(messages.map(({ line }) => line)).toEqual([3, 4, 5, 6]);
});
