// Sobol' points as a source: on the host, in a buffer, and as a table for users' shaders.
import { checkBoolean, checkInteger, checkOptions, refuse } from '../../base/checks.js';
import { memoize } from '../../base/memo.js';
import { WORK_OPTIONS, type WorkOptions } from '../../base/work.js';
import { freshSeed, type Seed, seedText } from '../../generators/seed.js';
import { Usage } from '../../gpu/buffers.js';
import { submit } from '../../gpu/dispatch.js';
import { checkDevice, guarded } from '../../gpu/guard.js';
import { pace } from '../../gpu/pace.js';
import { readRanges } from '../../gpu/readback.js';
import { withScope } from '../../gpu/scope.js';
import { loadDirections, MAX_SOBOL_DIMENSION, reverseBits } from './directions.js';
import { SOBOL_FILL_WORDS, sobolFillDispatch } from './fill.js';
import { sobolKeys, sobolTable } from './table.js';

/** Options of {@link createSobol}. The points depend on these and on nothing else. */
export interface SobolOptions {
  /** The coordinates of a point, from 1 to 4,096. */
  dimension: number;
  /** Whether the points are Owen-scrambled, as they are by default. Plain points are SciPy's, and begin at the origin. */
  scramble?: boolean;
  /** Chooses the scrambling. Without one, a fresh one is drawn. */
  seed?: Seed;
  /** Independent scramblings, up to 256, whose scatter gives an error bar. The default is 1. */
  replicates?: number;
}

/** Which points of the sequence to take. */
export interface SobolRange {
  /** The number of the first point. The default is 0. */
  first?: number;
  /** The scrambling, from 0 (the default) to `replicates` − 1. */
  replicate?: number;
}

/** Options of {@link Sobol.fill}. Progress counts points. */
export interface SobolFillOptions extends SobolRange, WorkOptions {
  /** Where to begin, in bytes that are a multiple of 4. The default is 0. */
  offset?: number;
  /** How many points to write. The default is as many as fit. */
  count?: number;
}

/** The length of the sequence. */
export const SOBOL_POINTS = 2 ** 32;
const MAX_REPLICATES = 256;
const MAX_HOST_VALUES = 2 ** 28;

/** `rng_sobol_scramble` of shaders/distributions/sobol.wgsl. */
function scrambled(digits: number, first: number, second: number): number {
  let x = digits ^ Math.imul(digits, 0x9e3779ba);
  x = Math.imul(x + first, second | 1);
  x ^= Math.imul(x, 0x6a09e666);
  x = (x + (second >>> 8)) | 0;
  return x ^ Math.imul(x, 0xbb67ae84);
}

/** A Sobol' sequence, from {@link createSobol}. It has no position and holds nothing on a device. */
export class Sobol {
  /** The coordinates of a point. */
  readonly dimension: number;
  /** Whether the points are scrambled. */
  readonly scramble: boolean;
  /** The seed as text, also if it was drawn afresh; undefined for plain points. */
  readonly seed: string | undefined;
  /** How many independent scramblings there are. */
  readonly replicates: number;
  readonly #directions: Uint32Array;
  readonly #keysOf = memoize((replicate: number) => sobolKeys(this.seed as string, replicate, this.dimension));
  #table: Uint32Array<ArrayBuffer> | undefined;

  /** @internal */
  constructor(directions: Uint32Array, seed: string | undefined, replicates: number) {
    this.#directions = directions;
    this.dimension = directions.length / 32;
    this.scramble = seed !== undefined;
    this.seed = seed;
    this.replicates = replicates;
  }

  /** The data for a shader's `rng_sobol_table`: 4 KiB an axis, and 8 bytes more for each replicate. */
  get table(): Uint32Array<ArrayBuffer> {
    return (this.#table ??= sobolTable(
      this.#directions,
      Array.from({ length: this.scramble ? this.replicates : 0 }, (_, replicate) => this.#keysOf(replicate)),
    ));
  }

