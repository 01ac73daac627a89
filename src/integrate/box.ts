import { refuse } from '../base/checks.js';
import { MonteGpuError } from '../base/errors.js';

/** The axes whose coordinates a kernel keeps in registers. */
export const MAX_DIMENSIONS = 64;
/** The axes of a point in memory. It then takes half of the private memory that every device has, and the box a whole uniform. */
export const MAX_WIDE_DIMENSIONS = 1024;
const LARGEST = 1e38;
/** An axis must hold about this many f32 values. */
const MIN_STEPS = 1024;

export type Interval = readonly [low: number, high: number];

/** One end of an axis, with the nearest coordinate that a point can have. */
export interface Face {
  axis: number;
  end: number;
  nearest: number;
  /** The part of the axis that the points miss there, as a fraction of it. */
  step: number;
  /** The length of that part, in widths. At an infinite end, the distance of the farthest point stands in. */
  length: number;
}

export interface Box {
  sides: Interval[];
  /** The product of the widths. An infinite axis has the width of `frameOf`. */
  volume: number;
  /** Whether an infinite axis is reached by a change of variable. */
  stretched: boolean;
  /** The ends of each axis, laid out as `rng_integral_box` in shaders/integrate/place.wgsl. */
  axes: Float32Array;
  /** The coarsest step of f32 along any axis, as a fraction of its width. */
  resolution: number;
}

/** The gap between f32 values of about this size, and no less than the smallest one that no device flushes to zero. */
export const stepAt = (value: number): number => 2 ** Math.max(-126, Math.floor(Math.log2(Math.abs(value))) - 23);

/** The nearest f32 that lies beyond `end` in a direction. */
function within(end: number, direction: 1 | -1): number {
  if (!Number.isFinite(end)) return -direction * 3.4e38;
  const rounded = Math.fround(end);
  const near = Math.fround(rounded + (direction * stepAt(rounded)) / 2);
  return near !== rounded && Math.abs(near) >= 2 ** -126 ? near : rounded + direction * stepAt(rounded);
}

export function checkInterval(name: string, interval: unknown, unbounded = false): Interval {
  const [low, high] = Array.isArray(interval) && interval.length === 2 ? interval : [];
  const allowed = (end: unknown): boolean =>
    typeof end === 'number' && (Math.abs(end) <= LARGEST || (unbounded && Math.abs(end) === Infinity));
  if (!allowed(low) || !allowed(high) || !(low < high)) {
    const ends = unbounded ? 'infinite or within ±1e38' : 'within ±1e38';
    refuse(name, `[low, high] with low below high, each ${ends}`, interval);
  }
  if (high - low < Infinity && high - low < MIN_STEPS * stepAt(Math.max(-low, high))) {
    refuse(name, `wide enough to hold ${MIN_STEPS} f32 values; shift or scale the variable`, interval);
  }
  return [low, high];
}

/** The ends of each axis, of a box of any volume. */
export function checkSides(box: readonly Interval[], unbounded = false, max = MAX_DIMENSIONS): Interval[] {
  if (!Array.isArray(box) || box.length < 1 || box.length > max) {
    const more = Array.isArray(box) && box.length > max && unbounded && max < MAX_WIDE_DIMENSIONS;
    const wider = more ? ` (or to ${MAX_WIDE_DIMENSIONS}, with the method plain or quasi-random)` : '';
    refuse('box', `a list of 1 to ${max} pairs [low, high]${wider}`, box);
  }
  return Array.from(box, (side, axis) => checkInterval(`box[${axis}]`, side, unbounded));
}

/** Where an axis begins, and its width. Of an infinite axis, about half the points lie within one width of there. */
function frameOf([low, high]: Interval): [origin: number, width: number] {
  if (high - low < Infinity) return [low, high - low];
  const end = [low, high].find(Number.isFinite) ?? 0;
  return [end, Math.max(1, MIN_STEPS * stepAt(end))];
}

/** With `proposed`, the box only says where the integrand counts, and its volume is taken as 1. */
export function checkBox(box: readonly Interval[], proposed: boolean, max = MAX_DIMENSIONS): Box {
  const sides = checkSides(box, true, max);
  const frames = sides.map(frameOf);
  const volume = proposed ? 1 : frames.reduce((product, [, width]) => product * width, 1);
  if (!(volume > 1e-200 && volume < 1e200)) {
    throw new MonteGpuError('limit', `the volume of the box must be from 1e-200 to 1e200; got ${volume}`);
  }
  // A fraction near 1 has 24 bits, so one that rounds to 1 must not come far nearer to an upper end of about 0 than the rest.
  const axes = sides.flatMap(([low, high], axis) =>
    proposed
      ? [Math.max(low, -3.4e38), Math.min(high, 3.4e38), within(low, 1), within(high, -1)]
      : [...frames[axis], within(low, 1), Math.min(within(high, -1), high - frames[axis][1] * 2 ** -26)],
  );
  const steps = sides.map(([low, high], axis) =>
    high - low < Infinity
      ? stepAt(Math.max(-low, high)) / (high - low)
      : stepAt(proposed ? 0 : frames[axis][0]) / frames[axis][1],
  );
  return {
    sides,
    volume,
    stretched: !proposed && sides.some(([low, high]) => high - low === Infinity),
    axes: Float32Array.from(axes),
    resolution: Math.max(2 ** -23, ...steps),
  };
}

/**
 * The faces of a box whose points `rng_integral_coordinate` in shaders/integrate/place.wgsl places. `gapsOf` gives the
 * fractions of an axis, at its two ends, that lie between two of the points that a method can make.
 */
export function facesOf({ sides, axes }: Box, gapsOf?: (axis: number) => number[]): Face[] {
  return sides.flatMap((side, axis) => {
    const [origin, width] = frameOf(side);
    return side.map((end, upper) => {
      const gap = gapsOf?.(axis)[upper] ?? 2 ** -30;
      if (!Number.isFinite(end)) {
        const step = Math.max(gap / 2, 2 ** -40);
        return { axis, end, nearest: origin + (Math.sign(end) * width) / step, step, length: 1 / step };
      }
      const step = Math.max(stepAt(end) / width, upper ? 2 ** -24 : gap);
      const nearest = upper ? axes[4 * axis + 3] : Math.max(axes[4 * axis + 2], end + (width * gap) / 2);
      return { axis, end, nearest, step, length: step };
    });
  });
}
