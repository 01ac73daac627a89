import { expect, test } from 'vitest';
import { openDevice } from '../../src/node/index.ts';
import { montegpu, montegpuJson, root, run } from '../support/cli.js';
import { failure } from '../support/errors.js';

/** Hides the system's OpenGL and Vulkan drivers. */
const NO_DRIVERS = { __EGL_VENDOR_LIBRARY_FILENAMES: '/none', VK_ICD_FILENAMES: '/none', MONTEGPU_DEVICE: '' };

test('a script survives garbage collection in mid-run, and exits by itself', async () => {
  const script = `
    import { bits, createRng } from 'montegpu';
    import { openDevice } from 'montegpu/node';
    const rng = await createRng(await openDevice(), { classicSeed: 0, streams: 1 });
    for (let i = 0; i < 3; i++) { gc(); await new Promise((resolve) => setTimeout(resolve, 10)); }
    console.log((await rng.sample(bits(), 3e6, { onProgress: () => gc() }))[0]);`;
  const result = await run(process.execPath, ['--expose-gc', '--input-type=module', '--eval', script], {
    cwd: root,
    timeout: 60_000,
  });
  expect(result).toMatchObject({ status: 0, stdout: `${0x6627e8d5}\n`, stderr: '' });
});

test('with no driver, the SwiftShader from npm is used', async () => {
  const report = await montegpuJson('selftest --generator ggl', { env: NO_DRIVERS });
  expect(report).toMatchObject({ passed: true, device: { name: 'swiftshader', software: true } });
});

test('with no adapter, the message says what to install', async () => {
  const result = await montegpu('selftest --device llvmpipe', { env: NO_DRIVERS });
  expect(result).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no WebGPU adapter[^]*apt-get install libegl1/),
  });
});

test('an unknown kind is refused', async () => {
  await expect(openDevice({ kind: 'cuda' })).rejects.toThrow(
    failure('bad-input', /auto, hardware, llvmpipe, swiftshader/),
  );
});
