// Models on a graph, written out from their definitions: every state of discrete spins, and uniform draws of vectors.
import { expect } from 'vitest';
import { createLattice, flatEstimates, parseModel, simulate } from '../../../src/lattice/index.ts';
import { designLattice } from '../../../src/lattice/settings.ts';
import { device, own } from '../../support/device.js';
import { SIGMAS } from '../../support/statistics.js';

const sum = (values) => values.reduce((a, b) => a + b, 0);
export const dot = (a, b) => sum(a.map((x, i) => x * b[i]));
const arrow = (state, q) => [Math.cos((2 * Math.PI * state) / q), Math.sin((2 * Math.PI * state) / q)];
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

/** A model by its spec: the `values` of a discrete spin or a vector's `components`, its energies, and its part of M. */
export function definitionOf(spec) {
  const [name, rest = ''] = spec.split(':');
  const given = rest.split(',').map((pair) => pair.split('='));
  const p = Object.fromEntries(
    given.map(([key, value = '']) => [key, value.includes('/') ? value.split('/').map(Number) : +value]),
  );
  const { field = 0, coupling = 1, anisotropy = 0, delta = 1, q = name === 'clock' ? 6 : 3 } = p;
  const usual = { field, own: () => 0, along: (s) => s, magnet: (s) => [s], logActivity: () => 0 };
  const vector = (components) => ({
    ...usual,
    components,
    pair: (a, b) => -dot(a, b),
    along: (s) => s[0],
    magnet: (s) => s,
  });
  const planar = { ...usual, values: upTo(q), magnet: (s) => arrow(s, q) };
  const states = Math.sqrt(p.pairs?.length);
  return {
    ising: () => ({ ...usual, values: [-1, 1], pair: (a, b) => -coupling * a * b }),
    'lattice-gas': () => ({
      ...usual,
      values: [0, 1],
      pair: (a, b) => -a * b,
      along: (n) => 2 * n - 1,
      magnet: (n) => [2 * n - 1],
      logActivity: (n) => n * Math.log(p.activity),
    }),
    'blume-capel': () => ({ ...usual, values: [-1, 0, 1], pair: (a, b) => -a * b, own: (s) => anisotropy * s * s }),
    potts: () => ({ ...planar, pair: (a, b) => -(a === b), along: (s) => +(s === 0) }),
    clock: () => ({ ...planar, pair: (a, b) => -arrow(a - b, q)[0], along: (s) => arrow(s, q)[0] }),
    discrete: () => ({
      ...usual,
      values: upTo(states),
      pair: (a, b) => p.pairs[a * states + b],
      own: (s) => p.sites?.[s] ?? 0,
      along: (s) => p.values?.[s] ?? +(s === 0),
      magnet: (s) => (p.values ? [p.values[s]] : arrow(s, states)),
    }),
    xy: () => vector(2),
    heisenberg: () => vector(3),
    'n-vector': () => vector(4),
    vector: () => vector(p.components),
    xxz: () => ({
      ...vector(3),
      pair: (a, b) => -a[0] * b[0] - a[1] * b[1] - delta * a[2] * b[2],
      own: (s) => anisotropy * s[2] ** 2,
      along: (s) => s[2],
      magnet: ([x, y, z]) => [z, x, y],
    }),
  }[name]();
}

export function energyOf({ from, to, weights, fields, vacant }, { pair, own, along, field }, spins) {
  let energy = 0;
  for (let edge = 0; edge < from.length; edge++)
    energy += (weights?.[edge] ?? 1) * pair(spins[from[edge]], spins[to[edge]]);
  for (let site = 0; site < spins.length; site++)
    if (!vacant?.[site]) energy += own(spins[site]) - (field + (fields?.[site] ?? 0)) * along(spins[site]);
  return energy;
}

/** Σ weight(site) × magnet over the sites that are there. */
export function magnetOf({ vacant }, { magnet }, spins, weight = () => 1) {
  const total = magnet(spins[0]).map(() => 0);
  spins.forEach((spin, site) => vacant?.[site] || magnet(spin).forEach((x, i) => (total[i] += weight(site) * x)));
  return total;
}

/** What `lattice.read` gave, as a spin for each site. */
export const spinsOf = ({ components }, read) =>
  components
    ? upTo(read.length / components).map((site) => [...read.subarray(site * components, (site + 1) * components)])
    : [...read];

