// The record of a measurement on a graph, and the kernels that fill it.
import cellEnergies from '../../../shaders/lattice/graph/cell-energies.wgsl';
import overlapBins from '../../../shaders/lattice/graph/overlap-bins.wgsl';
import measureShader from '../../../shaders/lattice/graph/measure.wgsl';
import { LOOP_BUDGET } from '../../gpu/dispatch.js';
import { constants, using } from '../../gpu/link.js';
import { calc } from '../../runner/expression.js';
import { overlapEdges } from '../moments.js';
import type { EnergyTerm, SumKernel, SumRules } from '../spins/model.js';
import type { GraphPlan } from './model.js';

/** An invocation takes at least this many places, to hide the cost of its atomics. */
const MIN_DEPTH = 8;
/** A count of measure-bits.wgsl has a byte. */
const MAX_COUNT = 255;
/** What a spin's own term of 1 counts. */
const OWN_UNIT = 2 ** 24;

/** An invocation ends with 256 atomic additions, so it takes at least this many places of a colour, and at most the second. */
const CELL_DEPTHS = [8, 340];

function cellKernel({ geometry, storage }: GraphPlan, layout: SumRules['layout'], threads: number): SumKernel {
  const [places, cells] = [geometry.block.vertices / 2, storage.groups / 4];
  const depth = Math.min(CELL_DEPTHS[1], Math.max(CELL_DEPTHS[0], Math.floor((places * cells) / threads)));
  const parts = Math.ceil(places / depth);
  const planes = Math.ceil(Math.log2(6 * Math.ceil(places / parts) + 1));
  const main = using(cellEnergies, storage.module, constants({ ...layout, PARTS: parts, PLANES: planes }));
  return { main, invocations: parts * cells, loops: (depth + 32) * (2 * planes + 6) };
}

export function graphSums(plan: GraphPlan, wanted: { staggered: boolean; overlap: boolean }): SumRules {
  const { geometry, model, storage } = plan;
  const { block, folds, siteFields } = geometry;
  const { components, bits, units, ownEnergy, overflow } = model;
  const { fixed, chunk, spans } = storage.tables;
  const binEnds = overlapEdges(geometry.sites).slice(1);
  let count = bits === 1 ? 4 : 2 + 3 * components;
  const take = (needed: boolean, sums = 1): number | undefined => (needed ? (count += sums) - sums : undefined);
  const at = {
    field: take(siteFields),
    own: take(ownEnergy !== undefined),
    failure: take(overflow !== undefined),
    staggered: take(wanted.staggered, components),
    overlap: take(wanted.overlap, 4 + binEnds.length),
  };
  const terms: EnergyTerm[] = [];
  if (at.field) terms.push({ sum: at.field, unit: fixed.fieldScale * units.field, energy: () => -1 });
  if (at.own) terms.push({ sum: at.own, unit: OWN_UNIT, energy: (couplings) => couplings.ownEnergy ?? 0 });

  const degree = Math.max(1, Math.min(chunk, block.maxDegree));
  const counted = bits === 1 && fixed.weight !== 0 && degree * MIN_DEPTH <= MAX_COUNT;
  // The most that one span or one place can add to a sum of 32 bits.
  const largest = Math.max(fixed.rowBound, units.wave, bits === 1 && !siteFields ? 0 : 2 ** 24);
  const itemLoops = 3 * model.field.loops + degree * (bits === 1 ? model.field.loops : 1);
  const maxDepth = Math.floor(
    Math.min(MAX_COUNT / (counted ? degree : 1), (2 ** 31 - 1) / (folds * largest), LOOP_BUDGET / 2 / itemLoops),
  );
  const layout = {
    SUMS: count,
    SUM_WORDS: bits && 1.001 * folds * (spans + block.vertices) * largest < 2 ** 31 ? 1 : 2,
    SCALE: 2 ** 20,
  };
  const indices = {
    FIELD_SUM: at.field ?? count,
    OWN_SUM: at.own ?? count,
    FAILURE_SUM: at.failure ?? count,
    STAGGERED_SUM: at.staggered ?? count,
    LARGEST_TERM: `f32(${(2 ** 62 / (spans + block.vertices)).toExponential(3)})`,
    COUNTED: counted,
  };

  function kernels(threads: number, whole: boolean): SumKernel[] {
    if (!whole && storage.sliced === 'cells' && geometry.bipartite) return [cellKernel(plan, layout, threads)];
    const items = Math.max(spans, block.vertices);
    const depth = Math.min(maxDepth, Math.max(MIN_DEPTH, Math.floor((items * storage.groups) / threads)));
    const parts = Math.ceil(items / depth);
    const summing = (first: number): SumKernel => ({
      main: using(
        measureShader,
        model.measuring,
        storage.module,
        constants({ ...layout, ...indices, PARTS: parts, WHOLE: whole, FIRST_SUM: first, OVERLAP: first > 0 }),
      ),
      invocations: parts * storage.groups,
      loops: depth * itemLoops + 512,
    });
    if (!whole || !at.overlap) return [summing(0)];
    const bins = constants({ ...layout, FIRST_SUM: at.overlap, BIN_ENDS: `array(${binEnds.map((end) => `${end}u`)})` });
    const binning = {
      main: using(overlapBins, storage.module, bins),
      invocations: geometry.replicas,
      loops: binEnds.length,
    };
    return [summing(0), summing(at.overlap), binning];
  }

  return {
    kernels,
    layout,
    unit: units.alignment,
    // The counts leave out the sign that all bonds share.
    pairUnit: fixed.weightScale * units.pair * (counted ? fixed.weight : 1),
    waveUnit: units.wave,
    terms,
    own: model.ownMeasurements && ((sum) => [calc.quotient(sum(4), geometry.sites * layout.SCALE)]),
    staggered: at.staggered,
    overlap: at.overlap,
    overflow: overflow === undefined ? undefined : { sum: indices.FAILURE_SUM, problem: overflow },
  };
}
