import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { parseGenerator } from 'montegpu';
import { timeFill } from '../../../demos/pages/benchmark/timings.js';
import { Histogram } from '../../../demos/pages/distributions/histogram.js';
import { LAWS, PARAMETERS } from '../../../demos/pages/distributions/laws.js';
import { Pacer } from '../../../demos/shell/pacer.js';
import { createRng, gamma } from '../../../src/index.js';
import { openDevice } from '../../../src/node/index.js';
import { eventually, numbersIn, useSite } from './site.js';

const visit = useSite();

test('the generator lab shows the planes and the bits of RANDU, and fails it', async () => {
  const site = await visit({ demo: 'generators', count: 2 ** 18, bit: 4 });
  const [cube, map] = [site.page.getByRole('application'), site.page.getByRole('img', { name: 'Bit map' })];
  /** The share of small patches in the middle of the cube that hold no point. */
  async function emptiness() {
    const pixels = await site.pixels(cube);
    const starts = Array.from({ length: 40 }, (_, i) => (pixels.length >> 1) - 80 + 4 * i);
    const patches = starts.flatMap((y) =>
      starts.map((x) => pixels.slice(y, y + 4).flatMap((row) => row.slice(x, x + 4))),
    );
    return patches.filter((patch) => patch.every(([red]) => red < 30)).length / patches.length;
  }
  async function distinctRows() {
    const pixels = await site.pixels(map);
    return new Set(pixels.slice(10, -10).map((row) => row.map(([red]) => Number(red > 128)).join(''))).size;
  }
  await site.page.locator('[data-task=tests][data-state=running]').waitFor({ state: 'attached' });
  await site.loseDevice();
  await site.finish('tests');
  expect(await site.text('verdict')).toBe('fail');
  expect((await site.row('serial'))[0]).toBe('< 1e-15 fail');
  expect(await emptiness()).toBeGreaterThan(0.4);
  // The period of a low bit divides the width of the map.
  expect(await distinctRows()).toBe(1);
  await site.enter('Bit', 30);
  expect(await distinctRows()).toBeGreaterThan(100);
  await site.enter('Bit', 11);
  await site.photograph('generators');

  await cube.focus();
  for (let turn = 0; turn < 10; turn++) await site.page.keyboard.press('ArrowLeft');
  await eventually(() => site.parameter('yaw')).toBe('77.2');
  expect(await emptiness()).toBeLessThan(0.1);
  await site.press("Look along RANDU's planes");
  await eventually(emptiness).toBeGreaterThan(0.4);
  await cube.dragTo(cube, { sourcePosition: { x: 200, y: 200 }, targetPosition: { x: 100, y: 250 } });
  await eventually(() => [site.parameter('yaw'), site.parameter('pitch')]).toEqual(['87.2', '35']);

  await site.press("Look along RANDU's planes");
  await site.enter('Bit', 4);
  await site.choose('Generator', 'philox');
  await site.finish('tests');
  expect(await site.text('verdict')).toBe('pass');
  expect(await emptiness()).toBeLessThan(0.1);
  expect(await distinctRows()).toBeGreaterThan(100);
});

describe('distributions', () => {
  test('the histogram lies under the density', async () => {
    const site = await visit({ demo: 'distributions', count: 2 ** 26 });
    await eventually(() => site.number('draws')).toBeGreaterThan(0);
    await site.loseDevice();
    await site.choose('Draws', '262,144');
    await site.enter('Shape', 5);
    await site.finish('sample');
    expect([await site.text('law'), await site.number('draws')]).toEqual(['gamma:shape=5,scale=1', 262144]);
    expect(await site.number('p')).toBeGreaterThan(1e-5);
    await site.photograph('distributions');

    await site.choose('Law', 'Binomial');
    expect(await site.control('Shape').isVisible()).toBe(false);
    await site.enter('Trials', 4);
    await site.enter('Chance', 0.5);
    await site.finish('sample');
    const bars = site.card('Histogram').locator('[aria-label=rect] rect');
    const heights = () =>
      bars.evaluateAll((all) => all.map((bar) => (6 * bar.height.baseVal.value) / all[2].height.baseVal.value));
    await eventually(heights).toEqual([1, 4, 6, 4, 1].map((ways) => expect.closeTo(ways, 0.8)));
  });

  test('an entry keeps the focus, but does not take it back from the next field', async () => {
    const site = await visit({ demo: 'distributions', law: 'binomial', count: 4096 });
    const [trials, chance] = await Promise.all(
      ['Trials', 'Chance'].map((label) => site.control(label).elementHandle()),
    );
    /** Runs in the page, so that no timer comes between the two steps. It says which of the inputs has the focus. */
    async function enterAndGoOn(inputs) {
      inputs[0].focus();
      inputs[0].dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', code: 'Enter', bubbles: true }));
      inputs[1]?.focus();
      await new Promise((resolve) => setTimeout(resolve));
      return inputs.indexOf(document.activeElement);
    }
    expect(await site.page.evaluate(enterAndGoOn, [trials])).toBe(0);
    expect(await site.page.evaluate(enterAndGoOn, [trials, chance])).toBe(1);
  });

  test('every law fits at both ends of its sliders, and a law that is 1% off does not', async () => {
    const rng = await createRng(await openDevice(), { seed: 1 });
    async function fit(distribution, bins) {
      const histogram = new Histogram(bins);
      histogram.add(await rng.sample(distribution, 2 ** 20));
      return histogram.fit().p;
    }
    for (const end of ['least', 'most']) {
      const values = Object.fromEntries(Object.entries(PARAMETERS).map(([key, { range }]) => [key, range[end]]));
      for (const law of Object.values(LAWS)) {
        expect(await fit(law.distribution(values), law.bins(values)), `${law.label}, ${end}`).toBeGreaterThan(1e-5);
      }
    }
    expect(await fit(gamma({ shape: 5.05 }), LAWS.gamma.bins({ shape: 5 }))).toBeLessThan(1e-10);
  });
});

