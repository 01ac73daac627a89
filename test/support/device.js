import { afterEach, expect } from 'vitest';
import { createRng, readBuffer } from '../../src/index.ts';
import { openDevice } from '../../src/node/index.ts';

/** The best device here, or the kind in MONTEGPU_DEVICE. With none, every test file that imports this fails. */
export const device = await openDevice();

let second;

/** SwiftShader, for comparisons between devices. */
export const swiftShader = () => (second ??= openDevice({ kind: 'swiftshader' }));

let owned = [];
afterEach(() => {
  for (const thing of owned) (thing.dispose ?? thing.destroy).call(thing);
  owned = [];
});

/** Disposes of something when the test ends. */
export function own(thing) {
  owned.push(thing);
  return thing;
}

export const openRng = async (options, on = device) => own(await createRng(on, options));

export function newBuffer(size, on = device) {
  return own(
    on.createBuffer({ size, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST }),
  );
}

export const readWords = async (buffer, range, on = device) => new Uint32Array(await readBuffer(on, buffer, range));

/** Like `toEqual` for long arrays, but quick, and it names the first difference. */
export function expectSame(found, expected) {
  expect(found.length).toBe(expected.length);
  let at = 0;
  while (at < found.length && Object.is(found[at], expected[at])) at++;
  expect({ at, value: found[at] }).toEqual({ at, value: expected[at] });
}
