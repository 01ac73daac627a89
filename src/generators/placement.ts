// Where streams lie on a generator's cycle, and how long they are before they would meet.
import { checkBigInteger, checkInteger, refuse, showCount } from '../base/checks.js';
import { MonteGpuError } from '../base/errors.js';
import type { RandomGenerator, Twin } from './generator.js';
import { philox } from './philox.js';
import { type ClassicSeed, entropyOf, freshSeed, type Seed, seedText } from './seed.js';

/** Which streams to open. The numbers that they give depend on these options and on nothing else. */
export interface StreamOptions {
  /** The default is `philox()`. */
  generator?: RandomGenerator;
  /** Hashed into a state, so that neighbouring seeds are unrelated. Without any seed, a fresh one is drawn. */
  seed?: Seed;
  /** Instead of `seed`: stream 0 is the reference implementation's own sequence from this seed. */
  classicSeed?: ClassicSeed;
  /** How many streams; the default is the generator's `layout.defaultStreams`. */
  streams?: number;
  /** The number of the first one; the default is 0. Other ranges of the same seed are disjoint from this one. */
  firstStream?: number;
  /** Native outputs to drop from each stream. */
  skip?: number | bigint;
  /** Native outputs between the starts of streams, to reproduce a published layout. The default is chosen to be safe. */
  spacing?: number | bigint;
}

export const STREAM_OPTIONS = [
  'generator',
  'seed',
  'classicSeed',
  'streams',
  'firstStream',
  'skip',
  'spacing',
] as const;

/** More draws than one stream can make: 36 years at 10^9 a second. */
const OUT_OF_REACH = 1n << 60n;

/** A run of streams whose starts follow from its first one: stream `first + 2^j + i` is `stride(j)` after `first + i`. */
export interface Run {
  first: number;
  count: number;
}

export function checkGenerator(generator: RandomGenerator): RandomGenerator {
  return generator?.engine
    ? generator
    : refuse('generator', "a generator, such as philox() or parseGenerator('philox')", generator);
}

/** Checked stream options. */
export class Placement {
  readonly generator: RandomGenerator;
  /** The hashed seed as text; undefined with a classic seed. */
  readonly seed: string | undefined;
  readonly classicSeed: readonly (number | bigint)[] | undefined;
  readonly streams: number;
  readonly firstStream: number;
  /** The caller's own spacing. */
  readonly spacing: bigint | undefined;
  /** The native outputs that each stream may deliver, skipped ones included. */
  readonly length: bigint;
  /** Whether a stream's end can be reached by drawing, so that the device has to count. */
  readonly counted: boolean;
  readonly #origin: Twin;
  readonly #gap: bigint;
  /** In a halving layout, the bits of a stream number, which are reversed to give its place; otherwise 0. */
  readonly #reversedBits: number;

