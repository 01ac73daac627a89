// The built demos, served under a sub-path to a real Chromium, and the ways in which a visitor uses them.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { root } from '../../../scripts/setup.js';
import { launchBrowser, watchedPage } from '../../support/browser.js';
import { serve } from '../../support/server.js';

const PATIENCE = 240_000;
const SCREENSHOTS = join(root, '.cache/screenshots');
export const DESKTOP = { width: 1280, height: 900 };
export const PHONE = { width: 360, height: 740 };

/** Retries an assertion about what `look` gives. */
export const eventually = (look) => expect.poll(look, { timeout: PATIENCE / 2, interval: 100 });

export const numbersIn = (text) =>
  Array.from(
    text
      .replaceAll('−', '-')
      .replaceAll(',', '')
      .matchAll(/-?\d+(\.\d+)?(e[-+]?\d+)?/g),
    ([found]) => Number(found),
  );

/** Runs in the page, and keeps its devices where a test can destroy them. */
function keepDevices() {
  const { requestDevice } = globalThis.GPUAdapter.prototype;
  globalThis.GPUAdapter.prototype.requestDevice = async function (...options) {
    return (window.device = await requestDevice.apply(this, options));
  };
}

/** Runs in the page: the pixels of a PNG, as red, green and blue. */
async function decode(base64) {
  const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]));
  const context = new OffscreenCanvas(image.width, image.height).getContext('2d', { willReadFrequently: true });
  context.drawImage(image, 0, 0);
  const { data } = context.getImageData(0, 0, image.width, image.height);
  return { width: image.width, bytes: btoa(Array.from(data, (byte) => String.fromCharCode(byte)).join('')) };
}

class Visit {
  constructor(page) {
    this.page = page;
  }

  control(label) {
    return this.page.locator('.panel').getByLabel(label, { exact: true });
  }

  choose(label, option) {
    return this.control(label).selectOption({ label: option });
  }

  async enter(label, text) {
    await this.control(label).fill(String(text));
    await this.control(label).press('Enter');
  }

  press(name) {
    return this.page.getByRole('button', { name }).click();
  }

  text(key, within = this.page) {
    return within.locator(`[data-readout=${key}]`).textContent();
  }

  async number(key, within) {
    return numbersIn(await this.text(key, within))[0] ?? NaN;
  }

  /** The text of each cell after the heading of a table's row. */
  row(name, within = this.page) {
    const header = this.page.getByRole('rowheader', { name, exact: true });
    return within.locator('tr', { has: header }).locator('td').allTextContents();
  }

  card(name) {
    return this.page.getByRole('region', { name, exact: true });
  }

  parameter(name) {
    return new URL(this.page.url()).searchParams.get(name);
  }

  /** Waits for a task to end, and gives its error if it has one. */
  async outcome(name) {
    const task = this.page.locator(`[data-task=${name}]:is([data-state=done], [data-state=failed])`);
    await task.waitFor({ state: 'attached' });
    return (await task.locator('.failure').textContent()) || 'done';
  }

  async finish(name) {
    expect(await this.outcome(name)).toBe('done');
  }

  /** What is on the screen where an element is: rows of [red, green, blue]. */
  async pixels(locator) {
    const { width, bytes } = await this.page.evaluate(decode, (await locator.screenshot()).toString('base64'));
    const data = Buffer.from(bytes, 'base64');
    return Array.from({ length: data.length / (4 * width) }, (_, y) =>
      Array.from({ length: width }, (_, x) => [0, 1, 2].map((channel) => data[4 * (y * width + x) + channel])),
    );
  }

  async loseDevice() {
    const lost = await this.page.evaluateHandle(() => window.device);
    await lost.evaluate((device) => (device.destroy(), device.lost));
    await this.page.waitForFunction(
      (old) => window.device !== old || document.querySelector('[data-gpu=given-up]'),
      lost,
    );
  }

  /** Saves the page at both widths, and checks that neither scrolls sideways. */
  async photograph(name) {
    mkdirSync(SCREENSHOTS, { recursive: true });
    for (const [size, viewport] of Object.entries({ phone: PHONE, desktop: DESKTOP })) {
      await this.page.setViewportSize(viewport);
      await this.page.waitForFunction(() =>
        [...document.querySelectorAll('.plot > svg')].every(
          (svg) => svg.width.baseVal.value === svg.parentNode.clientWidth,
        ),
      );
      await this.page.screenshot({ path: join(SCREENSHOTS, `${name}-${size}.png`), fullPage: true });
      expect(await this.page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width);
    }
  }
}

/** Gives the function that opens a page. After each test, no page may have logged an error or left the site. */
export function useSite() {
  let folder, server, browser;
  const opened = [];
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'montegpu-demos-'));
    await build({ root: join(root, 'demos'), logLevel: 'warn', build: { outDir: folder } });
    server = await serve(folder, '/some/where/');
    browser = await launchBrowser();
  });
  afterEach(async () => {
    const visits = opened.splice(0);
    for (const { page } of visits) await page.close();
    expect(visits.flatMap(({ errors }) => errors)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    server?.close();
    rmSync(folder, { recursive: true, force: true });
  });

  return async (parameters, { before, url = server.url, ...options } = {}) => {
    const { page, errors } = await watchedPage(browser, { viewport: DESKTOP, ...options });
    opened.push({ page, errors });
    page.setDefaultTimeout(PATIENCE);
    // WebGPU reports a refused call as a warning.
    page.on(
      'console',
      (message) =>
        message.type() === 'warning' && /While |Invalid /.test(message.text()) && errors.push(message.text()),
    );
    page.on('request', (request) => request.url().startsWith(url) || errors.push(`asked for ${request.url()}`));
    await page.addInitScript(before ?? keepDevices);
    await page.goto(`${url}?${new URLSearchParams(parameters)}`);
    return new Visit(page);
  };
}
