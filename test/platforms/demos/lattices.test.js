import { readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { crossingOf } from '../../../demos/pages/transition/scan.js';
import { exactIsing } from '../../../src/lattice/index.js';
import { eventually, numbersIn, useSite } from './site.js';

const visit = useSite();
const CRITICAL_TEMPERATURE = 2 / Math.log(1 + Math.SQRT2);

const isAmber = ([red, green, blue]) => red > 230 && green > 170 && green < 195 && blue < 110;
const share = (pixels, has) => pixels.filter(has).length / pixels.length;

/** The colour on the screen of each site of a lattice, by rows. */
async function sitesOf(site, side, canvas = site.page.locator('canvas')) {
  const pixels = await site.pixels(canvas);
  const centres = Array.from({ length: side }, (_, i) => Math.floor(((i + 0.5) * pixels[0].length) / side));
  return centres.map((y) => centres.map((x) => pixels[y][x]));
}

const coloursIn = (sites) => new Set(sites.flat().map(String)).size;

/** The Ising energy per site of what is drawn. */
function energyOf(sites) {
  const spins = sites.map((row) => row.map((pixel) => (isAmber(pixel) ? 1 : -1)));
  const bonds = spins.flatMap((row, y) => row.map((spin, x) => spin * (row.at(x - 1) + spins.at(y - 1)[x])));
  return -bonds.reduce((sum, bond) => sum + bond) / bonds.length;
}

describe('the lattice lab', () => {
  const side = 32;
  const lab = (parameters) => visit({ demo: 'lattice', size: side, speed: 50, ...parameters });
  const amber = async (site) => share((await sitesOf(site, side)).flat(), isAmber);

  test('orders when cold and disorders when hot, and draws the state that it measures', async () => {
    const site = await lab({ update: 'swendsen-wang', temperature: 0.5 });
    await eventually(() => site.number('magnetization')).toBeGreaterThan(0.98);
    expect(Math.abs((await amber(site)) - 0.5)).toBeGreaterThan(0.47);

    await site.enter('T / Tc', 2.5);
    await eventually(() => site.number('energy')).toBeGreaterThan(-0.5);
    await site.control('Paused').check();
    await eventually(async () =>
      Math.abs(energyOf(await sitesOf(site, side)) - (await site.number('energy'))),
    ).toBeLessThan(6e-4);
    // One state of 1024 spins scatters by 0.05 in energy, and by 0.025 in its share of up spins.
    expect(
      Math.abs((await site.number('energy')) - exactIsing([side, side], 0.4 / CRITICAL_TEMPERATURE).energy),
    ).toBeLessThan(0.25);
    expect(Math.abs((await amber(site)) - 0.5)).toBeLessThan(0.13);

    // The plot's live point lies on its exact curve, which ends at this temperature.
    const plot = site.card('Energy per site').locator('svg');
    const [x, y] = numbersIn(
      (await plot.locator('[aria-label=line] path').getAttribute('d')).replaceAll(',', ' '),
    ).slice(-2);
    const distance = (dot, [x, y]) => Math.hypot(dot.cx.baseVal.value - x, dot.cy.baseVal.value - y);
    await eventually(() => plot.locator('circle').last().evaluate(distance, [x, y])).toBeLessThan(23);

    expect(coloursIn(await sitesOf(site, side))).toBe(2);
    await site.control('Clusters').check();
    await eventually(async () => coloursIn(await sitesOf(site, side))).toBeGreaterThan(200);
    await site.control('Paused').uncheck();
    await site.press('Go to Tc');
    await eventually(() => site.number('energy')).toBeLessThan(-1.3);
    await site.control('Paused').check();
    await site.photograph('lattice');
  });

  test('is painted by pointer and by keyboard, follows a field, and survives a lost device', async () => {
    const site = await lab({ update: 'wolff', start: 'cold', paused: true, brush: 10 });
    await eventually(() => site.number('magnetization')).toBe(1);
    const { mouse, keyboard } = site.page;
    const easel = site.page.getByRole('application');
    const { x, y, width } = await easel.boundingBox();
    await mouse.move(x + 0.2 * width, y + 0.2 * width);
    await mouse.down();
    await mouse.move(x + 0.8 * width, y + 0.2 * width);
    await mouse.up();
    // A stroke of 0.6 by 0.2 with round ends.
    await eventually(() => site.number('magnetization')).toBeCloseTo(1 - 2 * (0.12 + Math.PI / 100), 1);
    const amberAt = async (...places) => {
      const sites = await sitesOf(site, side);
      return places.map(([x, y]) => isAmber(sites[y][x]));
    };
    expect(await amberAt([16, 6], [6, 16], [25, 22])).toEqual([false, true, true]);

    for (let step = 0; step < 16; step++) await keyboard.press('ArrowDown');
    await keyboard.press('Space');
    await eventually(() => amberAt([25, 22], [25, 14])).toEqual([false, true]);

    // This takes the brush's outline off the picture.
    await site.page.getByRole('heading', { level: 1 }).click();
    await site.loseDevice();
    await site.page.getByText('The GPU device was lost').waitFor();
    await eventually(() => amber(site)).toBe(1);
    await site.enter('Field', -1);
    await site.choose('Update', 'Metropolis');
    await site.control('Paused').uncheck();
    await eventually(() => site.number('sweeps')).toBeGreaterThan(30);
    expect(await amber(site)).toBeLessThan(0.1);
  });

  test('runs Potts and XY, at other sizes and with other generators', async () => {
    const site = await lab({ model: 'potts4', update: 'wolff', temperature: 2, generator: 'xoshiro128', size: 16 });
    await eventually(() => site.number('sweeps')).toBeGreaterThan(8);
    expect(coloursIn(await sitesOf(site, 16))).toBe(4);
    await site.enter('T / Tc', 0.5);
    await eventually(() => site.number('magnetization')).toBeGreaterThan(0.95);

    await site.choose('Model', 'XY');
    await site.choose('Size', '32 × 32');
    await site.choose('Generator', 'philox');
    // Spin waves have an energy of about −2 + T/2.
    await eventually(async () => [await site.number('temperature'), await site.number('energy')]).toEqual([
      0.446,
      expect.closeTo(-1.76, 1),
    ]);
    expect(await site.page.locator('canvas').getAttribute('width')).toBe('32');
    expect(coloursIn(await sitesOf(site, side))).toBeGreaterThan(100);
  });
});

test('clusters win the race at the critical point', async () => {
  const site = await visit({ demo: 'race', size: 32, sweeps: 65536 });
  const lanes = [site.card('Metropolis'), site.card('Swendsen–Wang')];
  await eventually(() => site.number('sweeps', lanes[1])).toBeGreaterThan(0);
  await site.choose('Sweeps', '1,024');
  await site.loseDevice();
  await site.finish('race');
  const both = (key) => Promise.all(lanes.map((lane) => site.number(key, lane)));
  expect(await both('sweeps')).toEqual([1024, 1024]);
  const [local, clusters] = await both('memory');
  expect(clusters).toBeLessThan(8);
  expect(local).toBeGreaterThan(2 * clusters);
  expect(await site.number('arrival', lanes[1])).toBeLessThan(60);
  for (const lane of lanes) expect(energyOf(await sitesOf(site, 32, lane.locator('canvas')))).toBeLessThan(-1.05);
  await site.photograph('race');

  await site.choose('Sweeps', '128');
  await site.choose('Each gets', 'Equal time');
  await site.choose('Clusters by', 'Wolff');
  await site.finish('race');
  expect(await site.number('sweeps', site.card('Wolff'))).toBe(128);
});

describe('the phase transition', () => {
  test('crosses at the critical point, and exports what it draws', async () => {
    const site = await visit({ demo: 'transition', sizes: '4,8', points: 6, sweeps: 2 ** 18, replicas: 4, span: 12 });
    await site.page.locator('[data-state=running]').waitFor({ state: 'attached' });
    expect(await site.page.getByRole('button', { name: 'Export CSV' }).isDisabled()).toBe(true);
    await site.enter('Sides', '8, 4');
    await site.page.getByText('Sides must be 2 to 5 rising whole numbers').waitFor();
    await site.enter('Sides', '4, 8, 16');
    await site.loseDevice();
    await site.choose('Sweeps', '1,024');
    await site.finish('scan');
    const [crossing, error] = numbersIn(await site.text('crossing'));
    expect(error).toBeLessThan(0.03);
    expect(Math.abs(crossing - CRITICAL_TEMPERATURE)).toBeLessThan(4.5 * error);
    await eventually(() => site.page.locator('.stage [aria-description="error bars"] line').count()).toBe(18);
    await site.photograph('transition');

    const [download] = await Promise.all([site.page.waitForEvent('download'), site.press('Export CSV')]);
    expect(download.suggestedFilename()).toBe('binder-scan.csv');
    const lines = (await readFile(await download.path(), 'utf8')).trimEnd().split('\n');
    const [head, ...cells] = lines.map((line) => line.match(/"[^"]*"|[^,]+/g));
    const rows = cells.map((row) => Object.fromEntries(row.map((cell, i) => [head[i], cell])));
    expect(rows.map(({ size }) => size)).toEqual(['4x4', '8x8', '16x16'].flatMap((size) => Array(6).fill(size)));
    for (const { size, temperature, energy, energyError, binder } of rows) {
      const exact = exactIsing(size.split('x').map(Number), 1 / temperature).energy;
      expect(Math.abs(energy - exact)).toBeLessThan(4.5 * energyError);
      expect(Number(binder)).toBeLessThan(2 / 3);
    }
  });

  test('finds the crossing of straight lines, past a stray one, and none of lines that stay apart', () => {
    const scan = (...means) => ({
      points: means.map((mean, i) => ({ beta: 1 / (i + 1), binder: { mean, error: 0.1 } })),
    });
    const { mean, error } = crossingOf(scan(0, 0, 0, 0, 0), scan(0.1, -0.1, 1, -3, -7));
    expect(mean).toBeCloseTo(3.25, 12);
    expect(error).toBeCloseTo((0.1 * Math.SQRT2 * Math.hypot(3, 1)) / 16, 12);
    expect(crossingOf(scan(0, 0, 0), scan(1, 2, 3))).toBeUndefined();
    expect(crossingOf(scan(1, 2, 3), scan(0, 0, 0))).toBeUndefined();
  });
});
