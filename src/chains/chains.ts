// Chains whose state and step are the user's own.
import { LIBRARY_ONLY, readOptions, type TableOf } from '../base/options.js';
import { checkNames } from '../runner/options.js';
import { MAX_STATE_BYTES } from '../runner/program.js';
import { SplitChains } from '../runner/split-chains.js';
import { STATE_PARAMETER, UserProgram, WORDS } from '../runner/user-program.js';
import { type Checksums, RNG_PARAMETER } from '../user-code/user-code.js';
import { type Chains, sampleProgram, SAMPLING_TABLE, samplingInputs, type SamplingOptions } from './sample.js';

/** Options of {@link runChains}. */
export interface ChainOptions<Name extends string = string> extends SamplingOptions {
  /**
   * WGSL that declares `State`, of up to 4096 bytes, and:
   * - `fn init(state: ptr<function, State>, rng: ptr<function, Rng>)`
   * - `fn step(state: ptr<function, State>, rng: ptr<function, Rng>)`
   * - `fn observe(state: State) -> array<f32, N>`, or an `f32` or a vector
   */
  code: string;
  /** The names of what `observe` returns. */
  observables: readonly Name[];
  /** Words of memory for each replica, beside its state, for `rng_word` and `rng_set_word`. They begin as 0. */
  words?: number;
}

/** What {@link ChainOptions} adds, as plain data. */
export interface ChainInputs {
  code: string;
  observables: string[];
  words: number;
  buffers: Checksums;
}

const CHAIN_TABLE = {
  code: LIBRARY_ONLY,
  observables: LIBRARY_ONLY,
  words: WORDS,
  ...SAMPLING_TABLE,
} satisfies TableOf<ChainOptions>;

/** Runs independent copies of a Markov chain that is given in WGSL, and returns its observables with error bars. */
export async function runChains<const Name extends string>(
  device: GPUDevice,
  options: ChainOptions<Name>,
): Promise<Chains<Name, ChainInputs>> {
  const given = readOptions('runChains', CHAIN_TABLE, options);

  const user = new UserProgram('code', options.code, options.buffers, given.words);
  const observables = checkNames('observables', options.observables);
  const sampling = samplingInputs(given, device, {
    words: Math.max(user.words, MAX_STATE_BYTES / 4),
    observables: observables.length,
  });
  user.expect('struct State');
  for (const name of ['init', 'step']) user.expect(`fn ${name}(${STATE_PARAMETER}, ${RNG_PARAMETER})`);
  const { call, values } = user.observe('state: State', '*state', observables);
  const lines = [
    'alias RngChain = State;',
    `fn rng_chain_start(${STATE_PARAMETER}, ${RNG_PARAMETER}) -> bool { init(state, rng); return true; }`,
    `fn rng_chain_step(${STATE_PARAMETER}, ${RNG_PARAMETER}) -> bool { step(state, rng); return true; }`,
    `fn rng_chain_observe(${STATE_PARAMETER}) -> array<f32, RNG_CHAIN_COLUMNS> { ${call} return array(${values.join()}); }`,
  ];
  const unknown = { loops: 0 };
  const program = {
    ...user.program(lines, []),
    columns: observables,
    costs: { start: unknown, step: unknown, observe: unknown },
  };
  const own = { code: options.code, observables, words: user.words, buffers: user.checksums, ...sampling };
  const parts = { Sums: SplitChains, conclude: () => ({}) };
  return sampleProgram<Name, typeof own, SplitChains, object>(device, program, own, options, parts);
}
