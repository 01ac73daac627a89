// How far the device has come, as `Status` in shaders/nested/pool/layout.wgsl has it.

export const STATUS_BYTES = 48;
/** Its first bytes count within a batch, so the host clears them before each. */
export const BATCH_STATUS_BYTES = 8;

const Verdict = { repeated: 1, accepted: 2 } as const;

export interface Status {
  /** The rounds that ended in the batch, and the loop iterations that a walker ran in it. */
  recorded: number;
  batchLoops: number;
  /** Whether the batch ended with a round, so that no stream has been drawn from for the next. */
  betweenRounds: boolean;
  rounds: number;
  /** A uniform number that shifts the ranks of the parents of the next round. */
  shift: number;
  /** The loop iterations of the walk under way so far, and those of the last whole one. */
  walked: number;
  walkLoops: number;
}

export function readStatus(bytes: Uint8Array): Status {
  const { buffer } = bytes.slice();
  const [recorded, , verdict, rounds] = new Uint32Array(buffer);
  const [, batchLoops, , , , shift, , walked, walkLoops] = new Float32Array(buffer);
  return { recorded, batchLoops, betweenRounds: verdict === Verdict.accepted, rounds, shift, walked, walkLoops };
}

/** The status with which the parents of the next round are chosen, and nothing is recorded. */
export function firstStatus(rounds: number, shift: number): Uint32Array {
  const words = Uint32Array.of(0, 0, Verdict.repeated, rounds, 0, 0);
  new Float32Array(words.buffer)[5] = shift;
  return words;
}