describe('integration', () => {
  async function expectIntegral(site, exact) {
    await site.finish('integral');
    const found = [];
    for (const method of ['Plain', 'Quasi-random']) {
      const [mean, error] = numbersIn((await site.row(method))[1]);
      expect(Math.abs(mean - exact)).toBeLessThan(4.5 * error);
      found.push(error);
    }
    return found;
  }

  test('converges on the examples and on an edited integrand, and marks a compile error at its line', async () => {
    const site = await visit({ demo: 'integration', count: 2 ** 30 });
    await site.page.getByRole('rowheader', { name: 'Plain' }).waitFor();
    await site.loseDevice();
    await site.choose('Points', '16,384');
    const [plain, even] = await expectIntegral(site, 1.7641627815 ** 2);
    expect(even).toBeLessThan(plain / 10);
    await eventually(() => site.card('Standard error').locator('[aria-label=line] path').count()).toBe(2);
    await site.photograph('integration');

    const editor = site.page.getByRole('textbox', { name: 'Integrand' });
    const code = (name) =>
      `// <b>Mine</b>\nfn integrand(x: vec2f) -> f32 {\n  let square = x.x * x.x;\n  return ${name};\n}`;
    await editor.fill(code('sqare'));
    await editor.press('Control+Enter');
    expect(await site.outcome('integral')).toMatch(/^code:4:10: .*sqare/);
    expect(await site.page.locator('.cm-line:has(.cm-lintRange-error)').allTextContents()).toEqual(['  return sqare;']);
    await site.photograph('integration-error');

    await editor.fill(code('square'));
    await site.press('Run');
    await expectIntegral(site, 64 / 3);
    expect(await site.page.locator('.cm-lintRange-error').count()).toBe(0);
    await eventually(() => site.parameter('code')).toBe(code('square'));

    for (const example of ['Ball', 'Ripples']) {
      await site.press(example);
      await site.finish('integral');
      await expectIntegral(site, numbersIn((await site.row('Exact'))[1])[0]);
    }
  });

  test('code from a link waits for the visitor, and a box that does not suit it is explained', async () => {
    const code = 'fn integrand(x: f32) -> f32 { return x; } // </div><img src=x>';
    const site = await visit({ demo: 'integration', code, count: 4096 });
    await site.page.getByText('This link brought its own code').waitFor();
    await site.page.locator('[data-gpu=ready]').waitFor();
    await site.enter('From', 0);
    expect(await site.page.locator('.task').getAttribute('data-state')).toBe('idle');
    expect(await site.page.locator('.cm-line').textContent()).toBe(code);
    await site.press('Run');
    expect(await site.outcome('integral')).toContain('integrand takes 1 coordinates, but the box has 2');
  });
});

test('the benchmark tests and times the device, and copies its report', async () => {
  const settings = { demo: 'benchmark', generators: 'all', count: 2 ** 18, size: 128 };
  const site = await visit(settings, { permissions: ['clipboard-read', 'clipboard-write'] });
  await site.press('Run');
  await eventually(() => site.text('status')).toContain('Checking');
  await site.press('Stop');
  expect(await site.text('status')).toBe('Ready to run');
  await site.choose('Generators', 'Philox alone');
  await site.press('Run');
  await site.loseDevice();
  await site.finish('benchmark');
  expect(await site.text('test')).toMatch(/^([1-9]\d*) of \1 checks passed$/);
  await site.photograph('benchmark');

  await site.press('Copy report');
  await site.page.getByText('Copied.').waitFor();
  const report = await site.page.evaluate(() => navigator.clipboard.readText());
  expect(report).toContain('Device: swiftshader (software)');
  for (const name of ['philox', 'Math.random, one core', 'Metropolis', 'Heat bath', 'Swendsen–Wang']) {
    const [, rate] = await site.row(name);
    expect(rate).toMatch(/^[1-9][\d.]* [kMG]$/);
    expect(report).toMatch(RegExp(`${name} +${rate}`));
  }
});

test('the benchmark goes on past a generator whose period it uses up', async () => {
  const run = { device: await openDevice(), signal: new AbortController().signal };
  const generator = parseGenerator('lcg:a=1664525,c=1,m=16777216');
  expect(await timeFill(run, generator, 2 ** 24)).toEqual({ rate: 0, fault: 'period used up' });
});

test('the work in a frame grows on a fast device, shrinks on a slow one, and is not starved by a slow round trip', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => vi.useRealTimers());
  async function settle(pacer, each, roundTrip) {
    for (let frame = 0; frame < 40; frame++) {
      await pacer.time(pacer.size, async () => vi.advanceTimersByTime(roundTrip + each * pacer.size));
    }
    return pacer.size;
  }
  const pacer = new Pacer(30);
  expect(await settle(pacer, 0.1, 2)).toBeGreaterThan(200);
  expect(await settle(pacer, 10, 2)).toBe(2);
  expect(await settle(pacer, 500, 2)).toBe(1);
  expect(await settle(new Pacer(30), 0.1, 100)).toBeGreaterThan(200);
});
