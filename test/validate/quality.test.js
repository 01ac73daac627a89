// The test results in the table of docs/generators.md, and the uniformity of p-values over many seeds.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseGenerator } from '../../src/index.ts';
import { testQuality } from '../../src/quality/index.ts';
import { expectUniformPValues, faultsOf } from '../quality/support.js';
import { device } from '../support/device.js';

const page = readFileSync(new URL('../../docs/generators.md', import.meta.url), 'utf8');
const table = page.slice(page.lastIndexOf('| Generator ')).split('\n\n')[0].trim().split('\n');
const [header, , ...rows] = table.map((row) => row.split('|').map((cell) => cell.trim().replaceAll('`', '')));

it.each(rows.map((cells) => [cells[1], cells[header.indexOf('Fails')]]))('%s fails: %s', async (name, listed) => {
  const faults = (listed === 'none' ? [] : listed.split(', ')).flatMap((entry) => {
    const directions = entry.endsWith('†') ? ['along', 'across'] : ['along'];
    return directions.map((direction) => `${entry.replace('†', '')} ${direction}: fail`);
  });
  const report = await testQuality(device, { generator: parseGenerator(name), seed: 1 });
  expect(faultsOf(report).sort()).toEqual(faults.sort());
});

it('gives uniform p-values at the least count, where the statistics are most discrete', () =>
  expectUniformPValues(500, { count: 2 ** 18 }));

it('gives uniform p-values for outputs of 24 bits', () =>
  expectUniformPValues(60, { generator: parseGenerator('ranlux:level=4'), count: 2 ** 20 }));

it('gives uniform p-values over several chunks, for a range that is no power of two', () =>
  expectUniformPValues(20, { generator: parseGenerator('mrg32k3a'), count: 2 ** 24 }));
