// The known answers, and an Ising trajectory, on every WGSL compiler and device that can be had without a GPU.
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { launchBrowser, watchedPage } from '../support/browser.js';
import { root, run } from '../support/cli.js';
import { dist, inDeno } from '../support/deno.js';
import { serve } from '../support/server.js';

/** A script that examines the device that the expression `device` gives, with the package at the URL `base`. */
const examination = (base, device = '(await navigator.gpu.requestAdapter()).requestDevice()') => `(async () => {
  const device = await ${device};
  const { selfTest } = await import('${base}index.js');
  const { ising, simulate } = await import('${base}lattice/index.js');
  const { checks } = await selfTest(device);
  const { points } = await simulate(device, { model: ising(), size: [64, 16], beta: 0.44, sweeps: 50, seed: 1 });
  return { checks: checks.length, failed: checks.filter(({ passed }) => !passed), energy: points[0].energy.mean };
})()`;

async function inNode(kind) {
  const device = `(await import('${dist}node/index.js')).openDevice({ kind: '${kind}' })`;
  const script = `console.log(JSON.stringify(await ${examination(dist, device)}))`;
  const { stdout, stderr, status } = await run(process.execPath, ['--input-type=module', '--eval', script]);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

const llvmpipe = await inNode('llvmpipe');

test('llvmpipe', () => {
  expect(llvmpipe.failed).toEqual([]);
  expect(llvmpipe.checks).toBeGreaterThan(25);
});

test('SwiftShader', async () => {
  expect(await inNode('swiftshader')).toEqual(llvmpipe);
});

test('Deno', async () => {
  expect(await inDeno('index.js', `return ${examination(dist)};`)).toEqual(llvmpipe);
});

test('Chromium', async () => {
  const [server, browser] = [await serve(join(root, 'dist')), await launchBrowser()];
  onTestFinished(() => (server.close(), browser.close()));
  const { page, errors } = await watchedPage(browser);
  await page.goto(`${server.url}blank`);
  expect(await page.evaluate(examination(server.url))).toEqual(llvmpipe);
  expect(errors).toEqual([]);
});
