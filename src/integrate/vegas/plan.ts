// How long the warm-up of VEGAS is, and how it is cut into iterations.
import warmupShader from '../../../shaders/integrate/vegas/warmup.wgsl';
import { checkInteger } from '../../base/checks.js';
import { integerOption, type Values } from '../../base/options.js';
import { CELL_BITS } from './cells.js';

/** The points of one iteration. Each leaves a record on the device, and in 64 dimensions the most fill 66 MiB. */
const POINTS = { min: 256, max: 2 ** 19 };
const ITERATIONS = { usual: 16, max: 100 };
/** A cell needs two points to have a variance. */
const MIN_CELL_POINTS = 3;

export const WARMUP_TABLE = {
  warmup: integerOption('for vegas: the evaluations that adapt the grid', 0, ITERATIONS.max * POINTS.max).optional(
    'a quarter of count, up to 2^22, or 2^20 with a target',
  ),
  iterations: integerOption('for vegas: how many times it adapts', 0, ITERATIONS.max).optional(
    '16, or more in over 16 dimensions',
  ),
};

/** A point of the warm-up takes one more word, for the halves within its cell. */
export const WARMUP_KERNEL = { module: warmupShader, words: (dimensions: number): number => dimensions + 1 };

export function warmupSizes(
  given: Values<typeof WARMUP_TABLE>,
  count: number,
  hasTarget: boolean,
  dimensions: number,
): { warmup: number; iterations: number; points: number; cellBits: number } {
  const usual = Math.min(Math.floor(count / 4), hasTarget ? 2 ** 20 : 2 ** 22);
  const warmup = checkInteger(`warmup, for a count of ${count},`, given.warmup ?? usual, 0, count - 64);
  const most = Math.min(ITERATIONS.max, Math.floor(warmup / POINTS.min));
  // A peak in more dimensions takes more iterations to find. Powers of two leave a count that strata can share evenly.
  const wanted = Math.max(ITERATIONS.usual, 2 ** Math.ceil(Math.log2(dimensions)));
  const { iterations = Math.min(most, Math.max(wanted, Math.ceil(warmup / POINTS.max))) } = given;
  checkInteger(`iterations, for a warmup of ${warmup} and ${POINTS.min} points in each,`, iterations, 0, most);
  const share = iterations > 0 ? Math.min(POINTS.max, warmup / iterations) : 0;
  const cellBits = Math.max(CELL_BITS.min, Math.min(CELL_BITS.max, Math.floor(Math.log2(share / MIN_CELL_POINTS))));
  return { warmup, iterations, points: Math.floor(share / 2 ** cellBits) * 2 ** cellBits, cellBits };
}
