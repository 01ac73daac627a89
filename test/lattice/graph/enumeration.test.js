// One case for each kernel of the graph engine. test/validate/graphs.test.js has every geometry with every update.
import { test } from 'vitest';
import { simulate } from '../../../src/lattice/index.ts';
import { device } from '../../support/device.js';
import { dot, definitionOf, expectAgreement, expectExact, optionsOf, randomGraph } from './reference.js';

const [twelve, seven, four] = [randomGraph(12, 24), randomGraph(7, 12), randomGraph(4, 6, 2)];
const TABLES = 'discrete:pairs=-1/0.3/0.5/0.3/0.2/-0.8/0.5/-0.8/0.1,sites=0.2/-0.3/0,values=1.5/-0.5/0,field=0.2';

test.each([
  { model: 'ising:disorder=0.3,field=0.1', size: [2, 2, 2], update: 'metropolis+tempering', replicas: 128 },
  {
    model: 'ising:coupling=-1',
    lattice: 'triangular',
    size: [3, 4],
    update: 'metropolis+tempering',
    replicas: 16,
    sweeps: 1600,
  },
  {
    model: 'ising:field=0.3',
    lattice: 'honeycomb',
    size: [3, 2],
    boundary: ['antiperiodic', 'periodic'],
    update: 'heat-bath',
  },
  { model: 'ising:field=-0.2', graph: twelve, update: 'metropolis+tempering', replicas: 40, sweeps: 800 },
  { model: 'ising', graph: twelve, update: 'swendsen-wang' },
  { model: 'ising:disorder=0.3', size: [3, 4], siteDilution: 0.2, update: 'heat-bath+houdayer' },
  { model: 'blume-capel:anisotropy=0.7,field=0.1', graph: seven, update: 'heat-bath+wolff+tempering' },
  { model: 'clock:q=5,field=0.2', size: [5], boundary: 'open', update: 'metropolis+swendsen-wang' },
  { model: TABLES, graph: seven, update: 'heat-bath' },
  {
    model: 'xxz:delta=-0.6,anisotropy=-0.8,field=0.3',
    graph: four,
    update: 'metropolis+over-relaxation+swendsen-wang+tempering',
  },
  { model: 'n-vector:field=0.4', graph: four, update: 'heat-bath' },
])('$model by $update has the exact means', expectExact);

test("a user's vector model has the exact means, with a term that tells the ends of a bond apart", () => {
  const code = `const spins = 0.8;
    fn scaled(x: f32) -> f32 { return spins * x; }
    fn pair_energy(a: vec2f, b: vec2f) -> f32 { return -dot(a, b) + scaled(a.x * b.y - a.y * b.x); }
    fn site_energy(s: vec2f) -> f32 { return -s.y * s.y; }`;
  const model = 'vector:components=2,field=0.3';
  const pair = (a, b) => -dot(a, b) + 0.8 * (a[0] * b[1] - a[1] * b[0]);
  const definition = { ...definitionOf(model), pair, own: (s) => -(s[1] ** 2) };
  return expectExact({ model, code, definition, graph: four, update: 'metropolis+tempering', sweeps: 1000 });
});

test.each([
  ['phi4:mass2=-1.5,lambda=0.4,field=0.2', 'heat-bath+over-relaxation+wolff+tempering', -0.75, 0.4],
  ['gaussian:mass2=0.8,field=0.2', 'metropolis', 0.4, 0],
])('%s by %s equals the quadrature on a frustrated triangle', async (model, update, square, quartic) => {
  const graph = { from: [0, 1, 2], to: [1, 2, 0], weights: [0.5, 1.2, -0.7], fields: [0.3, 0, -0.4] };
  const { points } = await simulate(
    device,
    optionsOf({ model, graph, update, beta: [1, 1.5], replicas: 64, sweeps: 1000 }),
  );
  const nodes = Array.from({ length: 48 }, (_, i) => (i - 23.5) / 3.5);
  const states = nodes.flatMap((a) => nodes.flatMap((b) => nodes.map((c) => [a, b, c])));
  const energyOf = ([a, b, c]) =>
    (0.5 * (a - b) ** 2 + 1.2 * (b - c) ** 2 + 0.7 * (c + a) ** 2) / 2 +
    [a, b, c].reduce((sum, x, i) => sum + square * x ** 2 + quartic * x ** 4 - (0.2 + graph.fields[i]) * x, 0);
  const weights = states.map((state) => Math.exp(-1.5 * energyOf(state)));
  const total = weights.reduce((a, b) => a + b);
  const perSite = (of) => ({
    mean: states.reduce((sum, state, i) => sum + weights[i] * of(state), 0) / total / 3,
    error: 0,
  });
  expectAgreement(points[1], {
    energy: perSite(energyOf),
    magnetization: perSite(([a, b, c]) => a + b + c),
    fieldSquared: perSite((state) => dot(state, state)),
  });
});
