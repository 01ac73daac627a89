import { test } from 'vitest';
import { device } from '../support/device.js';
import { expectCoverage, METHOD_CASES } from './cases.js';

// 300 seeds allow 56% to 80%: bars that are wrong by √2, as from counting a pair as two samples, give 52% or 84%.
test.each(METHOD_CASES)('the bars of $method cover the truth 68% of the time', async (problem) => {
  await expectCoverage(device, { ...problem, count: 4096 }, 300);
});