  constructor({ generator = philox(), seed, classicSeed, streams, firstStream = 0, spacing }: StreamOptions) {
    const { name, engine, facts } = (this.generator = checkGenerator(generator));
    const layout = (classicSeed !== undefined && generator.classicLayout) || generator.layout;
    if (classicSeed === undefined) {
      this.seed = seedText(seed === undefined ? freshSeed() : seed);
      this.#origin = generator.seed(entropyOf(this.seed));
    } else {
      if (seed !== undefined) refuse('seed', 'left out when a classic seed is given', seed);
      this.classicSeed = Array.isArray(classicSeed) ? [...classicSeed] : [classicSeed as number | bigint];
      this.#origin = generator.classicSeed(this.classicSeed);
    }
    this.streams = checkInteger('streams', streams ?? layout.defaultStreams, 1, 2 ** 24);
    this.firstStream = checkInteger('the first stream', firstStream, 0, Number.MAX_SAFE_INTEGER - this.streams);

    if (spacing !== undefined) {
      this.spacing = checkBigInteger('spacing', spacing, 1n);
      if (engine.jump.kind === 'counter')
        refuse('spacing', `left out for ${name}, whose counter numbers its streams`, spacing);
      if (engine.jump.kind === 'none') refuse('spacing', `left out for ${name}, which cannot jump`, spacing);
      if (layout.leapfrogLength) refuse('spacing', `left out for ${name}, whose streams are interleaved`, spacing);
      if (this.spacing % BigInt(engine.granule) !== 0n)
        refuse('spacing', `a multiple of ${engine.granule} for ${name}`, spacing);
    }
    this.#gap = this.spacing ?? layout.spacing;
    // A published layout may ignore the hidden repeats that the span avoids, but it cannot outrun the period.
    let room = (this.spacing ? facts.period : layout.span) / this.#gap;
    this.#reversedBits = layout.halving && !this.spacing ? room.toString(2).length - 1 : 0;
    if (this.#reversedBits > 0) room = 1n << BigInt(this.#reversedBits);

    const last = this.firstStream + this.streams - 1;
    if (last > 0 && engine.jump.kind === 'none')
      refuse(`the last stream of ${name}`, '0, since it runs only on the CPU and cannot jump', last);
    if (last > 0 && last >= room) {
      const reason = `${name} has room for ${showCount(room)} streams ${showCount(this.#gap)} outputs apart`;
      throw new MonteGpuError('stream-overlap', `stream ${last} would overlap another: ${reason}`);
    }
    const halvings = this.#reversedBits > 0 ? this.#reversedBits - last.toString(2).length : 0;
    const distance =
      layout.leapfrogLength ?? (last === 0 ? (this.spacing ?? facts.period) : this.#gap << BigInt(halvings));
    this.counted = distance < 16n * OUT_OF_REACH;
    this.length = this.counted ? distance : distance - OUT_OF_REACH;
  }

  /** The outputs from the start of stream 0 to the start of another. */
  #offset(stream: number): bigint {
    if (this.#reversedBits === 0) return BigInt(stream) * this.#gap;
    return BigInt(`0b${[...stream.toString(2).padStart(this.#reversedBits, '0')].reverse().join('')}`) * this.#gap;
  }

  /** The distance from each stream to the next, if that is the same for all. */
  get evenStride(): bigint | undefined {
    return this.#reversedBits === 0 ? this.#gap : undefined;
  }

  stride(bit: number): bigint {
    return this.#offset(2 ** bit);
  }

  /** The streams, counted from the first one that is opened, as runs. */
  runs(): Run[] {
    if (this.#reversedBits === 0) return [{ first: 0, count: this.streams }];
    const runs: Run[] = [];
    for (let first = 0; first < this.streams; first += runs[runs.length - 1].count) {
      // Reversed numbers add only while no carry occurs, so a run ends where one would.
      const number = this.firstStream + first;
      runs.push({ first, count: Math.min(this.streams - first, number & -number || Infinity) });
    }
    return runs;
  }

  /** A twin at `steps` (a multiple of the engine's granule) into a stream, counted from the first one that is opened. */
  twin(stream: number, steps = 0n): Twin {
    const twin = this.#origin.clone();
    this.move(twin, this.#offset(this.firstStream + stream), steps);
    return twin;
  }

  /** Moves a twin from the start of one stream to `steps` into the one that begins `distance` later. */
  move(twin: Twin, distance: bigint, steps = 0n): void {
    twin.place?.(distance, this.length);
    const rest = twin.place ? steps : distance + steps;
    if (rest > 0n) twin.jump(rest);
  }

  /** The error for a stream that is asked for more than it holds. */
  overlap(asked?: bigint): MonteGpuError {
    const { generator, streams, firstStream, length } = this;
    const alone = firstStream + streams === 1 && !this.spacing;
    const which = alone ? `the period of ${generator.name}` : `each of these ${streams} ${generator.name} streams`;
    const outcome = asked === undefined ? 'and more were drawn' : `and ${showCount(asked)} are asked for`;
    const advice = 'use a generator with a longer period, such as philox';
    const message = `streams would overlap: ${which} holds ${showCount(length)} outputs, ${outcome}`;
    return new MonteGpuError('stream-overlap', this.counted ? `${message}; ${advice}` : message);
  }

  /** Checks a skip that begins `position` outputs into each stream. */
  checkSkip(count: unknown, position: bigint): bigint {
    const steps = checkBigInteger('skip', count, 0n);
    if (position + steps > this.length) throw this.overlap(position + steps);
    return steps;
  }
}
