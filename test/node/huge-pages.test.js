import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bits, createCpuRng } from '../../src/index.ts';
import { openRng } from '../support/device.js';

/** The flags that Linux has for the memory in the middle of an array. */
async function flagsUnder(array) {
  const middle = Number((await import('koffi')).default.address(array)) + array.byteLength / 2;
  const mappings = readFileSync('/proc/self/smaps', 'latin1').matchAll(/^([\da-f]+)-([\da-f]+) [^]*?^VmFlags: (.*)$/gm);
  const [, , , flags] = [...mappings].find(([, from, to]) => parseInt(from, 16) <= middle && middle < parseInt(to, 16));
  return flags.split(' ');
}

test.runIf(existsSync('/sys/kernel/mm/transparent_hugepage'))('a large sample asks for huge pages', async () => {
  const options = { seed: 1, streams: 1024 };
  const values = await (await openRng(options)).sample(bits(), 2 ** 21);
  expect(await flagsUnder(values)).toContain('hg');
  expect(values[0]).toBe(createCpuRng(options).sample(bits(), 1)[0]);
});
