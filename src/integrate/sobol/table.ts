// The data behind `rng_sobol_table`. shaders/distributions/sobol.wgsl reads it, and describes its layout.
import { entropyOf } from '../../generators/seed.js';

const HEADER_WORDS = 4;
const AXIS_WORDS = 1024;

/** Two words for each axis of one replicate. Those of an axis do not depend on how many axes or replicates there are. */
export function sobolKeys(seed: string, replicate: number, dimension: number): Uint32Array {
  // The prefix keeps them apart from the streams of the same seed.
  return Uint32Array.from({ length: 2 * dimension }, entropyOf(`sobol:${replicate}:${seed}`));
}

/** `directions` are from `loadDirections`, and `keys` has those of each replicate. Without any, the points are plain. */
export function sobolTable(directions: Uint32Array, keys: readonly Uint32Array[] = []): Uint32Array<ArrayBuffer> {
  const dimension = directions.length / 32;
  const firstKey = HEADER_WORDS + AXIS_WORDS * dimension;
  const table = new Uint32Array(firstKey + 2 * dimension * keys.length);
  table.set([dimension, keys.length]);
  directions.forEach((direction, i) => {
    const [start, bit] = [HEADER_WORDS + 256 * (i >> 3), 1 << (i & 7)];
    // A bit of a point's number sets two bits of its Gray code.
    const change = i % 32 === 0 ? direction : direction ^ directions[i - 1];
    for (let lower = 0; lower < bit; lower++) table[start + bit + lower] = table[start + lower] ^ change;
  });
  keys.forEach((own, replicate) => table.set(own, firstKey + 2 * dimension * replicate));
  return table;
}
