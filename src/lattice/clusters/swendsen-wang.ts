// Swendsen and Wang (1987): find all clusters, and give each a new state.
import labels from '../../../shaders/lattice/clusters/labels.wgsl';
import moments from '../../../shaders/lattice/clusters/moments.wgsl';
import { checkBoolean, checkOptions } from '../../base/checks.js';
import { constants } from '../../gpu/link.js';
import { calc } from '../../runner/expression.js';
import { mirrorUpdate } from '../graph/clusters.js';
import type { Context, UpdateMethod, Updater } from '../update.js';
import { forestStreams, TileForest } from './forest.js';
import { offerLabels } from './labels.js';
import { clusterMethod, isEmbedded } from './rules.js';

const TALLY_WORDS = 3;

function open(context: Context, improved: boolean): Updater {
  const { model, geometry } = context;
  const { replicas, sites } = geometry;
  const forest = new TileForest(context);
  const dispatches = [...forest.finding, forest.flipping];
  offerLabels(context, (replica, target) =>
    forest.dispatch(forest.compile(labels), forest.tiles / replicas, {
      replica: Uint32Array.of(replica),
      labels: target,
    }),
  );
  const updater: Updater = {
    sweep: (queue) => queue.push(...dispatches),
    retune: (couplings) => forest.rules.write(couplings),
  };
  if (!improved) return updater;

  const tally = context.scope.allocate('cluster moments', 4 * TALLY_WORDS * replicas);
  for (const stage of ['CLEAR', 'ADD', 'SQUARE'])
    dispatches.push(forest.dispatch(forest.compile(moments, constants({ STAGE: stage })), forest.tiles, { tally }));
  // A mirror sees one component of M², and its direction is uniform.
  const unit = (isEmbedded(model) ? model.components : 1) / forest.momentScale ** 2 / sites;
  return {
    ...updater,
    tally: {
      names: ['improvedSusceptibility'],
      buffer: tally,
      words: TALLY_WORDS,
      values: (read) => [calc.product(unit, calc.sum(read('u64', 0), calc.square(read('i32', 2))))],
    },
  };
}

/** With `improved`, each point also gets `improvedSusceptibility`. */
export function swendsenWang(options: { improved?: boolean }): UpdateMethod {
  checkOptions('swendsen-wang', options, ['improved']);
  const { improved = false } = options;
  checkBoolean('improved of swendsen-wang', improved);
  return clusterMethod(
    'swendsen-wang',
    { improved: improved || undefined },
    (plan, rules) => {
      const refusal = improved ? rules.improvedRefusal?.(plan.couplings) : undefined;
      return refusal ?? { streams: forestStreams(plan), open: (context) => open(context, improved) };
    },
    (plan) =>
      improved ? `its improved estimator is for the periodic hypercubic lattice` : mirrorUpdate(plan, 'swendsen-wang'),
  );
}
