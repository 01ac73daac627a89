// What `sampleDensity` and its warm-up need of a way to move chains.
import type { WgslModule } from '../gpu/link.js';
import type { Cost } from '../runner/program.js';
import type { ChainStates } from './states.js';

export interface DensityUpdate {
  /** With `lines`, they declare `RngStoredChain` and `rng_chain_step`. */
  readonly modules: WgslModule[];
  readonly lines: string[];
  /** Whether its vectors are too long for registers, so that loops over the axes are not to be unrolled. */
  readonly rolled: boolean;
  readonly stateWords: number;
  readonly cost: Cost;
  readonly burst?: number;
  /** Whether the warm-up has a kernel of its own. That saves a little in each step, and doubles the time to compile. */
  readonly ownKernel: boolean;
  /** What it measures beside the observables. `rng_density_` and the name is the function that gives each. */
  readonly columns: readonly string[];
  readonly resources: Record<string, ArrayBufferView>;
  /** What it learns beside the metric and its resources. */
  readonly learnt: readonly ArrayBufferView[];
  /** The fewest steps after which a move shows the target, and not just the proposal. */
  readonly lag: number;
  /** How often in an eighth of the warm-up it wants to `watch`. */
  readonly looks: number;

  /** Learns from the latest step of the first chains. */
  watch?(states: ChainStates): void;
  /**
   * Takes up a changed metric. At the end of a window of the warm-up it gets all states, the size of the window's moves in
   * units of the metric if it had any, and whether the chains now share one scale.
   */
  adopt(window?: { states: ChainStates; size: number | undefined; shared: boolean }): void;
}
