import jStat from 'jstat';
import { sum } from '../../shared/numbers.js';
import type { Bins } from './laws.js';

/** χ² is not to be trusted in bins that expect fewer. */
const LEAST_EXPECTED = 10;

export class Histogram {
  total = 0;
  readonly #bins: Bins;
  readonly #counts: Float64Array;

  constructor(bins: Bins) {
    this.#bins = bins;
    this.#counts = new Float64Array(bins.chances.length);
  }

  add(values: ArrayLike<number>): void {
    const { low, width } = this.#bins;
    const counts = this.#counts;
    for (let i = 0; i < values.length; i++) {
      const at = (values[i] - low) / width;
      // The last bin is closed: rounding to f32 puts some of a beta law at exactly 1.
      if (at >= 0 && at <= counts.length) counts[Math.min(Math.floor(at), counts.length - 1)]++;
    }
    this.total += values.length;
  }

  /** `residual` is in standard deviations. */
  bars(): { from: number; to: number; density: number; residual: number | undefined }[] {
    const { low, width, chances } = this.#bins;
    return chances.map((chance, i) => {
      const [count, expected] = [this.#counts[i], chance * this.total];
      return {
        from: low + i * width,
        to: low + (i + 1) * width,
        density: count / (this.total * width),
        residual: expected < LEAST_EXPECTED ? undefined : (count - expected) / Math.sqrt(expected * (1 - chance)),
      };
    });
  }

  /** Pearson's test. Sparse bins and all that lies outside make one more, which joins the last if it too is sparse. */
  fit(): { chiSquare: number; freedom: number; p: number } {
    const cells = this.#bins.chances
      .map((chance, i) => [this.#counts[i], chance * this.total])
      .filter(([, expected]) => expected >= LEAST_EXPECTED);
    const rest = [0, 1].map((column) => this.total - sum(cells.map((cell) => cell[column])));
    const last = rest[1] < LEAST_EXPECTED ? (cells.pop() ?? [0, 0]) : [0, 0];
    cells.push([rest[0] + last[0], rest[1] + last[1]]);
    const chiSquare = sum(cells.map(([count, expected]) => (count - expected) ** 2 / expected));
    const freedom = cells.length - 1;
    return { chiSquare, freedom, p: 1 - jStat.chisquare.cdf(chiSquare, freedom) };
  }
}
