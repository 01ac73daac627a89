import jstat from 'jstat';
import { test } from 'vitest';
import { exactExponential, exactNormal } from '../../src/index.ts';
import { samplerOf } from '../exact/support.js';
import { openRng } from '../support/device.js';
import { expectPlausible, expectWithinErrors, histogramFit } from '../support/statistics.js';

test('a normal reads 30.000 bits, to within 0.03', () => {
  const [sampler, count] = [samplerOf(1), 2e7];
  let squares = 0;
  for (let i = 0; i < count; i++) {
    const before = sampler.digitsUsed;
    sampler.normal();
    squares += (sampler.digitsUsed - before) ** 2;
  }
  const mean = sampler.digitsUsed / count;
  expectWithinErrors({ mean, error: Math.sqrt((squares / count - mean ** 2) / count) }, 30);
});

test.each([
  { law: exactNormal(), width: 1 / 4, beyond: (x) => jstat.erfc(x / Math.SQRT2) },
  { law: exactExponential(), width: 1 / 2, beyond: (x) => Math.exp(-x) },
])('2^26 values of $law.name fit their law, in the bulk and in the tail alone', async ({ law, width, beyond }) => {
  const rng = await openRng({ seed: 1 });
  const counts = Array(64).fill(0);
  for await (const chunk of rng.chunks(law, 2 ** 26)) for (const x of chunk) counts[Math.floor(Math.abs(x) / width)]++;
  for (const from of [0, 14]) {
    const masses = counts.map((_, k) => (beyond(k * width) - beyond((k + 1) * width)) / beyond(from * width));
    expectPlausible(histogramFit(counts.slice(from), masses.slice(from)));
  }
});
