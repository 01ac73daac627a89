// Real couplings and fields as integers, so that sums of them are the same in any order and on any device.
import type { SiteGraph } from '../geometry/site-graph.js';
import { differsInSize } from '../geometry/disorder.js';

/** The sum of the weights in one row, or in one chunk of a hub's, and the largest field, have at most this many bits. */
const ROW_BITS = 24;
/** A hub's sum has at most this many, so that a difference of two still fits. */
const HUB_BITS = 29;

export interface FixedPoint {
  /** An integer weight is its coupling times this, rounded; and so for fields. */
  weightScale: number;
  fieldScale: number;
  /** The integer that every bond has, but for the masks of signs; 0 if they need a table. */
  weight: number;
  /** Whether two-state spins need masks of signs. */
  signed: boolean;
  /** Bounds on the sum of the sizes of the integer weights: in a row of at most a chunk, and in any row. */
  rowBound: number;
  hubBound: number;
  /** A bound on the size of a site's field. */
  fieldBound: number;
  /** Whether rounding may change a coupling. */
  inexact: boolean;
}

/** The largest power of two that keeps `value` within `bits` bits. */
const scaleFor = (value: number, bits: number): number => (value > 0 ? 2 ** (bits - Math.ceil(Math.log2(value))) : 1);

/** The scales depend on the law of the disorder and not on what was drawn, so a sample is the same in any run. */
export function fixedPointOf({ block, disorder }: SiteGraph, chunk: number, twoState: boolean): FixedPoint {
  const { vertices, from, to, weights, fields } = block;
  const sums = new Float64Array(vertices);
  let [smallest, largest, negative] = [Infinity, 0, 0];
  for (let edge = 0; edge < from.length; edge++) {
    const weight = weights?.[edge] ?? 1;
    const size = Math.abs(weight);
    sums[from[edge]] += size;
    sums[to[edge]] += size;
    smallest = Math.min(smallest, size);
    largest = Math.max(largest, size);
    if (weight < 0) negative++;
  }
  const factor = disorder.bonds?.bound ?? 1;
  const hub = factor * sums.reduce((a, b) => Math.max(a, b));
  const row = Math.min(hub, chunk * factor * largest);
  const oneSize = smallest === largest && largest > 0 && (disorder.bonds?.signsOnly ?? true);
  // One size is its own unit, and so is exact.
  const base = oneSize ? factor * largest : 1;
  const mixed = (negative > 0 && negative < from.length) || disorder.bonds !== undefined;
  const masks = twoState && !differsInSize(disorder);
  const constant = oneSize && (masks || (!mixed && !differsInSize(disorder)));
  const scale = constant && twoState ? 1 : Math.min(scaleFor(row / base, ROW_BITS), scaleFor(hub / base, HUB_BITS));
  const weightScale = scale / base;
  const fieldBound = (fields?.reduce((a, b) => Math.max(a, Math.abs(b)), 0) ?? 0) + (disorder.fields?.bound ?? 0);
  // Each weight can be rounded up by half a unit.
  const slack = (degree: number): number => (oneSize ? 0 : Math.ceil(degree / 2));
  return {
    weightScale,
    fieldScale: scaleFor(fieldBound, ROW_BITS),
    weight: constant ? (negative > 0 && !mixed ? -scale : scale) : 0,
    signed: masks && (constant ? mixed : disorder.bonds !== undefined),
    rowBound: Math.max(1, Math.round(row * weightScale) + slack(Math.min(chunk, block.maxDegree))),
    hubBound: Math.max(1, Math.round(hub * weightScale) + slack(block.maxDegree)),
    fieldBound,
    inexact: !oneSize && (Boolean(disorder.bonds) || Boolean(weights?.some((w) => !Number.isInteger(w * weightScale)))),
  };
}
