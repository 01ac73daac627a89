// Averages over disorder samples. Samples are independent, and each one's thermal noise is part of their scatter, so the
// scatter alone gives the errors.
import { concerning, type Finding } from '../../analysis/findings.js';
import { byName } from '../../runner/result.js';
import { formulasOf, LENGTHS, type Means, type PointFacts, PRODUCTS } from '../formulas.js';
import { type Average, nestedPoint, type Point } from '../point.js';
import { DRIFTING, driftName, equilibriumFindings, LINK_GAP } from './equilibrium.js';
import { jackknifeParts, type SampleMoments } from './jackknife.js';
import type { ReplicaSums } from './sums.js';

/** The thermal means of each sample. Replicas are independent but for those that are `together` in a row. */
export function sampleMoments(
  sums: Pick<ReplicaSums, 'mean'>,
  columns: readonly string[],
  point: number,
  { samples, copies, together, measurements }: Record<'samples' | 'copies' | 'together' | 'measurements', number>,
): SampleMoments {
  const bySample = (of: (meansOf: (column: string, from?: number, to?: number) => number[]) => number): number[] =>
    Array.from({ length: samples }, (_, sample) =>
      of((column, from, to) =>
        Array.from({ length: copies }, (_, copy) =>
          sums.mean(point, sample * copies + copy, columns.lastIndexOf(column), from, to),
        ),
      ),
    );
  const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length;
  function product(values: number[]): number {
    const size = copies > together ? together : 1;
    const parts = Array.from({ length: copies / size }, (_, i) => mean(values.slice(i * size, (i + 1) * size)));
    const centre = mean(parts);
    // This is the mean product of two different parts, in a form that keeps its digits.
    return centre ** 2 - mean(parts.map((part) => (part - centre) ** 2)) / Math.max(1, parts.length - 1);
  }
  const moments: SampleMoments = byName(columns, (i) => bySample((meansOf) => mean(meansOf(columns[i]))));
  for (const [name, column] of Object.entries(PRODUCTS))
    moments[name] = bySample((meansOf) => product(meansOf(column)));
  for (const column of DRIFTING.filter((name) => columns.includes(name) && measurements >= 4))
    moments[driftName(column)] = bySample((meansOf) => mean(meansOf(column, 2)) - mean(meansOf(column, 0, 1)));
  return moments;
}

/** Names in `moments` that are no columns. */
const DERIVED = [...Object.keys(PRODUCTS), ...DRIFTING.map(driftName), LINK_GAP];

/** The disorder average, with errors by the jackknife. `findings` gets the reasons to distrust it. */
export function averagePoint(facts: PointFacts, moments: SampleMoments, findings: Finding[]): Point<Average> {
  const names = Object.keys(moments);
  const count = moments.energy.length;
  const { thermal, magnetic, others } = formulasOf(
    facts,
    names.filter((name) => !DERIVED.includes(name)),
  );
  const formulas = { ...thermal, ...magnetic, ...others };
  const samples: SampleMoments = Object.fromEntries(Object.keys(formulas).map((name) => [name, []]));
  for (let sample = 0; sample < count; sample++) {
    const own: Means = byName(names, (i) => moments[names[i]][sample]);
    for (const [name, formula] of Object.entries(formulas))
      samples[name].push(LENGTHS.includes(name) ? Math.sqrt(Math.max(0, formula(own))) : formula(own));
  }
  findings.push(...concerning(equilibriumFindings(moments), { at: ['beta', facts.beta] }));
  return {
    ...nestedPoint(facts.beta, facts.sites, jackknifeParts(formulas, moments)),
    samples: { results: samples, moments },
  };
}
