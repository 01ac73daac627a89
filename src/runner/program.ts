// A chain as WGSL that one invocation runs, and the kernels that are made of it.
import main from '../../shaders/runner/main.wgsl';
import measure from '../../shaders/runner/measure-state.wgsl';
import run from '../../shaders/runner/run.wgsl';
import { MonteGpuError } from '../base/errors.js';
import type { Resource } from '../gpu/bindings.js';
import { LOOP_BUDGET, submit } from '../gpu/dispatch.js';
import { guarded } from '../gpu/guard.js';
import type { Kernel } from '../gpu/kernel.js';
import { constants, type WgslModule } from '../gpu/link.js';
import { readBuffer } from '../gpu/readback.js';
import { withScope } from '../gpu/scope.js';
import type { StreamMemory } from '../rng/memory.js';
import type { Expression } from './expression.js';

/** The most that one call of a function takes: loop iterations of its own, and draws of 32 bits. */
export interface Cost {
  loops: number;
  draws?: number;
}

/** What a chain passed to `rng_chain_require`, and its state at the end of that substep. */
export interface ChainFailure {
  cause: number;
  detail: number;
  value: number;
  chain: number;
  state: ArrayBuffer;
}

/** A moment at which a tuner sees the states of the first `chains` chains. If it `writes`, it may change them. */
export interface Stop {
  /** The steps that each chain has done. */
  steps: number;
  chains: number;
  writes: boolean;
}

/** The host's part of a warm-up. It stops the chains at fixed numbers of steps, so the size of a chunk changes nothing. */
export interface Tuner<At extends Stop = Stop> {
  /** In rising order of their steps, from 0 to those of the warm-up. */
  readonly stops: readonly At[];
  /** Whether the steps of the warm-up need RNG_CHAIN_TUNING, and so a kernel of their own. */
  readonly ownKernel: boolean;
  /** It may also change the typed arrays among the program's `resources`. */
  tune(stop: At, states: ArrayBuffer): void;
  /** All that `tune` changes but the states. It is saved and restored with the chains. */
  readonly arrays: readonly ArrayBufferView[];
  /** Converts what version 1 saved: the states, and the blocks that stood in place of `arrays`. */
  upgrade(states: Uint8Array, blocks: Uint8Array[]): { steps: number; states: Uint8Array };
}

export interface ChainProgram {
  /**
   * It may call what shaders/runner/chain.wgsl has, and declares:
   * - `RngChain`: the state that is held in registers during a dispatch. It begins as zeros.
   * - `fn rng_chain_start(chain: ptr<function, RngChain>, rng: ptr<function, Rng>) -> bool`
   * - `fn rng_chain_step(chain: ptr<function, RngChain>, rng: ptr<function, Rng>) -> bool`
   * - `fn rng_chain_observe(chain: ptr<function, RngChain>) -> array<f32, RNG_CHAIN_COLUMNS>`, or in its place
   *   `fn rng_chain_write(chain: ptr<function, RngChain>, row: u32)`, which calls `rng_chain_record` for each column
   *
   * One call of the first two is a substep. It returns whether the start or the step is complete; if not, it is called again,
   * perhaps in another dispatch. Bindings 100 to 105 of group 0 are taken.
   */
  module: WgslModule;
  columns: readonly string[];
  /** The stride of `array<RngStoredChain>`, or more. Without it, the device is asked. */
  stateBytes?: number;
  /** Words of each chain that stay in memory, for `rng_chain_word` and `rng_chain_set_word`. */
  words?: number;
  /** The steps in a sweep. The default is 1. */
  stepsPerSweep?: number;
  /** The cost of one substep of the start, of one substep of a step, and of one measurement. */
  costs: { start: Cost; step: Cost; observe: Cost };
  /**
   * The substeps between two checks of whether a measurement is due. It must be given if a step can take several.
   * llvmpipe pays for a measurement at each check, and a chain that is due idles until the next.
   */
  burst?: number;
  /** Whether the costs are only guesses. Work in which a loop was cut is then done again, in shorter dispatches. */
  unbounded?: boolean;
  /** The data for the buffers that the module declares. */
  resources?: Readonly<Record<string, Resource>>;
  /** The error for a cause of the program's own. */
  explain?(failure: ChainFailure): MonteGpuError;
  /** Fits the program to its chains during the warm-up. */
  tuner?: Tuner;
  /**
   * The columns that the runner sums, by name, if they are not the recorded ones as they stand. They are doubles, and the
   * same on every device. `recorded` has an expression for each of `columns`.
   */
  results?(recorded: Expression[]): Record<string, Expression>;
}

