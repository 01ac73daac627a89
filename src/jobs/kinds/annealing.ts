// A task is one call of `anneal`.
import { anneal, ANNEAL_TABLE, type AnnealOptions, planAnnealing } from '../../lattice/anneal/anneal.js';
import { defineKind } from '../kind.js';

/** A task's streams are fixed before a device is known, so the default cannot follow the device. */
const MAX_DEFAULT_REPLICAS = 256;
/** The updates that a second counts as, where tasks are weighed against each other. */
const STEPS_A_SECOND = 1e9;

export const annealing = defineKind<AnnealOptions>({
  table: { ...ANNEAL_TABLE, replicas: ANNEAL_TABLE.replicas.optional(String(MAX_DEFAULT_REPLICAS)) },
  released: ['graph', 'problem', 'replicas'],
  generator: 'xoshiro128',
  axis: 'sweeps',
  spareAxes: ['seconds'],
  exact: ['best', 'found', 'anneals', 'foundAfter'],
  plan(options, given) {
    const { inputs, placement } = planAnnealing(options).on();
    const { problem, graph, keep, sweeps, seconds = 0 } = inputs;
    const replicas = options.replicas ? inputs.replicas : Math.min(inputs.replicas, MAX_DEFAULT_REPLICAS);
    return {
      settings: { graph: given.graph, problem, replicas },
      streams: (placement.streams * replicas) / inputs.replicas,
      points: 1,
      work: sweeps ? sweeps * replicas * graph.vertices : Math.ceil(seconds * STEPS_A_SECOND),
      kept: keep * graph.vertices,
    };
  },
  async run(device, options) {
    const { best, others, anneals, sweeps, ...rest } = await anneal(device, options);
    const solutions = [best, ...others];
    const { length } = best.state;
    const values = new Float64Array(solutions.length * length);
    solutions.forEach(({ state }, i) => values.set(state, i * length));
    return {
      ...rest,
      points: [{ sweeps, best: best.value, found: best.found, anneals, foundAfter: best.foundAfter }],
      values: solutions.map(({ value }) => value),
      series: [{ name: 'states', shape: [solutions.length, length], values }],
    };
  },
});
