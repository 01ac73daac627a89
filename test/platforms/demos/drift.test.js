// The energy's drift takes two million clusters, which is many minutes on SwiftShader. Discrete spins follow the same
// trajectory on every device, so the page's own chain runs that far on llvmpipe, and Chromium must agree with its start.
import { openDevice } from 'montegpu/node';
import { expect, onTestFinished, test } from 'vitest';
import { CLUSTERS_A_SWEEP, EXACT, openChain } from '../../../demos/pages/drift/chain.js';
import { withError } from '../../../demos/shell/format.js';
import { useSite } from './site.js';

const visit = useSite();
const device = await openDevice({ kind: 'llvmpipe' });
const SETTINGS = { seed: 1, replicas: 64 };
const QUANTITIES = { energy: 'Energy per site', specificHeat: 'Specific heat' };

async function tallyOf(generator, clusters) {
  const own = (lattice) => (onTestFinished(() => lattice.dispose()), lattice);
  const chain = await openChain({ device, own }, generator, SETTINGS);
  return chain(clusters / (SETTINGS.replicas * CLUSTERS_A_SWEEP));
}

const sigmasFrom = (value, { mean, error }) => (mean - value) / error;

test('the page shows what its chain gives, after a lost device too', async () => {
  const site = await visit({ demo: 'drift', clusters: 2 ** 28, ...SETTINGS });
  await site.page.locator('[data-state=running]').waitFor({ state: 'attached' });
  await site.loseDevice();
  await site.choose('Clusters', '16,384');
  await site.finish('drift');
  for (const generator of ['r250', 'philox']) {
    const tally = await tallyOf(generator, 2 ** 14);
    for (const [key, title] of Object.entries(QUANTITIES)) {
      expect((await site.row(generator, site.card(title)))[0]).toBe(withError(tally[key]));
    }
  }
  await site.photograph('drift');
  expect(await site.page.locator('[aria-label=area] path').count()).toBe(4);
});

test('R250 drifts from the exact values to those of Ferrenberg, Landau and Wong (1992)', async () => {
  const tally = await tallyOf('r250', 2 ** 21);
  for (const [key, published] of Object.entries({ energy: -1.455017, specificHeat: 1.448627 })) {
    expect(sigmasFrom(EXACT[key], tally[key]), key).toBeLessThan(-4.5);
    expect(Math.abs(sigmasFrom(published, tally[key])), key).toBeLessThan(4.5);
  }
});

test('Philox does not drift', async () => {
  const tally = await tallyOf('philox', 2 ** 21);
  for (const key of Object.keys(QUANTITIES))
    expect(Math.abs(sigmasFrom(EXACT[key], tally[key])), key).toBeLessThan(4.5);
});
