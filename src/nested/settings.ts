// The options that both kinds of nested sampling share.
import { type Bounds, checkInteger, checkNumber, checkOptions } from '../base/checks.js';
import { integerOption, LIBRARY_ONLY, numberOption, specOption, type TableOf, type Values } from '../base/options.js';
import { fromSpec, toSpec } from '../base/spec.js';
import { SCALE } from '../distributions/ranges.js';
import { betaOption, CHECKPOINT_TABLE, type ReplicaOptions, STREAM_TABLE } from '../runner/options.js';
import type { CheckpointOptions } from '../runner/work.js';
import type { BufferOptions } from '../user-code/user-code.js';
import { type Walk, WALKS } from './model.js';

/** What `sampleNested` and `sampleNestedParticles` both take. Progress counts rounds; until the end, its total is a guess. */
export interface NestedRunOptions extends Omit<ReplicaOptions, 'replicas'>, CheckpointOptions, BufferOptions {
  /**
   * The walk: `single-particle`, `galilean:steps=8` or `hamiltonian:steps=8`. The last also takes `angle`, for a partial
   * refresh, and `maxKinetic`. The default is `galilean` if forces are known, and otherwise `single-particle`.
   */
  update?: string;
  /** The live points, from 16 to 2^20. Errors fall as its root. The default is 4096. */
  pool?: number;
  /** The points that a round replaces side by side, up to half of the pool. The default is a quarter. */
  removals?: number;
  /** The sweeps in the walk of a clone. The default is 16; for particles, half their number, and at least 8. */
  walkLength?: number;
  /** The run ends when the pool's weight at the largest beta is e to this power below the greatest so far. The default is 10. */
  margin?: number;
  /** The run ends after this many rounds at the latest. The default, which is also the limit, removes 2^25 points. */
  maxRounds?: number;
  /** At most this many removed points keep their coordinates, evenly spaced. The default is what 2^22 numbers hold. */
  maxSamples?: number;
}

/** {@link NestedRunOptions} with every default filled in, as plain data. */
export interface NestedRunInputs {
  beta: number[];
  update: string;
  pool: number;
  removals: number;
  walkLength: number;
  margin: number;
  maxRounds: number;
  maxSamples: number;
  generator: string;
  seed: string;
  firstStream: number;
}

export type Rounds = Omit<NestedRunInputs, 'generator' | 'seed' | 'firstStream'>;

export const BETA: Bounds = { min: 1e-12, max: 1e12 };
/** Below this margin, a result is warned of. */
export const MIN_MARGIN = 5;
export const MAX_POOL = 2 ** 20;
/** The host keeps about 20 bytes of each. */
const MAX_REMOVED = 2 ** 25;
const SAMPLE_VALUES = { fallback: 2 ** 22, max: 2 ** 27 };

export const BETAS = betaOption('inverse temperatures, which all come from one run', BETA);

export const NESTED_TABLE = {
  update: specOption('single-particle, galilean or hamiltonian, with any parameters').optional('galilean'),
  pool: integerOption('the number of live points', 16, MAX_POOL).or(4096),
  removals: integerOption('the points that a round replaces', 1, 2 ** 19).optional('a quarter of the pool'),
  walkLength: integerOption('the sweeps in the walk of a clone', 1, 2 ** 16).optional('half of count, and at least 8'),
  margin: numberOption('the run ends when the weight of the pool has fallen by e to this power', {
    min: MIN_MARGIN,
    max: 1e4,
  }).or(10),
  maxRounds: integerOption('the run ends after this many rounds at the latest', 1).optional('what removes 2^25 points'),
  maxSamples: integerOption('the removed points that keep their coordinates', 0).optional().notInJobs(),
  buffers: LIBRARY_ONLY,
  ...STREAM_TABLE,
  ...CHECKPOINT_TABLE,
} satisfies TableOf<NestedRunOptions>;

/** They walk beside the clones. A few hundred moves fix an acceptance well enough. */
export const pilotsOf = (removals: number): number => (removals < 2048 ? 16 : 64);

export function checkRounds(
  options: Values<typeof NESTED_TABLE>,
  known: { beta: number[]; update: string },
  { dimensions, walkLength: fallback }: { dimensions: number; walkLength: number },
): Rounds {
  const { pool, margin } = options;
  const removals = checkInteger('removals', options.removals ?? Math.floor(pool / 4), 1, Math.floor(pool / 2));
  const roundLimit = Math.floor(MAX_REMOVED / removals);
  const samplesIn = (values: number): number => Math.floor(values / dimensions);
  const { walkLength = fallback, maxRounds = roundLimit } = options;
  const { maxSamples = samplesIn(SAMPLE_VALUES.fallback) } = options;

  return {
    ...known,
    pool,
    removals,
    walkLength,
    margin,
    maxRounds: checkInteger('maxRounds', maxRounds, 1, roundLimit),
    maxSamples: checkInteger('maxSamples', maxSamples, 0, samplesIn(SAMPLE_VALUES.max)),
  };
}

/** A parameter of an update that counts something. */
type Count = readonly [min: number, fallback: number];

const TRAJECTORY: Count = [2, 8];

/** `singleSteps` is for models whose `single-particle` has steps, and `more` are the model's own counts. */
export function parseWalk<More extends string = never>(
  update: string,
  singleSteps?: Count,
  more = {} as Record<More, Count>,
): Walk & Record<More, number> {
  const factory = (kind: Walk['kind']) => (options: Record<string, unknown>) => {
    const steps = kind === 'single-particle' ? singleSteps : TRAJECTORY;
    const counted: Record<string, Count> = { ...(steps && { steps }), ...more };
    const optional: Record<string, Bounds> =
      kind === 'hamiltonian' ? { angle: { above: 0, max: Math.PI }, maxKinetic: SCALE } : {};
    checkOptions(kind, options, Object.keys({ ...counted, ...optional }));
    const values: Record<string, number> = {};
    for (const [key, [min, fallback]] of Object.entries(counted))
      values[key] = checkInteger(`${key} of ${kind}`, options[key] ?? fallback, min, 1024);
    for (const [key, range] of Object.entries(optional))
      if (key in options) values[key] = checkNumber(`${key} of ${kind}`, options[key], range);
    return { steps: 1, ...values, kind, name: toSpec(kind, values) } as Walk & Record<More, number>;
  };
  return fromSpec('update', Object.fromEntries(WALKS.map((kind) => [kind, factory(kind)])), update);
}
