import type { WorkOptions } from '../base/work.js';

/** How long a piece of work should take: long enough to hide a round trip, short enough to stay responsive. */
const PIECE_MILLISECONDS = 100;

export interface Pacing extends WorkOptions {
  /** The size of the first piece. Later ones grow or shrink to take about a tenth of a second. */
  first: number;
  most: number;
  /** Pieces are multiples of this, except the last. */
  unit?: number;
}

/**
 * Does `total` units of work in pieces, reporting progress and heeding the signal between them.
 * `piece` must wait for the device, and its results must not depend on how the work is cut.
 */
export async function pace(
  total: number,
  { first, most, unit = 1, signal, onProgress }: Pacing,
  piece: (done: number, count: number) => Promise<void>,
): Promise<void> {
  signal?.throwIfAborted();
  for (let done = 0, size = first; done < total;) {
    const count = Math.min(total - done, Math.max(1, Math.floor(Math.min(size, most) / unit)) * unit);
    const start = performance.now();
    await piece(done, count);
    size = count * Math.min(8, PIECE_MILLISECONDS / (performance.now() - start));
    done += count;
    onProgress?.({ done, total });
    if (done < total) signal?.throwIfAborted();
  }
}
