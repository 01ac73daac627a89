// The dispatches of shaders/integrate/sobol/fill.wgsl.
import shader from '../../../shaders/integrate/sobol/fill.wgsl';
import storeVectors from '../../../shaders/integrate/sobol/store-vectors.wgsl';
import storeWords from '../../../shaders/integrate/sobol/store-words.wgsl';
import { ALIGNMENT } from '../../gpu/buffers.js';
import { type Dispatch, spread } from '../../gpu/dispatch.js';
import { compile } from '../../gpu/kernel.js';
import { constants, using } from '../../gpu/link.js';

/** A row has at least this many words, which fill a GPU's cache line. */
const ROW_WORDS = 32;
const TILE_ROWS = 512;
/** A dispatch writes at most this many words, half of what every device can bind. */
export const SOBOL_FILL_WORDS = 2 ** 24;

export interface SobolFill {
  dimension: number;
  scramble: boolean;
  table: GPUBuffer;
  replicate: number;
  first: number;
  count: number;
  buffer: GPUBuffer;
  /** In bytes. */
  offset: number;
}

export function sobolFillDispatch(device: GPUDevice, fill: SobolFill): Dispatch {
  const { dimension, scramble, table, replicate, first, count, buffer, offset } = fill;
  // A row is a whole number of vectors.
  const rowBits = Math.max(dimension % 4 === 0 ? 0 : 2, Math.ceil(Math.log2(ROW_WORDS / dimension)));
  const tilePoints = TILE_ROWS << rowBits;
  const [skipped, spare] = [first % tilePoints, offset % ALIGNMENT];
  const words = count * dimension;
  const store = [skipped * dimension, words, spare / 4].every((each) => each % 4 === 0) ? storeVectors : storeWords;
  return {
    kernel: compile(device, using(shader, store, constants({ SOBOL_SCRAMBLED: scramble }))),
    workgroups: spread(Math.ceil((skipped + count) / tilePoints) * ((dimension << rowBits) / 4)),
    loops: TILE_ROWS,
    resources: {
      fill: Uint32Array.of(first - skipped, replicate, rowBits, skipped * dimension, words, spare / 4),
      rng_sobol_table: table,
      output: { buffer, offset: offset - spare, size: spare + 4 * words },
    },
  };
}
