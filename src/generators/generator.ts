// What a generator is. docs/internals.md says what its WGSL must declare.
import type { WgslModule } from '../gpu/link.js';
import type { Convolution } from './convolution.js';

/** One position in a generator's sequence, on the CPU. It equals the shader bit for bit. */
export interface Twin {
  /** The next native output. */
  next(): number;
  /** Moves ahead by a multiple of the engine's `granule`, in native outputs. */
  jump(steps: bigint): void;
  /** Moves to the start of a stream of `length` outputs, for a generator where that is not just a jump. */
  place?(distance: bigint, length: bigint): void;
  clone(): Twin;
  /** The state as the shader keeps it: a stream's cells, or for a counter-based engine the counter and the key. */
  words(): ArrayLike<number>;
}

/** How the device moves a stream ahead. `placing` tells the way to another stream's start from a skip. */
export type Jump =
  /** All streams count from one shared counter, so a jump only changes that. */
  | { kind: 'counter' }
  /** It cannot: the generator runs only on the CPU. */
  | { kind: 'none' }
  /** `rng_engine_jump` applies the coefficients to a state in registers. */
  | { kind: 'register'; module: WgslModule; coefficients(steps: bigint, placing: boolean): Uint32Array }
  /** The ring is extended by `order` words and convolved with the coefficients: bits if `xor`, else words. */
  | {
      kind: 'table';
      operation: 'xor' | 'add';
      order: number;
      /** Always `convolution`. The generator brings it, so that a bundle without a lag table does without it. */
      convolution(jump: TableJump, ringCells: number): Convolution;
      /** The words in one term of the recurrence, if not 1. Only for `xor`. */
      termWords?: 1 | 2;
      coefficients(steps: bigint, placing: boolean): Uint32Array;
      /** The argument of `rng_ring_jump_extra`, for a generator with a word of state beside its ring. */
      extra?(steps: bigint): number;
    };

export type TableJump = Extract<Jump, { kind: 'table' }>;

/** A generator on the device. */
export interface Engine {
  module: WgslModule;
  /** Replaces parts of `module` in kernels whose invocations draw many times the size of the state. */
  bulk?: WgslModule;
  /** The `vec4u` cells of memory that one stream takes. */
  cells: number;
  /** Jumps are multiples of this many outputs; the rest is stepped. */
  granule: number;
  /** The most loop iterations that one call of the engine runs. */
  loops: number;
  jump: Jump;
}

/** Where streams begin on a generator's cycle, in native outputs. */
export interface StreamLayout {
  /** The distance between neighbouring starts. */
  readonly spacing: bigint;
  /** The part of the period that streams may share without meeting a hidden repeat. */
  readonly span: bigint;
  /**
   * For short periods: stream 1 begins halfway along the span, 2 and 3 at the quarters, and so on down to `spacing`,
   * so that fewer streams are longer ones.
   */
  readonly halving?: boolean;
  /** For a leapfrog, whose `spacing` and `span` count values of the whole sequence: the outputs in each stream. */
  readonly leapfrogLength?: bigint;
  /** How many streams are opened unless the caller says. */
  readonly defaultStreams: number;
}

/** What is known about a generator. */
export interface GeneratorFacts {
  readonly title: string;
  /** In native outputs. */
  readonly period: bigint;
  /** The size of one stream's state as the algorithm defines it. */
  readonly stateBytes: number;
  /** The least and greatest native output. */
  readonly min: number;
  readonly max: number;
  /** `sound`: no known failure. `legacy`: fails some tests. `known-bad`: fails simple ones; use it as a control. */
  readonly standing: 'sound' | 'legacy' | 'known-bad';
  readonly weaknesses: string;
  /** The implementation that the classic seed reproduces. */
  readonly reference: string;
  /** What the classic seed consists of. */
  readonly classicSeed: string;
}

/** The facts that are words. */
export type Description = Pick<GeneratorFacts, 'title' | 'standing' | 'weaknesses' | 'reference' | 'classicSeed'>;

/** A uniform generator: a recurrence in WGSL and in TypeScript, with its seeding and its jumps. */
export interface RandomGenerator {
  /** Its name with all parameters, as `parseGenerator` and the command line take it. */
  readonly name: string;
  readonly facts: GeneratorFacts;
  readonly layout: StreamLayout;
  /** @internal */
  readonly engine: Engine;
  /** @internal A valid state made from as many hashed words as it needs. */
  seed(entropy: () => number): Twin;
  /** @internal The reference implementation's own seeding. It checks the values. */
  classicSeed(values: readonly unknown[]): Twin;
  /** @internal Replaces `layout` where the reference implementation's seeding leaves less room. */
  readonly classicLayout?: StreamLayout;
  /** @internal Its vertical equipartition, if the recurrence has one. */
  readonly leapfrog?: (streams: number) => RandomGenerator;
}
