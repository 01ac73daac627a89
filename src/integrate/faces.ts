// How much of an integral lies so near a face of its box, or so far out on an infinite axis, that no point can go there.
import { MonteGpuError } from '../base/errors.js';
import { submit } from '../gpu/dispatch.js';
import { guarded } from '../gpu/guard.js';
import type { Scope } from '../gpu/scope.js';
import type { StreamMemory } from '../rng/memory.js';
import { type Box, type Face, facesOf, MAX_DIMENSIONS } from './box.js';
import type { IntegralOutcome } from './precision.js';
import type { Problem } from './problem.js';
import { type Sampling, unitsOf } from './sampling.js';
import { summarize, TALLY_WORDS } from './tallies.js';

/** The streams that look at the integrand beside a face. */
const FACE_STREAMS = 1024;
/** The end of a stream, a cut loop, and values that are not finite. */
const PROBE_FAILURES = ['stream-overlap', 'unfinished', 'limit'];

/** These samples are not part of the integral, so a failure among them is none of its own. */
function unknown(cause: unknown): undefined {
  if (cause instanceof MonteGpuError && PROBE_FAILURES.includes(cause.code)) return undefined;
  throw cause;
}

export interface FaceProbe {
  scope: Scope;
  memory: StreamMemory;
  sampling: Sampling;
  problem: Problem;
  box: Box;
}

/** For each face, the mean of each integrand beside it, times the volume: the kernel runs once in a box flattened onto it. */
async function meansAt(probe: FaceProbe, faces: Face[]): Promise<(number[] | undefined)[]> {
  const { scope, memory, sampling, problem, box } = probe;
  const { values } = problem.program;
  const { offset, scale } = unitsOf(problem);
  const streams = Math.min(FACE_STREAMS, problem.placement.streams);
  const size = 4 * TALLY_WORDS * values * streams;
  const ranges = await guarded(memory.device, () => faces.map(() => ({ buffer: scope.allocate('a face', size) })));
  const dispatches = faces.map(({ axis, nearest }, i) => {
    const axes = box.axes.slice();
    axes.set([nearest, 0, nearest, nearest], 4 * axis);
    return sampling.loop.dispatch(0, 1, streams, { rng_integral_tallies: ranges[i], rng_integral_box: axes });
  });
  await submit(memory.device, dispatches);
  return memory.read(ranges, (parts) =>
    parts.map((part) => {
      try {
        return summarize(part, values, streams, false).map(({ mean }) => offset + scale * mean);
      } catch (cause) {
        return unknown(cause);
      }
    }),
  );
}

/** For each integrand, the face with the most of its integral out of reach, among those where that could exceed the error. */
export async function worstFaces(probe: FaceProbe, outcomes: IntegralOutcome[]): Promise<IntegralOutcome['face'][]> {
  const { warmup } = probe.sampling;
  // VEGAS crowds its points where the integrand is large, so its largest value says nothing of that.
  const boundOf = ({ step }: Face, largest: number): number => (warmup ? Infinity : step * largest);
  const faces = facesOf(probe.box, warmup && ((axis) => warmup.gapsOf(axis))).filter((face) =>
    outcomes.some(({ error, largest }) => error > 0 && boundOf(face, largest) > error),
  );
  if (faces.length === 0) return [];
  // In a wide box, looking at every face could take longer than the integral.
  const means = faces.length > 2 * MAX_DIMENSIONS ? undefined : await meansAt(probe, faces).catch(unknown);
  return outcomes.map(({ error, largest }, value) => {
    const masses = faces.map((face, i) => {
      const mean = means?.[i]?.[value];
      const mass = mean === undefined ? face.step * largest : face.length * Math.abs(mean);
      return { ...face, mass: Math.min(mass, boundOf(face, largest)) };
    });
    return error > 0 ? masses.reduce((worst, face) => (face.mass > worst.mass ? face : worst)) : undefined;
  });
}