export type Stage = 'start' | 'tuning' | 'sampling';

export interface StageKernel {
  kernel: Kernel;
  /** The loop iterations of one substep, and those at the end of a segment, which may include a measurement. */
  substepLoops: number;
  segmentLoops: number;
}

/** The functions through which run.wgsl calls the program. Columns are written out, so that they stay in registers. */
function callsOf({ columns }: ChainProgram, stage: Stage): WgslModule {
  const records = columns.map((_, i) => `rng_chain_record(row, ${i}u, values[${i}]);`);
  const code = [
    'fn rng_chain_substep(chain: ptr<function, RngChain>, rng: ptr<function, Rng>) -> bool {',
    `return rng_chain_${stage === 'start' ? 'start' : 'step'}(chain, rng); }`,
    'fn rng_chain_measure(chain: ptr<function, RngChain>, row: u32) {',
    stage === 'sampling' ? 'rng_chain_write(chain, row); }' : '}',
    'fn rng_chain_write(chain: ptr<function, RngChain>, row: u32) { let values = rng_chain_observe(chain);',
    ...records,
    '}',
  ];
  return { name: 'the calls of the chain', code: code.join('\n'), fallback: true };
}

function compileWith(
  memory: StreamMemory,
  program: ChainProgram,
  entry: WgslModule,
  stage: Stage,
  loops: number[],
): Kernel {
  const { module, columns, words = 0, burst = 0 } = program;
  const settings = constants({
    RNG_CHAIN_COLUMNS: columns.length,
    RNG_CHAIN_WORDS: words,
    RNG_CHAIN_BURST: stage === 'start' ? 1 : burst,
    RNG_CHAIN_SUBSTEP_LOOPS: loops[0],
    RNG_CHAIN_SEGMENT_LOOPS: loops[1],
    RNG_CHAIN_TUNING: stage === 'tuning',
  });
  return memory.compile({ ...module, code: `${module.code}\n${entry.code}` }, run, settings, callsOf(program, stage));
}

/** Half of the private memory that every device has; the rest is for copies. */
export const MAX_STATE_BYTES = 4096;
/** The number of states that fit in this fixes their stride, up to the limit above. */
const PROBE_BYTES = 2 ** 23;

/** The stride of the program's states. Only the compiler knows it, since sizes may be any constant expression. */
export function measureState(memory: StreamMemory, program: ChainProgram): Promise<number> {
  const { device } = memory;
  const kernel = compileWith(memory, program, measure, 'start', [1, 1]);
  return withScope(device, async (scope) => {
    const [states, control, words] = await guarded(device, () =>
      [PROBE_BYTES, 64, 0].map((bytes) => scope.allocate('a probe', bytes)),
    );
    const resources = {
      ...program.resources,
      rng_chain_work: new Uint32Array(12),
      rng_chain_words: words,
      rng_chain_states: states,
      rng_chain_control: control,
    };
    await submit(device, [memory.dispatch(kernel, [1], resources)]);
    const [count] = new Uint32Array(await readBuffer(device, control));
    const bytes = 4 * Math.floor(PROBE_BYTES / count / 4);
    if (bytes <= MAX_STATE_BYTES) return bytes;
    const problem = `the state of a replica takes ${bytes} bytes, and ${MAX_STATE_BYTES} are allowed`;
    throw new MonteGpuError('limit', `${problem}; keep large arrays in memory, with the option words`);
  });
}

export function compileStage(memory: StreamMemory, program: ChainProgram, stage: Stage): StageKernel {
  const { costs } = program;
  const loopsOf = ({ loops, draws = 0 }: Cost): number => Math.ceil(1 + loops + draws * memory.loopsPerDraw);
  const substepLoops = loopsOf(stage === 'start' ? costs.start : costs.step);
  const segmentLoops = stage === 'sampling' ? loopsOf(costs.observe) : 1;
  if (!program.unbounded && substepLoops + segmentLoops > LOOP_BUDGET) {
    const cost = `${substepLoops + segmentLoops} loop iterations with ${memory.placement.generator.name}`;
    throw new MonteGpuError('limit', `one step and its measurement may take ${cost}, and ${LOOP_BUDGET} are allowed`);
  }
  return {
    kernel: compileWith(memory, program, main, stage, [substepLoops, segmentLoops]),
    substepLoops,
    segmentLoops,
  };
}
