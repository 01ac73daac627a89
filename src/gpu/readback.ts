// Copies buffers to the host, with proof that all earlier work ran.
import { allocateBytes } from '../base/container.js';
import { PART_BYTES, type Range, Usage } from './buffers.js';
import { abandon, guarded, lostError } from './guard.js';
import { receiptsOf } from './receipts.js';

/** Readback buffers are reused, since touching fresh memory costs more than the copy. At most these are kept. */
const SPARE_BUFFERS = 3;
const SPARE_BYTES = 2 ** 24;
const spares = new WeakMap<GPUDevice, GPUBuffer[]>();

/** For a device whose host has a way: prepares a fresh array that readbacks are about to fill. */
export const preparers = new WeakMap<GPUDevice, (array: ArrayBufferView) => void>();

function takeStaging(device: GPUDevice, bytes: number): GPUBuffer {
  const spare = spares.get(device) ?? [];
  const index = spare.findIndex(({ size }) => size >= bytes && size <= 4 * bytes + 4096);
  if (index >= 0) return spare.splice(index, 1)[0];
  return device.createBuffer({ label: 'readback', size: Math.max(bytes, 256), usage: Usage.MAP_READ | Usage.COPY_DST });
}

function returnStaging(device: GPUDevice, buffer: GPUBuffer): void {
  if (buffer.size > SPARE_BYTES) return buffer.destroy();
  buffer.unmap();
  const spare = [buffer, ...(spares.get(device) ?? [])];
  spares.set(device, spare);
  if (spare.length > SPARE_BUFFERS) spare.pop()?.destroy();
}

/** A range that may be too large for one staging buffer. The copies of all its parts are queued at once. */
async function readInParts(device: GPUDevice, { buffer, offset, size }: Required<Range>): Promise<Uint8Array> {
  const bytes = allocateBytes(size, buffer.label);
  const reads = [];
  for (let at = 0; at < size; at += PART_BYTES) {
    const part = { buffer, offset: offset + at, size: Math.min(PART_BYTES, size - at) };
    reads.push(readRanges(device, [part], ([found]) => bytes.set(found, at)));
  }
  await Promise.all(reads);
  return bytes;
}

/**
 * Copies ranges to the host, after all work submitted so far, in one round trip. The copy is queued before this returns
 * its promise, so later work may overwrite the ranges. `use` sees the bytes, which are valid only until it returns.
 */
export async function readRanges<T>(device: GPUDevice, ranges: Range[], use: (parts: Uint8Array[]) => T): Promise<T> {
  let total = 8;
  const parts = ranges.map(({ buffer, offset = 0, size = buffer.size - offset }) => {
    const start = total;
    total += size;
    return { buffer, offset, start, size };
  });
  if (total > 2 * PART_BYTES) return use(await Promise.all(parts.map((part) => readInParts(device, part))));
  const [staging, allRan] = await guarded(device, () => {
    const receipts = receiptsOf(device);
    const allRan = receipts.expect();
    const target = takeStaging(device, total);
    const encoder = device.createCommandEncoder();
    for (const { buffer, offset, start, size } of parts)
      encoder.copyBufferToBuffer(buffer, offset, target, start, size);
    encoder.copyBufferToBuffer(receipts.buffer, 0, target, 0, 8);
    device.queue.submit([encoder.finish()]);
    return [target, allRan] as const;
  });
  // The buffer is valid and ours alone, so only the loss of the device can make mapping fail.
  await staging.mapAsync(Usage.MAP_READ, 0, total).catch((cause: unknown) => {
    throw lostError(device, cause);
  });
  if (staging.mapState !== 'mapped') throw lostError(device);
  try {
    const bytes = staging.getMappedRange(0, total);
    if (!allRan(new Uint8Array(bytes))) throw abandon(device, 'it did not run all the work that it was given');
    return use(parts.map(({ start, size }) => new Uint8Array(bytes, start, size)));
  } finally {
    returnStaging(device, staging);
  }
}

/**
 * Copies a buffer, or `size` bytes of it from `offset`, to the host once all work submitted so far is done.
 * The buffer needs `COPY_SRC` usage.
 */
export function readBuffer(
  device: GPUDevice,
  buffer: GPUBuffer,
  range: { offset?: number; size?: number } = {},
): Promise<ArrayBuffer> {
  return readRanges(device, [{ buffer, ...range }], ([bytes]) => bytes.slice().buffer);
}
