// The map of VEGAS along one axis: bins that each get as many points, and whose edges move so that each holds an equal part
// of the square of the integrand (Lepage 1978, 2021).

export const BINS = 256;
/** A part of the histogram counts as at least this, so that no region loses all its points. */
const MIN_PART = 1e-30;
/** An inner edge stays within these, so that the bins at the ends keep a width. */
const INNER = { min: 2 ** -60, max: 1 - 2 ** -24 };

/** Lepage's damping. With more, the axes together overshoot, and the map swings from one peak to another. */
const ALPHA = 0.5;
/** The fewest groups of bins, and the fewest points in one. */
const GROUPS = { coarsest: 16, minPoints: 64 };

/** Few points carry the histogram while the map is poor, so it is read coarsely at first. `stage` runs from 0 to 1. */
export function groupsFor(points: number, stage: number): number {
  const finest = Math.log2(Math.min(BINS, points / GROUPS.minPoints));
  const coarsest = Math.min(finest, Math.log2(GROUPS.coarsest));
  return 2 ** Math.round(coarsest + (finest - coarsest) * Math.min(1, 1.5 * stage));
}

export const evenEdges = (): Float32Array => Float32Array.from({ length: BINS + 1 }, (_, i) => i / BINS);

/** The Jacobian of the map in a bin. */
export const slopeOf = (edges: Float32Array, bin: number): number => BINS * (edges[bin + 1] - edges[bin]);

/** The inverse of the map, in bins. */
export function placeAt(edges: Float32Array, fraction: number): number {
  let bin = 0;
  for (let step = BINS / 2; step >= 1; step /= 2) if (edges[bin + step] <= fraction) bin += step;
  return bin + Math.min(0.999, (fraction - edges[bin]) / (edges[bin + 1] - edges[bin]));
}

/**
 * The edges for the next iteration. `squares` is the histogram of the squared values. It is read in `groups` of bins.
 */
export function refinedEdges(edges: Float32Array, squares: Float64Array, groups: number): Float32Array {
  const size = BINS / groups;
  const sums = new Float64Array(groups);
  squares.forEach((square, bin) => (sums[Math.floor(bin / size)] += square));
  const total = sums.reduce((sum, value) => sum + value);
  if (!(total > 0)) return edges;
  // The logarithm compresses the range, so that a region is not given up because one lucky point outshines it.
  const wanted = sums.map((sum, i) => {
    const smoothed = ((sums[i - 1] ?? sum) + 6 * sum + (sums[i + 1] ?? sum)) / 8;
    const part = Math.max(MIN_PART, smoothed / total);
    return ((1 - part) / -Math.log(part)) ** ALPHA;
  });
  const each = (size * wanted.reduce((sum, value) => sum + value)) / BINS;
  const refined = edges.slice();
  for (let edge = 1, bin = 0, before = 0; edge < BINS; edge++) {
    const massOf = (): number => wanted[Math.floor(bin / size)];
    for (; bin < BINS - 1 && before + massOf() < edge * each; bin++) before += massOf();
    const place = edges[bin] + ((edges[bin + 1] - edges[bin]) * (edge * each - before)) / massOf();
    refined[edge] = Math.min(INNER.max, Math.max(INNER.min, place));
  }
  return refined;
}
