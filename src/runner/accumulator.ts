// Keeps what the error analysis needs of a run, in memory that does not grow with its length or its number of replicas.
//
// Replicas are added up in bundles, which have the autocorrelation of one replica, and measurements in bins. A function of
// means gets its error from the series of its linear approximation (Wolff 2004).
import addBins from '../../shaders/runner/sums/add-bins.wgsl';
import addProducts from '../../shaders/runner/sums/add-products.wgsl';
import addReplicas from '../../shaders/runner/sums/add-replicas.wgsl';
import { analyzeRuns } from '../analysis/analyze-series.js';
import { type Assessment, varianceOf } from '../analysis/series.js';
import { Excerpt } from './excerpt.js';
import { restoreBlocks, type Shape, type Sums, type SumStage } from './records.js';

/** The bins of all the bundles of a point: as many as `DOUBLES` over all points allow, within these bounds. */
const BINS = { min: 2 ** 12, max: 2 ** 15 };
const DOUBLES = 2 ** 22;
/** The scatter of this many bundles gives an error to within 9%. */
const MIN_BUNDLES = 64;

export class Accumulator implements Sums {
  readonly arrays: Record<string, Float64Array>;
  readonly scratch: Record<string, number>;
  readonly #excerpt: Excerpt;
  readonly #points: number;
  readonly #replicas: number;
  readonly #columns: number;
  readonly #measurements: number;
  readonly #bundles: number;
  /** Measurements in a bin. Those beyond the last whole bin go to one more, which counts only for the means. */
  readonly #width: number;
  readonly #bins: number;
  /** Each point's first measurement, which is taken from all, so that squares keep their digits. */
  readonly #origins: Float64Array;
  readonly #firstRow: Excerpt;
  /** The sums of the measurements, by point, bundle, bin and column. */
  readonly #sums: Float64Array;
  /** By point, bundle and pair of columns: the products of the bundle's sums in one measurement, which binning loses. */
  readonly #products: Float64Array;
  /** Every value, for the option `series`, by kept column, chain and measurement. */
  readonly #kept: Float64Array;
  /** Room for the sums of one bundle in one measurement. */
  readonly #bundleSums: Float64Array;

