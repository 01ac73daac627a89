// The columns of a measurement, as expressions in the integer sums that the device has taken.
import { calc, type Expression, type FieldReader } from '../runner/expression.js';
import type { EngineParts } from './parts.js';
import type { Couplings, SumRules } from './spins/model.js';

/** The bins of the overlap's distribution, unless the overlap has fewer values. */
const OVERLAP_BINS = 41;

/** Each sum that the logarithm of the weight holds, with its index in the record, what 1 adds there, and its coupling. */
export function weightTerms({
  unit,
  pairUnit = unit,
  terms = [],
}: SumRules): { sum: number; unit: number; logWeight(at: Couplings): number }[] {
  return [
    { sum: 0, unit: pairUnit, logWeight: ({ bond }) => bond },
    { sum: 1, unit, logWeight: ({ field }) => field },
    ...terms.map((term) => ({ ...term, logWeight: (at: Couplings) => -(at.beta ?? 0) * term.energy(at) })),
  ];
}

/** Where each bin of the overlap begins, and where the last ends, counted in the sites at which two replicas agree. */
export function overlapEdges(sites: number): number[] {
  const bins = Math.min(sites + 1, OVERLAP_BINS);
  const edge = (bin: number): number => Math.round((bin * (sites + 1)) / bins);
  return Array.from({ length: bins + 1 }, (_, bin) => (2 * bin <= bins ? edge(bin) : sites + 1 - edge(bins - bin)));
}

export interface Moments {
  /** What a measurement gives, by its name in `Measurements`. */
  measured: Record<string, Expression>;
  /** What else the results need the means of. */
  powers: Record<string, Expression>;
  /** A number that is not 0 if a sum has overflowed. */
  overflow?: { flag: Expression; problem: string };
}

/** `read` names the words of a record. Stored runs depend on the order of the columns. */
export function momentsOf({ model, geometry, couplings, sums }: EngineParts, read: FieldReader): Moments {
  const {
    layout,
    unit,
    pairUnit = unit,
    waveUnit = layout.SCALE,
    terms = [],
    own,
    overflow,
    staggered,
    overlap,
  } = sums;
  const { sites, bondsPerSite } = geometry;
  const { SUM_WORDS: width, SCALE: scale } = layout;
  const { components, ownMeasurements = [], ownTerm } = model;
  const sum = (index: number): Expression => read(width === 1 ? 'i32' : 'i64', width * index);
  const perSite = (index: number, unit: number): Expression => calc.quotient(sum(index), sites * unit);
  const waveSquare = (first: number, count: number): Expression =>
    calc.quotient(
      calc.sum(...Array.from({ length: count }, (_, i) => calc.square(sum(first + i)))),
      sites * waveUnit * waveUnit,
    );
  /** The first component, the length and the square of a magnetization. */
  function magnetOf(first: number): Expression[] {
    const vector = Array.from({ length: components }, (_, i) => perSite(first + i, components === 1 ? unit : scale));
    const square = calc.sum(...vector.map(calc.square));
    return [vector[0], components === 1 ? calc.abs(vector[0]) : calc.root(square), square];
  }

  const others = terms.map((term) => perSite(term.sum, term.unit));
  const energy = calc.sum(
    model.energy(perSite(0, pairUnit), perSite(1, unit), bondsPerSite),
    ...terms.map((term, i) => calc.product(term.energy(couplings[0]), others[i])),
  );
  const [magnetization, absMagnetization, square] = magnetOf(components === 1 ? 1 : 2 + 2 * components);
  const measured: Moments['measured'] = {
    energy,
    magnetization,
    absMagnetization,
    structureFactor: waveSquare(2, 2 * components),
  };
  own?.(sum).forEach((value, i) => (measured[ownMeasurements[i]] = value));
  if (ownTerm) measured[ownTerm] = others[others.length - 1];
  const powers: Moments['powers'] = {
    energy2: calc.square(energy),
    magnetization2: square,
    magnetization4: calc.square(square),
  };
  if (staggered !== undefined) {
    const [, length, square] = magnetOf(staggered);
    measured.staggeredMagnetization = length;
    Object.assign(powers, { staggered2: square, staggered4: calc.square(square) });
  }
  if (overlap !== undefined) {
    measured.overlap = perSite(overlap + 1, 1);
    measured.linkOverlap = calc.quotient(sum(overlap), Math.max(1, Math.round(sites * bondsPerSite)));
    const square = calc.square(measured.overlap);
    Object.assign(powers, {
      overlapSquared: square,
      overlap4: calc.square(square),
      overlapWave: waveSquare(overlap + 2, 2),
    });
    for (let bin = 0; bin + 1 < overlapEdges(sites).length; bin++)
      powers[`overlapDistribution[${bin}]`] = sum(overlap + 4 + bin);
  }
  return { measured, powers, overflow: overflow && { flag: sum(overflow.sum), problem: overflow.problem } };
}