export function seeded(seed) {
  return () => {
    seed = (seed + 0x9e3779b9) | 0;
    let word = Math.imul(seed ^ (seed >>> 16), 0x85ebca6b);
    word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
    return (((word ^ (word >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  };
}

export function* statesOf({ values, components }, sites, draws) {
  if (values) {
    for (let state = 0; state < values.length ** sites; state++)
      yield upTo(sites).map((site) => values[Math.floor(state / values.length ** site) % values.length]);
    return;
  }
  const uniform = seeded(1);
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const unit = (vector) => vector.map((x) => x / Math.hypot(...vector));
  for (let draw = 0; draw < draws; draw++) yield upTo(sites).map(() => unit(upTo(components).map(normal)));
}

/** The means of the energy, |m| and M²/N at each beta, and of what `more` gives, with the errors that drawing leaves. */
export function exactMeans(graph, definition, betas, { more = () => ({}), draws = 40_000 } = {}) {
  const { vertices: sites } = graph;
  const rows = Array.from(statesOf(definition, sites, draws), (spins) => {
    const length = Math.hypot(...magnetOf(graph, definition, spins));
    const energy = energyOf(graph, definition, spins) / sites;
    const values = { energy, absMagnetization: length / sites, susceptibility: length ** 2 / sites, ...more(spins) };
    return { values, log: sum(spins.map(definition.logActivity)) };
  });
  return betas.map((beta) => {
    const weights = rows.map(({ values, log }) => Math.exp(log - beta * sites * values.energy));
    const total = sum(weights);
    const estimate = (of) => {
      const mean = sum(rows.map(({ values }, i) => weights[i] * of(values))) / total;
      const squares = definition.values ? 0 : sum(rows.map(({ values }, i) => (weights[i] * (of(values) - mean)) ** 2));
      return { mean, error: Math.sqrt(squares) / total };
    };
    const means = Object.fromEntries(
      Object.keys(rows[0].values).map((name) => [name, estimate((values) => values[name])]),
    );
    return { ...means, specificHeat: estimate(({ energy }) => beta ** 2 * sites * (energy - means.energy.mean) ** 2) };
  });
}

export const optionsOf = ({ model = 'ising', ...options }) => ({ seed: 1, ...options, model: parseModel(model) });
/** The graph of a sample, as `lattice.graph` gives it. geometry.test.js checks those. */
export const graphOf = (options, sample = 0) =>
  designLattice({ beta: 1, ...options })
    .asGraph()
    .graph(sample);
export const openLattice = async (options, on = device) => own(await createLattice(on, optionsOf(options)));

export function expectAgreement(point, exact) {
  const found = flatEstimates(point);
  for (const [name, { mean, error }] of Object.entries(exact)) {
    const message = `${name} at beta ${point.beta}: ${found[name].mean} ± ${found[name].error} against ${mean} ± ${error}`;
    expect(Math.abs(found[name].mean - mean), message).toBeLessThan(
      SIGMAS * Math.hypot(found[name].error, error) + 1e-6,
    );
  }
}

/** A graph with real weights of both signs and a field at each vertex. */
export function randomGraph(vertices, edges, seed = 1) {
  const uniform = seeded(seed);
  const from = upTo(edges).map(() => Math.floor(vertices * uniform()));
  const to = from.map((vertex) => (vertex + 1 + Math.floor((vertices - 1) * uniform())) % vertices);
  return {
    vertices,
    from,
    to,
    weights: from.map(() => 2.5 * uniform() - 1),
    fields: upTo(vertices).map(() => uniform() - 0.5),
  };
}

/** Simulates a small system, and compares it with {@link exactMeans}. */
export async function expectExact({ sweeps = 400, draws, definition, more, ...given }) {
  const options = optionsOf({ beta: [0.4, 0.7], replicas: 64, ...given });
  const { points } = await simulate(device, { ...options, sweeps });
  const exact = exactMeans(
    graphOf(options),
    definition ?? definitionOf(given.model ?? 'ising'),
    [options.beta].flat(),
    { draws, more },
  );
  points.forEach((point, i) => expectAgreement(point, exact[i]));
  // A run that is too noisy would agree with anything.
  expect(points[0].energy.error).toBeLessThan(0.01);
  return points;
}
