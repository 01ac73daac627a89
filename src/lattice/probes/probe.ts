// A probe sums something over the sites of any lattice, in floats, with a kernel of its own. Probes only read the spins,
// so asking for one changes no trajectory.
import sumShader from '../../../shaders/lattice/probes/sum.wgsl';
import totalShader from '../../../shaders/lattice/probes/total.wgsl';
import { MonteGpuError } from '../../base/errors.js';
import { floatBits } from '../../base/words.js';
import { type Dispatch, LOOP_BUDGET, spread } from '../../gpu/dispatch.js';
import { compile } from '../../gpu/kernel.js';
import { constants, using, type WgslModule } from '../../gpu/link.js';
import type { Scope } from '../../gpu/scope.js';
import type { Expression } from '../../runner/expression.js';
import { drawingModule } from '../drawing.js';
import { vec4u } from '../geometry/grid.js';
import type { AnyPlan } from '../spins/model.js';
import type { Tally } from '../update.js';

export interface Probe {
  /** The option that asks for it. */
  name: string;
  /** Declares `site_terms`. */
  module: WgslModule;
  channels: number;
  /** The loop iterations of one site, at most. */
  loops?: number;
  table?(): Uint32Array;
  /** Its columns of a measurement by name. `sum(i)` is number `i` of its channels, four to each. */
  columns: Record<string, (sum: (index: number) => Expression) => Expression>;
}

/** A probe with the number of invocations that share a replica and a channel. */
export type PlannedProbe = Probe & { parts: number };

/** A GPU wants this many invocations. */
const WANTED_THREADS = 2 ** 16;
const MAX_PARTS = 2 ** 14;
/** The sites of an invocation. A longer sum of floats would lose digits. */
const MIN_DEPTH = 8;
const MAX_DEPTH = 1024;
/** More parts than this are added up in two passes. */
const ONE_PASS = 128;

export function planProbe(probe: Probe, { geometry: { sites, replicas, label } }: AnyPlan): PlannedProbe {
  const { name, channels, loops = 0 } = probe;
  const needed = Math.ceil(sites / Math.floor(LOOP_BUDGET / (1 + loops)));
  if (!(needed <= MAX_PARTS))
    throw new MonteGpuError(
      'limit',
      `${name} cannot be measured on ${label}: it has too many sites, or a site too many neighbours`,
    );
  const wanted = Math.min(sites / MIN_DEPTH, WANTED_THREADS / (replicas * channels));
  return { ...probe, parts: Math.min(sites, MAX_PARTS, Math.ceil(Math.max(needed, wanted, sites / MAX_DEPTH))) };
}

/** `bonds` is the module for the plan's geometry: shaders/lattice/probes/grid.wgsl or graph.wgsl. */
export function openProbe(
  scope: Scope,
  plan: AnyPlan & { siteBonds: WgslModule },
  { name, module, channels, parts, loops = 0, table, columns }: PlannedProbe,
  resources: Record<string, GPUBuffer>,
): { tally: Tally; dispatches: Dispatch[] } {
  const { geometry, model, storage } = plan;
  const { frame, replicas, sites } = geometry;
  const directions = (model.directions ?? []).flatMap(([x, y = 0]) => [x, y].map(floatBits));
  const own = table?.() ?? [];
  const words = new Uint32Array(directions.length + own.length);
  words.set(directions);
  words.set(own, directions.length);
  const shape = constants({
    ...storage.constants,
    CHANNELS: channels,
    INTERLEAVED: storage.interleaved === true,
    DIRECTIONS: directions.length / 2,
    BASIS_SITES: frame.basisSites,
    CELLS: vec4u([...frame.size, 1, 1, 1, 1].slice(0, 4)),
    WRAPS: `vec4(${[0, 1, 2, 3].map((axis) => frame.wraps[axis] === true)})`,
  });
  const buffers = {
    ...resources,
    lattice_words: resources.spins,
    probe_table: scope.upload(`the table of ${name}`, words),
    partial_sums: scope.allocate(`the sums of ${name}`, 16 * channels * parts * replicas),
    totals: scope.allocate(name, 4 * (4 * channels + 1) * replicas),
  };
  const summing = compile(
    scope.device,
    using(sumShader, module, plan.siteBonds, drawingModule(plan), shape, constants({ PARTS: parts })),
  );
  const adding = (from: number, to: number): Dispatch => ({
    kernel: compile(scope.device, using(totalShader, shape, constants({ PARTS: from, TOTALS: to }))),
    workgroups: spread(to * channels * replicas),
    resources: buffers,
    loops: Math.ceil(from / to),
  });
  return {
    dispatches: [
      {
        kernel: summing,
        workgroups: spread(channels * parts * replicas),
        resources: buffers,
        loops: Math.ceil(sites / parts) * (1 + loops),
      },
      ...(parts > ONE_PASS ? [adding(parts, ONE_PASS), adding(ONE_PASS, 1)] : [adding(parts, 1)]),
    ],
    tally: {
      names: Object.keys(columns),
      buffer: buffers.totals,
      words: 4 * channels + 1,
      values: (read) => Object.values(columns).map((column) => column((index) => read('f32', index))),
      failure: {
        word: 4 * channels,
        problem: `a sum for ${name} is not a number or beyond 1e37, or a loop in it ran too long for this device`,
      },
    },
  };
}
