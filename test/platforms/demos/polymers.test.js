import { expect, test } from 'vitest';
import { expectWithinErrors } from '../../support/statistics.js';
import { eventually, numbersIn, useSite } from './site.js';

const visit = useSite();

async function estimate(site, key) {
  const [mean, error] = numbersIn(await site.text(key));
  return { mean, error };
}

test('polymers swell as they should, and the cooled ring freezes at the exact energy', async () => {
  const site = await visit({ demo: 'polymers', steps: 80 });
  await site.finish('walks');
  expectWithinErrors(await estimate(site, 'size'), 26.24254);
  // At these lengths the slope is still about 0.01 from its limit.
  expect(Math.abs((await site.number('exponent')) - 0.75)).toBeLessThan(0.04);
  expect(await site.number('steps')).toBe(80);

  const canvas = site.card('Polymers').locator('canvas');
  const picture = async () => (await site.pixels(canvas)).flat();
  const first = await picture();
  expect(first.filter((pixel) => Math.max(...pixel) > 200).length / first.length).toBeGreaterThan(0.005);
  await site.press('Other walks');
  expect((await picture()).join() === first.join()).toBe(false);

  await site.finish('cooling');
  expect(await site.number('exactFrozen')).toBe(-0.65369);
  expectWithinErrors(await estimate(site, 'frozen'), -0.65369);
  await eventually(() => site.card('The cooling loop').locator('[aria-label=line] path').count()).toBe(4);
  await site.photograph('polymers');
});

test('the settings change the lattice and the cycle', async () => {
  const site = await visit({ demo: 'polymers', steps: 40 });
  await site.choose('Lattice', 'Cubic');
  await site.choose('Cooling', 'Fast (0.1)');
  await site.finish('walks');
  expectWithinErrors(await estimate(site, 'size'), 16.817245);
  await site.finish('cooling');
  const exact = await site.number('exactFrozen');
  expect(exact).toBeGreaterThan(-0.6);
  expectWithinErrors(await estimate(site, 'frozen'), exact);
  await eventually(() => site.parameter('lattice')).toBe('cubic');
  await site.photograph('polymers-cubic');
});