  #checkRange(count: number, { first = 0, replicate = 0 }: SobolRange): Required<SobolRange> {
    checkInteger('first', first, 0, SOBOL_POINTS - 1);
    checkInteger('count, since the sequence has 2^32 points,', count, 0, SOBOL_POINTS - first);
    return { first, replicate: checkInteger('replicate', replicate, 0, this.replicates - 1) };
  }

  /** `count` points, one after another, computed on the host. They are the same as a device's. */
  points(count: number, range: SobolRange = {}): Float32Array<ArrayBuffer> {
    checkOptions('points', range, ['first', 'replicate']);
    const { dimension } = this;
    checkInteger('count, for at most 2^28 values in a call,', count, 0, Math.floor(MAX_HOST_VALUES / dimension));
    const { first, replicate } = this.#checkRange(count, range);
    const [directions, keys] = [this.#directions, this.scramble ? this.#keysOf(replicate) : undefined];
    const digits = new Int32Array(dimension);
    const flip = (bit: number): void => {
      for (let axis = 0; axis < dimension; axis++) digits[axis] ^= directions[32 * axis + bit];
    };
    for (let bit = 0; bit < 32; bit++) if (((first ^ (first >>> 1)) >>> bit) & 1) flip(bit);
    const values = new Float32Array(count * dimension);
    for (let index = first, at = 0; at < values.length; index++) {
      // The Gray codes of neighbouring numbers differ in one bit (Antonov and Saleev 1979).
      if (index > first) flip(31 - Math.clz32(index & -index));
      for (let axis = 0; axis < dimension; axis++) {
        const word = keys
          ? reverseBits(scrambled(digits[axis], keys[2 * axis], keys[2 * axis + 1])) | 0x100
          : reverseBits(digits[axis]);
        values[at++] = (word >>> 8) * 2 ** -24;
      }
    }
    return values;
  }

  /** Writes points to a storage buffer of any size, one after another as `f32`, and resolves when they are there. */
  async fill(device: GPUDevice, buffer: GPUBuffer, options: SobolFillOptions = {}): Promise<void> {
    checkDevice(device);
    checkOptions('fill', options, ['first', 'replicate', 'offset', 'count', ...WORK_OPTIONS]);
    if (!(buffer?.usage & Usage.STORAGE)) refuse('the buffer to fill', 'a GPUBuffer with STORAGE usage', buffer);
    const { dimension, scramble } = this;
    const { offset = 0 } = options;
    if (checkInteger('offset', offset, 0, buffer.size) % 4 !== 0) refuse('offset', 'a multiple of 4 bytes', offset);
    const room = Math.floor((buffer.size - offset) / (4 * dimension));
    const total = checkInteger('count, to fit the buffer,', options.count ?? room, 0, room);
    const { first, replicate } = this.#checkRange(total, options);
    await withScope(device, async (scope) => {
      const table = await guarded(device, () => scope.upload('the Sobol table', this.table));
      const whole = { dimension, scramble, table, replicate, buffer };
      // With a multiple of four points, every dispatch is aligned as the first is.
      const each = 4 * Math.floor(SOBOL_FILL_WORDS / dimension / 4);
      await pace(total, { ...options, first: each, max: 16 * each, unit: each }, async (done, count) => {
        const dispatches = [];
        for (let at = done; at < done + count; at += each) {
          const part = { first: first + at, count: Math.min(each, total - at), offset: offset + 4 * dimension * at };
          dispatches.push(sobolFillDispatch(device, { ...whole, ...part }));
        }
        await submit(device, dispatches);
        await readRanges(device, [], () => undefined);
      });
    });
  }
}

/** A Sobol' sequence with the direction numbers of Joe and Kuo (2008), which the first call loads. It needs no device. */
export async function createSobol(options: SobolOptions): Promise<Sobol> {
  checkOptions('createSobol', options, ['dimension', 'scramble', 'seed', 'replicates']);
  const { dimension, scramble = true, seed, replicates = 1 } = options;
  checkInteger('dimension', dimension, 1, MAX_SOBOL_DIMENSION);
  checkInteger('replicates', replicates, 1, MAX_REPLICATES);
  const text = seedText(seed === undefined ? freshSeed() : seed);
  if (!checkBoolean('scramble', scramble) && replicates > 1)
    refuse('replicates', '1 for plain points, which are always the same', replicates);
  return new Sobol(await loadDirections(dimension), scramble ? text : undefined, replicates);
}
