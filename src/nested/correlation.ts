// How much clones remember of their parents. The error bars of nested sampling hold only if that is little.
import { BirthField, type PoolShape, type RoundRecord } from './pool.js';

/** The number of walks that a moving average spans. The larger bound makes it good to about 0.03. */
const SPAN = { min: 512, max: 2048 };
/** The sum over all ancestors is noisier than one, so it spans more walks. */
const LINEAGE_SPAN = 8192;

export class CloneCorrelation {
  readonly #shape: PoolShape;
  /** Moving averages of the parents' `ancestorRanks`, of the two correlations in rank, and of that of each watched field. */
  readonly averages: Float64Array;

  constructor(shape: PoolShape, averages: Float64Array = new Float64Array(3 + shape.watched)) {
    this.#shape = shape;
    this.averages = averages;
  }

  #note(index: number, value: number, weight: number): void {
    this.averages[index] += Math.min(1, weight) * (value - this.averages[index]);
  }

  /**
   * The correlation of a clone's rank with its parent's, and the sum of those with all its ancestors'. A slow variable, such
   * as the structure of a solid, leaves little trace in one generation, but the same in many.
   */
  #addRanks(rows: Float32Array, span: number): void {
    const { pool, removals: count, rowLength } = this.#shape;
    const [usual] = this.averages;
    let [ancestorSum, ownRanks, withParent, withAll] = [0, 0, 0, 0];
    for (let at = 0; at < rows.length; at += rowLength) {
      const parent = rows[at + BirthField.parent];
      const own = (rows[at + BirthField.above] + 0.5) / (pool - count + 1) - 0.5;
      const ancestorRanks = rows[at + BirthField.ancestors];
      ancestorSum += ancestorRanks - usual;
      ownRanks += own;
      withParent += parent * own;
      withAll += (ancestorRanks - usual) * own;
    }
    // All ranks of a round are among the same survivors, whose own scatter would shift them together.
    const covariance = count > 1 ? (withAll - (ancestorSum * ownRanks) / count) / (count - 1) : withAll;
    this.#note(0, usual + ancestorSum / count, count / pool);
    this.#note(1, (12 * withParent) / count, count / span);
    this.#note(2, 12 * covariance, count / LINEAGE_SPAN);
  }

  /** Gives the greatest correlation. That of a field is 1 less its mean square change over twice its variance. */
  add({ rows, changes, live }: RoundRecord): number {
    const { pool, watched } = this.#shape;
    const span = Math.min(SPAN.max, Math.max(SPAN.min, 2 * pool));
    this.#addRanks(rows, span);
    const stride = 4 * Math.ceil(watched / 4);
    const [walks, points] = [changes.length / stride, live.length / stride];
    for (let field = 0; field < watched; field++) {
      let [moved, sum, squares] = [0, 0, 0];
      for (let at = field; at < changes.length; at += stride) moved += changes[at] * changes[at];
      for (let at = field; at < live.length; at += stride) {
        const offset = live[at] - live[field];
        sum += offset;
        squares += offset * offset;
      }
      const variance = (squares - (sum * sum) / points) / (points - 1);
      this.#note(3 + field, variance > 0 ? Math.max(-1, 1 - moved / walks / (2 * variance)) : 0, walks / span);
    }
    return Math.min(1, Math.max(...this.averages.subarray(1)));
  }
}
