// Warm-up and then measurements, in pieces of bounded time. Where a piece ends changes nothing: tuning and measuring
// happen at fixed numbers of sweeps.
import type { WorkOptions } from '../base/work.js';
import { pace } from '../gpu/pace.js';
import type { Ensemble } from './ensemble.js';

export interface Phases {
  warmup: number;
  /** Whether the warm-up tunes. The default is that it does. */
  tuned?: boolean;
  measurements?: number;
  /** The sweeps before each measurement. */
  every?: number;
  /** Gets what `sample` returns. */
  keep?(values: Float64Array): void;
  /** The sweeps that are done already. */
  from?: number;
  /** Called after each piece, with the device idle. */
  pause?(done: number): Promise<void>;
}

/** In one piece. It bounds the commands that the host holds, should the device be very fast. */
const MOST_SWEEPS = 2 ** 16;

/** Does the next sweeps after `done`, at most `most` of them, and returns how many. */
async function proceed(ensemble: Ensemble, phases: Phases, done: number, most: number): Promise<number> {
  const { warmup, tuned = true, every = 1, keep } = phases;
  if (done < warmup) {
    let stop = tuned ? 1 : warmup;
    while (stop <= done) stop *= 2;
    stop = Math.min(stop, warmup);
    const sweeps = Math.min(most, stop - done);
    await ensemble.advance(sweeps);
    if (tuned && done + sweeps === stop) await ensemble.tune(stop === warmup);
    return sweeps;
  }
  const first = every - ((done - warmup) % every);
  if (most < first) {
    await ensemble.advance(most);
    return most;
  }
  const count = Math.min(1 + Math.floor((most - first) / every), ensemble.mostMeasurements);
  const values = await ensemble.sample(first, every, count);
  keep?.(values);
  return first + (count - 1) * every;
}

/** Progress counts sweeps. */
export async function runPhases(
  ensemble: Ensemble,
  phases: Phases,
  { signal, onProgress }: WorkOptions,
): Promise<void> {
  const { warmup, measurements = 0, every = 1, from = 0, pause } = phases;
  const total = warmup + measurements * every;
  await pace(total - from, { signal, first: 1, most: MOST_SWEEPS }, async (start, count) => {
    const end = from + start + count;
    for (let done = from + start; done < end;) done += await proceed(ensemble, phases, done, end - done);
    onProgress?.({ done: end, total });
    await pause?.(end);
  });
}
