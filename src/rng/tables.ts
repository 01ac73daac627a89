import { storageBuffer, writeBuffer } from '../gpu/buffers.js';
import type { Resource } from '../gpu/dispatch.js';

/** Smaller data goes with each dispatch. It is above the size of any uniform block. */
const LEAST_BYTES = 2 ** 16 + 1;
const KEPT = 4;

/** Keeps the large tables of the latest distributions on the device, so that a call does not upload them again. */
export class Tables {
  readonly #device: GPUDevice;
  readonly #buffers = new Map<ArrayBufferView, GPUBuffer>();

  constructor(device: GPUDevice) {
    this.#device = device;
  }

  #resident(data: ArrayBufferView): Resource {
    if (data.byteLength < LEAST_BYTES) return data;
    let buffer = this.#buffers.get(data);
    if (!buffer)
      writeBuffer(
        this.#device,
        (buffer = storageBuffer(this.#device, "a distribution's table", data.byteLength)),
        0,
        data,
      );
    this.#buffers.delete(data);
    this.#buffers.set(data, buffer);
    // The oldest is left to the garbage collector, since an encoder that has not been submitted may still use it.
    if (this.#buffers.size > KEPT) this.#buffers.delete(this.#buffers.keys().next().value as ArrayBufferView);
    return { buffer, size: data.byteLength };
  }

  /** `resources`, which must never change, with buffers in place of the large ones. */
  bind(resources: Record<string, ArrayBufferView> = {}): Record<string, Resource> {
    return Object.fromEntries(Object.entries(resources).map(([name, data]) => [name, this.#resident(data)]));
  }

  dispose(): void {
    for (const buffer of this.#buffers.values()) buffer.destroy();
  }
}
