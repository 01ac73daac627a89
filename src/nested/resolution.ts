// What a run in a box could not resolve: a posterior on few floats or against a wall, and an energy that is flat.
import type { Finding } from '../analysis/findings.js';
import { showFloat } from '../base/checks.js';
import { type Interval, stepAt } from '../integrate/box.js';
import { IMPOSSIBLE } from './model.js';
import type { RemovedPoints } from './removed.js';
import { MIN_STEP } from './tuning.js';
import type { PosteriorWeights } from './weights.js';

/** f32 is fine enough if this many samples of the posterior span at least this many floats along each axis. */
const [PROBED, MIN_FLOATS] = [16, 16];
/** The points of equal weight that stand for the posterior. */
const COMB = 2048;
/** The floats beside a wall whose weight is compared, and by how much more each of the nearest must have to be singular. */
const WALL = { near: 16, far: 256, rise: 3 };
/** Beside a singular wall, this share of the posterior is too much however large the error is. */
const MAX_WALL_SHARE = 0.05;

/** Whether the middle half of the posterior lies on only a few floats along some axis. */
function onFewFloats({ coordinates, every }: RemovedPoints, dimensions: number, weights: PosteriorWeights): boolean {
  const [first, last] = [0.25, 0.75].map((share) => Math.ceil(weights.pointAt(share) / every));
  if (coordinates.length === 0 || last - first < PROBED) return false;
  return Array.from({ length: dimensions }).some((_, axis) => {
    const at = (i: number): number => first + Math.floor((i * (last - first)) / PROBED);
    const values = Array.from({ length: PROBED }, (_, i) => coordinates[at(i) * dimensions + axis]);
    const [min, max] = [Math.min(...values), Math.max(...values)];
    return max - min < MIN_FLOATS * 2 ** -23 * Math.max(-min, max);
  });
}

/** No walk comes within one float of a wall. Under a power law, what lies there weighs at least about as much as the next few. */
function singularWall(removed: RemovedPoints, box: readonly Interval[], points: Uint32Array, error: number) {
  const { coordinates, every } = removed;
  if (coordinates.length === 0) return undefined;
  for (const [axis, side] of box.entries()) {
    for (const wall of side) {
      // Near 0 the floats are finer than the shortest step of a walk.
      const step = Math.max(stepAt(wall), MIN_STEP);
      let [near, far] = [0, 0];
      for (const point of points) {
        const floats = Math.abs(coordinates[Math.floor(point / every) * box.length + axis] - wall) / step;
        if (floats <= WALL.near) near++;
        else if (floats <= WALL.far) far++;
      }
      const rising = near / WALL.near > (WALL.rise * far) / (WALL.far - WALL.near);
      if (!rising || near < Math.max(4, points.length * Math.min(error / 2, MAX_WALL_SHARE))) continue;
      const distance = (WALL.near * step).toPrecision(1);
      return {
        code: 'singular-wall',
        problem: `the posterior piles up within ${distance} of the wall of box[${axis}] at ${wall}, and f32 loses what lies nearest, so ln Z is too low`,
        remedy: 'use the logarithm of the distance from that wall as the variable',
        evidence: { axis, wall, share: near / points.length },
      };
    }
  }
  return undefined;
}

/** Clones that never moved share their parent's energy, but hardly more than this many do. */
const MAX_COPIES = 4;

/** On a plateau nothing leads the walks downhill, so the run ends without having looked for what may lie below it. */
function flatFloor({ energy }: RemovedPoints, points: Uint32Array, pool: number): Finding | undefined {
  const floor = energy[energy.length - 1];
  const onFloor = points.filter((point) => energy[point] === floor);
  const share = onFloor.length / points.length;
  // At a beta beyond the run's depth, the lowest point and any copies of it have all the weight. They are no plateau.
  if (share <= 0.5 || new Set(onFloor).size <= MAX_COPIES) return undefined;
  let gap = Infinity;
  for (let i = 0; i < energy.length; i++)
    if (energy[i] !== floor && energy[i] < IMPOSSIBLE) gap = Math.min(gap, Math.abs(energy[i] - floor));
  // If the next energy is the next float, the plateau is rounding, which has its own finding.
  if (gap <= 2 * stepAt(floor)) return undefined;
  return {
    code: 'flat-energy',
    problem: `the energy is ${showFloat(floor)} over most of the posterior, so a well under 1/${pool} of that plateau would have been missed`,
    remedy: 'if this is a floor or a penalty, let it slope towards the well and double the margin, or shrink the box',
    evidence: { floor, share },
  };
}

/** At most one finding, since a posterior on one float also has one energy. */
export function resolutionFinding(
  removed: RemovedPoints,
  { box, pool }: { box: readonly Interval[]; pool: number },
  weights: PosteriorWeights,
): Finding | undefined {
  const points = weights.comb(COMB);
  const problem = 'f32 is too coarse for a posterior so narrow and so far from 0';
  return (
    singularWall(removed, box, points, weights.logSumError) ??
    (onFewFloats(removed, box.length, weights)
      ? { code: 'rounding', problem, remedy: 'shift the variable' }
      : flatFloor(removed, points, pool))
  );
}
