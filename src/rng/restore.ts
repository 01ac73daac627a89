import { checkOptions } from '../base/checks.js';
import type { RandomGenerator } from '../generators/generator.js';
import { parseGenerator } from '../generators/registry.js';
import { Rng } from './rng.js';
import { loadStreams } from './snapshot.js';

/** Options of the calls that open a snapshot. */
export interface RestoreOptions {
  /** Needed only if the generator is not a built-in one. */
  generator?: RandomGenerator;
}

/** Continues from `rng.snapshot()`, bit for bit, on any device. */
export async function restoreRng(
  device: GPUDevice,
  snapshot: Uint8Array | ArrayBuffer,
  options: RestoreOptions = {},
): Promise<Rng> {
  checkOptions('restoreRng', options, ['generator']);
  return new Rng(await loadStreams(device, snapshot, (name) => options.generator ?? parseGenerator(name)));
}