  /** Every value of the first `keptColumns` columns is kept too. */
  constructor(shape: Shape, measurements: number, keptColumns: number) {
    const { points, replicas, columns, together = 1 } = shape;
    this.#points = points;
    this.#replicas = replicas;
    this.#columns = columns.length;
    this.#measurements = measurements;
    const room = Math.max(BINS.min, Math.min(BINS.max, Math.floor(DOUBLES / (points * columns.length))));
    this.#bundles = Math.min(replicas, Math.max(MIN_BUNDLES, Math.floor(room / measurements)));
    // Errors take the bundles to be independent, so none may end inside a run of replicas that are not.
    while (together > 1 && (replicas / together) % this.#bundles !== 0) this.#bundles--;
    this.#width = Math.ceil(measurements / Math.floor(room / this.#bundles));
    this.#bins = Math.floor(measurements / this.#width);
    this.#firstRow = new Excerpt(shape, measurements, [1, 1]);
    this.#origins = this.#firstRow.values;
    this.#excerpt = new Excerpt(shape, measurements);
    this.#sums = new Float64Array(points * this.#bundles * (this.#bins + 1) * columns.length);
    this.#products = new Float64Array(this.#width > 1 ? points * this.#bundles * this.#pairs : 0);
    this.#bundleSums = new Float64Array(columns.length);
    this.#kept = new Float64Array(keptColumns * points * replicas * measurements);
    this.arrays = {
      origins: this.#origins,
      sums: this.#sums,
      products: this.#products,
      kept: this.#kept,
      excerpt: this.#excerpt.values,
    };
    this.scratch = { bundle_sums: points * this.#bundles * columns.length };
  }

  get #pairs(): number {
    return (this.#columns * (this.#columns + 1)) / 2;
  }

  /** The first replica of a bundle. */
  #startOf(bundle: number): number {
    return Math.floor((bundle * this.#replicas) / this.#bundles);
  }

  #binAt(point: number, bundle: number, bin: number): number {
    return ((point * this.#bundles + bundle) * (this.#bins + 1) + bin) * this.#columns;
  }

  add(values: Float64Array, first: number): void {
    this.#firstRow.add(values, first);
    this.#excerpt.add(values, first);
    const [columns, chains] = [this.#columns, this.#points * this.#replicas];
    const keptColumns = this.#kept.length / (chains * this.#measurements);
    for (let start = 0, number = first; start < values.length; start += chains * columns, number++) {
      for (let point = 0; point < this.#points; point++)
        this.#addPoint(point, values, start, Math.floor(number / this.#width));
      for (let column = 0; column < keptColumns; column++) {
        for (let chain = 0; chain < chains; chain++) {
          const at = (column * chains + chain) * this.#measurements + number;
          this.#kept[at] = values[start + chain * columns + column];
        }
      }
    }
  }

  #addPoint(point: number, values: Float64Array, measurement: number, bin: number): void {
    const [columns, origins, sums, products] = [this.#columns, this.#origins, this.#sums, this.#products];
    const start = measurement + point * this.#replicas * columns;

    const bundleSums = this.#bundleSums;
    const pairs = this.#pairs;
    for (let bundle = 0, first = 0; bundle < this.#bundles; bundle++) {
      const end = this.#startOf(bundle + 1);
      const at = this.#binAt(point, bundle, bin);
      for (let column = 0; column < columns; column++) {
        const origin = origins[point * columns + column];
        let sum = 0;
        for (let replica = first; replica < end; replica++) sum += values[start + replica * columns + column] - origin;
        sums[at + column] += bundleSums[column] = sum;
      }
      if (this.#width > 1) {
        for (let i = 0, pair = (point * this.#bundles + bundle) * pairs; i < columns; i++)
          for (let j = 0; j <= i; j++) products[pair++] += bundleSums[i] * bundleSums[j];
      }
      first = end;
    }
  }

  stages(first: number, count: number): SumStage[] {
    const width = this.#width;
    const lanes = this.#points * this.#bundles * this.#columns;
    const [room, taken] = [width - (first % width), width].map((length) => Math.min(length, count));
    const work = [this.#bundles, this.#bins + 1, Math.floor(first / width), room, taken];
    return [
      this.#firstRow.stage(first, count, 'origins'),
      this.#excerpt.stage(first, count, 'excerpt'),
      { module: addReplicas, invocations: count * lanes, loops: Math.ceil(this.#replicas / this.#bundles), work },
      { module: addBins, invocations: lanes, loops: 3 * count, work },
      { module: addProducts, invocations: this.#products.length, loops: count + this.#columns, work },
    ];
  }

  /** The mean of each column less its origin, and the typical size of such differences in a bin. */
  #offsets(point: number): { offsets: Float64Array; scales: Float64Array } {
    const [columns, count] = [this.#columns, this.#replicas * this.#measurements];
    const [offsets, scales] = [new Float64Array(columns), new Float64Array(columns)];
    for (let at = this.#binAt(point, 0, 0), end = this.#binAt(point + 1, 0, 0); at < end; at += columns) {
      for (let column = 0; column < columns; column++) {
        offsets[column] += this.#sums[at + column];
        scales[column] += Math.abs(this.#sums[at + column]);
      }
    }
    return { offsets: offsets.map((sum) => sum / count), scales: scales.map((sum) => sum / count) };
  }

  /** The variance, in one replica and measurement, of the sum of the columns times `slopes`. */
  #unbinnedVariance(point: number, slopes: Float64Array, offset: number): number {
    let squares = 0;
    for (let bundle = 0, pair = point * this.#bundles * this.#pairs; bundle < this.#bundles; bundle++) {
      const size = this.#startOf(bundle + 1) - this.#startOf(bundle);
      for (let i = 0; i < this.#columns; i++)
        for (let j = 0; j <= i; j++)
          squares += ((i === j ? 1 : 2) * slopes[i] * slopes[j] * this.#products[pair++]) / size;
    }
    return (squares / this.#measurements - this.#replicas * offset ** 2) / this.#bundles;
  }

  /** The mean of each of a point's columns. */
  means(point: number): Float64Array {
    return this.#offsets(point).offsets.map((offset, column) => this.#origins[point * this.#columns + column] + offset);
  }

  /** A smooth function of the means of a point's columns, once all measurements are in. */
  estimate(point: number, f: (means: Float64Array) => number): Assessment {
    const [columns, width, bins] = [this.#columns, this.#width, this.#bins];
    const { offsets, scales } = this.#offsets(point);
    const means = offsets.map((offset, column) => this.#origins[point * columns + column] + offset);
    const slopes = means.map((mean, column) => {
      if (scales[column] === 0) return 0;
      const step = 1e-4 * scales[column] + 1e-7 * Math.abs(mean);
      const [above, below] = [mean + step, mean - step];
      return (f(means.with(column, above)) - f(means.with(column, below))) / (above - below);
    });
    const offset = slopes.reduce((sum, slope, column) => sum + slope * offsets[column], 0);

    const typicalSize = this.#replicas / this.#bundles;
    const runs = Array.from({ length: this.#bundles }, (_, bundle) => {
      const size = this.#startOf(bundle + 1) - this.#startOf(bundle);
      return new Float64Array(bins).map((_, bin) => {
        let sum = 0;
        for (let at = this.#binAt(point, bundle, bin), i = 0; i < columns; i++) sum += slopes[i] * this.#sums[at + i];
        return (sum / width - size * offset) / typicalSize;
      });
    });
    const { error, tau, findings } = analyzeRuns(
      runs,
      this.#measurements,
      this.#excerpt.runs(point, slopes).filter(({ length }) => length > 0),
    );
    // The variance of the mean is the same whether it is counted in bins or in measurements.
    const unbinned = width > 1 ? this.#unbinnedVariance(point, slopes, offset) : 0;
    return {
      mean: f(means),
      error: error * Math.sqrt((bins * width) / this.#measurements),
      tau: unbinned > 0 ? (tau * width * typicalSize * varianceOf(runs)) / unbinned : tau,
      count: this.#replicas * this.#measurements,
      findings,
    };
  }

  /** Every value of a kept column, for each replica of a point. */
  series(point: number, column: number): Float64Array[] {
    return Array.from({ length: this.#replicas }, (_, replica) => {
      const at = ((column * this.#points + point) * this.#replicas + replica) * this.#measurements;
      return this.#kept.subarray(at, at + this.#measurements);
    });
  }

  restore({ version, blocks }: Parameters<Sums['restore']>[0], count: number): void {
    if (version > 1) return restoreBlocks(Object.values(this.arrays), blocks);
    // Version 1 has no excerpt, and one square matrix of products for each point, already divided by the bundles' sizes.
    const columns = this.#columns;
    const products = new Float64Array(this.#points * columns ** 2);
    restoreBlocks([this.#origins, this.#sums, products, this.#kept], blocks);
    this.#excerpt.lose(count);
    for (let point = 0; point < this.#points && this.#width > 1; point++) {
      for (let i = 0, pair = point * this.#bundles * this.#pairs; i < columns; i++)
        for (let j = 0; j <= i; j++)
          this.#products[pair++] = this.#startOf(1) * products[(point * columns + i) * columns + j];
    }
  }
}
