import type { Twin } from './generator.js';

/** A recurrence on a few words. Both functions change the state in place. */
export interface SmallRecurrence {
  /** Returns the next output. */
  step(state: Uint32Array): number;
  jump(state: Uint32Array, steps: bigint): void;
}

/** The twin of a generator whose shader keeps just these words. */
export function stateTwin(recurrence: SmallRecurrence, state: Uint32Array): Twin {
  return {
    next: () => recurrence.step(state) >>> 0,
    jump: (steps) => recurrence.jump(state, steps),
    clone: () => stateTwin(recurrence, state.slice()),
    words: () => [...state, ...Array(-state.length & 3).fill(0)],
  };
}
