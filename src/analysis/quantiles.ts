// Quantiles of correlated draws, with errors from the share of draws below each (Vehtari and others 2021, §4.4).

/** The draws are cut into this many blocks, whose scatter gives an error to within 13%. */
const BLOCKS = 32;

/** The value below which the share `p` of some rising values lies, interpolated as NumPy does by default. */
export function quantileOfSorted(rising: ArrayLike<number>, p: number): number {
  const rank = Math.max(0, Math.min(1, p)) * (rising.length - 1);
  const [below, above] = [rising[Math.floor(rank)], rising[Math.ceil(rank)]];
  return below + (rank - Math.floor(rank)) * (above - below);
}

export const medianOf = (values: ArrayLike<number>): number => quantileOfSorted(Float64Array.from(values).sort(), 0.5);

/** `draws` holds one chain after another, so that its blocks are nearly independent. */
export function quantilesOf(draws: Float64Array, probabilities: readonly number[]): { value: number; error: number }[] {
  const rising = draws.toSorted();
  const blocks = Math.min(BLOCKS, draws.length);
  return probabilities.map((p) => {
    const value = quantileOfSorted(rising, p);
    const counts = new Float64Array(blocks);
    for (let block = 0, i = 0; block < blocks; block++) {
      const [first, end] = [i, Math.floor(((block + 1) * draws.length) / blocks)];
      let count = 0;
      for (; i < end; i++) if (draws[i] <= value) count++;
      counts[block] = count / (end - first);
    }
    const share = counts.reduce((sum, count) => sum + count, 0) / blocks;
    const squares = counts.reduce((sum, count) => sum + (count - share) ** 2, 0);
    // Two standard errors of the share span enough draws to give a smooth slope.
    const reach = 2 * Math.sqrt(squares / blocks / Math.max(1, blocks - 1));
    return { value, error: (quantileOfSorted(rising, p + reach) - quantileOfSorted(rising, p - reach)) / 4 };
  });
}
