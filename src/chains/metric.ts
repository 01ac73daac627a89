// The lower triangular matrix that gives the steps of all chains the target's shape, and how it is learnt.
//
// It is learnt from the moves of chains, which a gap between modes does not inflate as it would their spread. Only the
// direction of each move counts (Tyler 1987), so that heavy tails and chains that are still on their way do not take over.
import { medianOf } from '../analysis/quantiles.js';

/** The weight of the widths so far, in moves. */
const INERTIA = 8;
/** A change of which less than this share is more than noise is not made. */
const MIN_SIGNAL = 0.1;

/** Where an entry of a lower triangle lies, if it is stored by rows. */
export const entryAt = (row: number, column: number): number => (row * (row + 1)) / 2 + column;

/** The share of the mean of two independent estimates that is signal. Shrinking it to that gives the least error. */
function signalOf(first: ArrayLike<number>, second: ArrayLike<number>): number {
  let [common, total] = [0, 0];
  for (let i = 0; i < first.length; i++) {
    common += first[i] * second[i];
    total += (first[i] + second[i]) ** 2 / 4;
  }
  return common > MIN_SIGNAL * total ? common / total : 0;
}

export class Metric {
  readonly dimensions: number;
  /** By rows, and filled up to whole vectors. Times its transpose, it is the covariance of a proposal. */
  readonly matrix: Float32Array;

  /** `steps` is the first standard deviation along each axis. */
  constructor(steps: readonly number[]) {
    this.dimensions = steps.length;
    this.matrix = new Float32Array(4 * Math.ceil(entryAt(steps.length, 0) / 4));
    steps.forEach((step, i) => (this.matrix[entryAt(i, i)] = step));
  }

  /** The standard deviation of a proposal along each axis. */
  get steps(): number[] {
    return Array.from({ length: this.dimensions }, (_, i) =>
      Math.hypot(...this.matrix.subarray(entryAt(i, 0), entryAt(i + 1, 0))),
    );
  }

  /** The logarithm of the volume of a proposal. */
  get logVolume(): number {
    let sum = 0;
    for (let i = 0; i < this.dimensions; i++) sum += Math.log(this.matrix[entryAt(i, i)]);
    return sum;
  }

  /** Puts a vector into the units of the matrix, in place, and returns its squared length there. */
  whiten(vector: Float64Array): number {
    const { dimensions, matrix } = this;
    let squares = 0;
    for (let i = 0, at = 0; i < dimensions; i++) {
      let rest = vector[i];
      for (let j = 0; j < i; j++) rest -= matrix[at++] * vector[j];
      vector[i] = rest / matrix[at++];
      squares += vector[i] * vector[i];
    }
    return squares;
  }

  scale(factor: number): void {
    this.matrix.set(this.matrix.map((entry) => entry * factor));
    this.#keepInvertible();
  }

  #keepInvertible(): void {
    for (let i = 0; i < this.dimensions; i++) this.matrix[entryAt(i, i)] = Math.max(this.matrix[entryAt(i, i)], 1e-30);
  }

  /** For the even and for the odd moves: the variances and correlations of their directions, in units of the matrix. */
  #halves(moves: Float32Array): { logs: Float64Array; correlations: Float64Array; count: number }[] {
    const { dimensions } = this;
    const z = new Float64Array(dimensions);
    return [0, 1].map((half) => {
      const sums = new Float64Array(entryAt(dimensions, 0));
      let count = 0;
      for (let start = half * dimensions; start < moves.length; start += 2 * dimensions) {
        for (let i = 0; i < dimensions; i++) z[i] = moves[start + i];
        const weight = dimensions / this.whiten(z);
        if (!(weight > 0 && weight < Infinity)) continue;
        count++;
        for (let i = 0, at = 0; i < dimensions; i++) {
          const weighted = weight * z[i];
          for (let j = 0; j <= i; j++) sums[at++] += weighted * z[j];
        }
      }
      const variances = z.map((_, i) => sums[entryAt(i, i)] + INERTIA / 2);
      for (let i = 0, at = 0; i < dimensions; i++)
        for (let j = 0; j <= i; j++, at++) sums[at] = i === j ? 0 : sums[at] / Math.sqrt(variances[i] * variances[j]);
      return { logs: variances.map((sum) => Math.log(sum / (count + INERTIA / 2))), correlations: sums, count };
    });
  }

  /** Multiplies the matrix by the Cholesky factor of `scatter`. */
  #stretch(scatter: Float64Array): void {
    const { dimensions, matrix } = this;
    for (let i = 0; i < dimensions; i++) {
      for (let j = 0, row = entryAt(i, 0); j <= i; j++) {
        let rest = scatter[row + j];
        for (let k = 0, other = entryAt(j, 0); k < j; k++) rest -= scatter[row + k] * scatter[other + k];
        scatter[row + j] = i === j ? Math.sqrt(rest) : rest / scatter[entryAt(j, j)];
      }
    }
    for (let i = 0; i < dimensions; i++) {
      for (let j = 0, row = entryAt(i, 0); j <= i; j++) {
        let sum = 0;
        for (let k = j; k <= i; k++) sum += matrix[row + k] * scatter[entryAt(k, j)];
        matrix[row + j] = sum;
      }
    }
    this.#keepInvertible();
  }

  /**
   * Fits the shape to `moves`, which lie one after another; those that are 0 do not count. The even and the odd ones must
   * be independent, since only what both show is learnt. So few moves do no harm, and independent axes stay apart.
   */
  learn(moves: Float32Array): void {
    const { dimensions } = this;
    // With many axes the moves are alike in length, so their weights change little from round to round.
    for (let round = 0; round < (dimensions > 32 ? 2 : 8); round++) {
      const [even, odd] = this.#halves(moves);
      const count = even.count + odd.count;
      const [ofWidths, ofCorrelations] = [signalOf(even.logs, odd.logs), signalOf(even.correlations, odd.correlations)];
      if (ofWidths + ofCorrelations === 0) return;
      const widths = even.logs.map((log, i) => Math.exp((ofWidths * (log + odd.logs[i])) / 4));
      const kept = Math.min(ofCorrelations, count / (count + dimensions));
      const scatter = even.correlations.map((correlation, at) => (kept * (correlation + odd.correlations[at])) / 2);
      for (let i = 0, at = 0; i < dimensions; i++)
        for (let j = 0; j <= i; j++, at++) scatter[at] = (i === j ? 1 : scatter[at]) * widths[i] * widths[j];
      this.#stretch(scatter);
    }
  }

  /** The typical size of some of `moves` along one axis, in units of the matrix. */
  sizeOf(moves: Float32Array): number {
    const { dimensions } = this;
    const count = Math.min(256, moves.length / dimensions);
    const squares = Array.from({ length: count }, (_, i) =>
      this.whiten(
        Float64Array.from(moves.subarray(moves.length - (i + 1) * dimensions, moves.length - i * dimensions)),
      ),
    );
    // The median of a chi-square lies about 0.6 below its mean.
    return Math.sqrt(medianOf(squares) / (dimensions - 0.6));
  }
}
