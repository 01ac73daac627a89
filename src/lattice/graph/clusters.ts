// The cluster updates of a graph. Each finds all clusters by union-find (shaders/lattice/graph/clusters/forest.wgsl), and
// they differ in which bonds hold and which clusters flip.
import choose from '../../../shaders/lattice/graph/clusters/choose.wgsl';
import flip from '../../../shaders/lattice/graph/clusters/flip.wgsl';
import houdayerRules from '../../../shaders/lattice/graph/clusters/houdayer.wgsl';
import join from '../../../shaders/lattice/graph/clusters/join.wgsl';
import labels from '../../../shaders/lattice/graph/clusters/labels.wgsl';
import lanesShader from '../../../shaders/lattice/graph/clusters/lanes.wgsl';
import plant from '../../../shaders/lattice/graph/clusters/plant.wgsl';
import { type Dispatch, LOOP_BUDGET, spread } from '../../gpu/dispatch.js';
import { compile } from '../../gpu/kernel.js';
import { constants, using, type WgslModule } from '../../gpu/link.js';
import { offerLabels } from '../clusters/labels.js';
import { clusterCounts } from '../clusters/wolff-counts.js';
import { depthFor, laneLoading } from '../local/lanes.js';
import type { UpdateMethod, Updater } from '../update.js';
import type { GraphContext, GraphPlan, GraphUpdate } from './model.js';
import { RuleBuffer } from './sweep.js';

/** The loop iterations that are planned for joining two trees, or for finding a root. Trees are about ln N deep. */
const TREE_LOOPS = 24;
const CHOICE_BYTES = 32;

interface Forest {
  /** Declares which bonds hold, which sites are pinned, and how a spin flips. */
  module: WgslModule;
  /** The replicas that share a forest. Only a single one draws a mirror. */
  together: 1 | 2;
  /** For Wolff: the clusters in a sweep. */
  single?: number;
}

function open(context: GraphContext, { module, together, single }: Forest, lanes: number): Updater {
  const { device, scope, streams, storage, geometry, model } = context;
  const { vertices, maxDegree } = geometry.block;
  const owners = geometry.replicas / together;
  const rules = new RuleBuffer(context, model.rules(context, false));
  const tally = single ? clusterCounts(context, () => false) : undefined;
  const resources = {
    ...context.resources,
    ...rules.resources,
    nodes: scope.allocate(`the clusters of ${owners} lattices of ${geometry.label}`, 4 * vertices * owners),
    choices: scope.allocate('mirrors', CHOICE_BYTES * owners),
    tally: tally?.buffer ?? scope.allocate('no tally', 0),
  };
  const modules = [module, storage.module, constants({ LANES: lanes, TOGETHER: together, SINGLE: Boolean(single) })];
  const draw = 2 + 4 * streams.memory.loopsPerDraw;
  const stage = (main: WgslModule, items: number, each: number): Dispatch[] => {
    const kernel = streams.memory.compile(lanesShader, main, ...modules, ...laneLoading(context));
    const depth = Math.max(1, Math.floor(LOOP_BUDGET / each));
    return Array.from({ length: Math.ceil(items / (depth * lanes)) }, (_, i) => {
      const [begin, end] = [i * depth * lanes, Math.min(items, (i + 1) * depth * lanes)];
      const workgroups = spread(Math.min(lanes, end - begin) * owners);
      const loops = Math.ceil((end - begin) / lanes) * each;
      return streams.memory.dispatch(kernel, workgroups, { ...resources, work: Uint32Array.of(begin, end) }, loops);
    });
  };
  const degree = Math.min(maxDegree, storage.tables.chunk);
  const dispatches = [
    ...(together === 1 ? stage(choose, 1, 3 * draw) : []),
    ...stage(plant, vertices, draw),
    ...stage(join, storage.tables.spans, 2 + degree * TREE_LOOPS + Math.ceil(degree / 4) * draw),
    {
      kernel: compile(device, using(flip, ...modules)),
      workgroups: spread(vertices * storage.groups),
      resources,
      loops: storage.replicasPerGroup * TREE_LOOPS,
    },
  ];
  if (together === 1 && !single) {
    offerLabels(context, (replica, target) => ({
      kernel: compile(device, using(labels, ...modules)),
      workgroups: spread(vertices),
      resources: { ...resources, replica: Uint32Array.of(replica), labels: target },
    }));
  }
  rules.write(context.couplings);
  return {
    sweep(queue) {
      for (let cluster = 0; cluster < (single ?? 1); cluster++) queue.push(...dispatches);
    },
    retune: rules.write,
    tally,
  };
}

function forestUpdate(plan: GraphPlan, forest: Forest): GraphUpdate {
  const [{ vertices }, owners] = [plan.geometry.block, plan.geometry.replicas / forest.together];
  const lanes = Math.ceil(vertices / depthFor(plan, vertices, owners));
  return { streams: lanes * owners, open: (context) => open(context, forest, lanes) };
}

/** Swendsen-Wang, or with `single` that many clusters of Wolff's. */
export function mirrorUpdate(plan: GraphPlan, name: string, single?: number): GraphUpdate | string {
  const { mirrors } = plan.model;
  if (typeof mirrors === 'string') return mirrors;
  return {
    ...forestUpdate(plan, { module: mirrors.module(plan), together: 1, single }),
    insufficiency: mirrors.conserved && `${mirrors.conserved}; add another update, as in metropolis+${name}`,
  };
}

export const houdayer = (): UpdateMethod => ({
  name: 'houdayer',
  paired: true,
  onGraph(plan) {
    if (plan.model.bits !== 1) return 'it flips the sites at which two replicas differ, so it needs ising';
    return {
      ...forestUpdate(plan, { module: houdayerRules, together: 2 }),
      insufficiency:
        'it keeps the energy of a pair of replicas; add another update, as in metropolis+houdayer+tempering',
    };
  },
});
