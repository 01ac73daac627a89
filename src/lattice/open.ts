// The two ways to an engine: from its first state, and from a snapshot.
import { refuse } from '../base/checks.js';
import { unpack } from '../base/container.js';
import { MonteGpuError } from '../base/errors.js';
import type { RandomGenerator } from '../generators/generator.js';
import { parseGenerator } from '../generators/registry.js';
import { restoreBuffer, writeBuffer } from '../gpu/buffers.js';
import { guarded } from '../gpu/guard.js';
import { buildInScope } from '../gpu/scope.js';
import { openOrLoadStreams } from '../rng/snapshot.js';
import { type EngineOptions, LATTICE_FORMAT, LatticeEngine, type LatticeFields } from './engine.js';
import type { Graph } from './geometry/graph.js';
import { designLattice, type LatticeDesign } from './settings.js';
import type { Model } from './spins/model.js';
import { parseModel } from './spins/registry.js';
import { firstState } from './start.js';

function open(
  device: GPUDevice,
  design: LatticeDesign,
  options: EngineOptions & { signal?: AbortSignal },
  saved: Uint8Array | undefined,
  prepare: (engine: LatticeEngine) => void,
): Promise<LatticeEngine> {
  return buildInScope(device, async (scope) => {
    await design.code?.check(device);
    const streams = scope.own(await openOrLoadStreams(device, design.placement, saved, options));
    return guarded(device, () => {
      const engine = new LatticeEngine(scope, design, streams, options);
      prepare(engine);
      return engine;
    });
  });
}

export function startEngine(
  device: GPUDevice,
  design: LatticeDesign,
  options: EngineOptions & { signal?: AbortSignal },
): Promise<LatticeEngine> {
  const { start, seed, firstStream } = design.settings;
  const composition = design.schedule.find((update) => update.composition)?.composition;
  return open(device, design, options, undefined, ({ spins }) =>
    writeBuffer(device, spins, 0, firstState(design, start, `${firstStream}:${seed}`, composition)),
  );
}

export async function restoreEngine(
  device: GPUDevice,
  snapshot: Uint8Array | ArrayBuffer,
  {
    generator: given,
    model,
    graph,
    ...options
  }: EngineOptions & { generator?: RandomGenerator; model?: Model; graph?: Graph },
): Promise<LatticeEngine> {
  const { fields, blocks } = unpack<LatticeFields>(LATTICE_FORMAT, snapshot);
  const generator = given ?? parseGenerator(fields.settings.generator);
  const { graph: summary, size, staggered = false } = fields.settings;
  if (Boolean(summary) !== Boolean(graph))
    refuse(
      'graph',
      summary
        ? `given again, since a snapshot does not hold its ${summary.edges} edges`
        : 'left out, since the snapshot is of a lattice',
      graph,
    );
  const design = designLattice({
    ...fields.settings,
    size: summary ? undefined : size,
    graph,
    staggered,
    model: model ?? parseModel(fields.settings.model),
    generator,
    streams: fields.settings.wantedStreams,
  });
  if (model && design.model.name !== fields.settings.model)
    throw new MonteGpuError('bad-data', `the snapshot is of ${fields.settings.model}, not of ${design.model.name}`);
  if (JSON.stringify(design.settings.graph) !== JSON.stringify(summary))
    throw new MonteGpuError(
      'bad-data',
      'the snapshot is of another graph: its edges, weights, fields or positions differ',
    );
  return open(device, design, options, blocks[0], (engine) => {
    if (engine.streams.memory.placement.streams !== design.settings.streams)
      throw new MonteGpuError('bad-data', 'the snapshot does not fit its own settings (the number of streams)');
    engine.sweeps = fields.sweeps;
    restoreBuffer(device, engine.spins, blocks[1]);
    engine.updaters.forEach((updater, i) => {
      updater.restore?.(blocks[2 + 2 * i]);
      if (updater.tally) restoreBuffer(device, updater.tally.buffer, blocks[3 + 2 * i]);
    });
  });
}
