// ln Z and the entropy of a small system, from the definitions in ../graph/reference.js.
import { expect } from 'vitest';
import { simulate } from '../../../src/lattice/index.ts';
import { device } from '../../support/device.js';
import {
  definitionOf,
  energyOf,
  exactMeans,
  expectAgreement,
  graphOf,
  optionsOf,
  statesOf,
} from '../graph/reference.js';

const sum = (values) => values.reduce((a, b) => a + b, 0);
/** The circumference of a circle, and the areas of the spheres in three and four dimensions. */
const AREAS = { 2: 6.283185307179586, 3: 12.566370614359172, 4: 19.739208802178716 };

/** At each beta, with the errors that drawing vectors leaves. The entropy is −Σ p ln p, for vectors with p as a density. */
export function exactPartitions(graph, definition, betas, draws = 40_000) {
  const { vertices: sites, vacant } = graph;
  const { values, components, logActivity } = definition;
  const states = Array.from(statesOf(definition, sites, draws), (spins) => ({
    energy: energyOf(graph, definition, spins),
    log: sum(spins.map(logActivity)),
  }));
  const volume = (sites - sum([...(vacant ?? [])])) * Math.log(values?.length ?? AREAS[components]);
  return betas.map((beta) => {
    const logs = states.map(({ energy, log }) => log - beta * energy);
    const total = sum(logs.map(Math.exp));
    const chances = logs.map((log) => Math.exp(log) / total);
    const logPartition = volume + Math.log(total / states.length);
    const meanLog = sum(chances.map((chance, i) => chance * logs[i]));
    const error = (of) => (values ? 0 : Math.sqrt(sum(chances.map((p, i) => (p * of(i) - 1 / states.length) ** 2))));
    return {
      logPartition: { mean: logPartition, error: error(() => 1) },
      entropy: { mean: (logPartition - meanLog) / sites, error: error((i) => 1 + meanLog - logs[i]) / sites },
    };
  });
}

export const anneal = (options, on = device) => simulate(on, optionsOf({ population: 500, sweeps: 3, ...options }));

/** Anneals a small system, and compares every point with the sums over its states. */
export async function expectExactAnnealing({ definition, draws, ...given }) {
  const options = { beta: [0.3, 0.8], ...given };
  const result = await anneal(options);
  const [graph, model] = [graphOf(optionsOf(given)), definition ?? definitionOf(given.model ?? 'ising')];
  const means = exactMeans(graph, model, options.beta, { draws });
  exactPartitions(graph, model, options.beta, draws).forEach((exact, i) => {
    expectAgreement(result.points[i], { ...exact, ...means[i] });
    expect(result.points[i].logPartition.error).toBeLessThan(0.05);
  });
  expect(result.warnings).toEqual([]);
  return result;
}
