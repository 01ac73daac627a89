// Work of the size that a GPU's owner would bring, with the defaults otherwise. Each is a function of the device.
import { createRng, normal, parseGenerator, uniform } from 'montegpu';
import { sampleDensity } from 'montegpu/chains';
import { integrate } from 'montegpu/integrate';
import { blumeCapel, gaussian, heisenberg, ising, ISING_CRITICAL_BETA, potts, simulate, xy } from 'montegpu/lattice';
import { sampleNested } from 'montegpu/nested';
import { hardDisks, lennardJones, simulateParticles } from 'montegpu/particles';
import { simulateWalks } from 'montegpu/walks';

const seed = 1;
const run = { seed, warmup: 0, sweeps: 1000 };
const cube = (dimension, side) => Array(dimension).fill(side);

/** Opens the streams, and so runs their jump, then fills a buffer twice. */
export const fill =
  (generator, { law = uniform(), count = 2 ** 24, streams } = {}) =>
  async (device) => {
    const buffer = device.createBuffer({ size: 4 * count, usage: GPUBufferUsage.STORAGE });
    const rng = await createRng(device, { generator: parseGenerator(generator), streams, seed });
    await rng.fill(buffer, law);
    await rng.fill(buffer, law);
    rng.dispose();
    buffer.destroy();
  };

export const lattice = (model, size, beta, more) => (device) =>
  simulate(device, { model, size, beta, start: 'cold', ...run, ...more });

export const critical = (size, more) => lattice(ising(), size, size.length === 2 ? ISING_CRITICAL_BETA : 0.22165, more);

export const multigrid = (more) => lattice(gaussian(), [1024, 1024], 1, { update: 'multigrid', ...more });

/** A graph of degree 6 on average, with real weights. */
function tangle(vertices) {
  const from = Uint32Array.from({ length: 3 * vertices }, (_, edge) => edge % vertices);
  const to = from.map(
    (vertex, edge) => (vertex + 1 + ((Math.imul(edge, 0x9e3779b9) >>> 8) % (vertices - 1))) % vertices,
  );
  return { from, to, weights: Float64Array.from(from, (_, edge) => Math.sin(edge)) };
}

const TRIANGULAR = { lattice: 'triangular' };

/** One for each kernel of the graph engine, by name, as a function of more options. */
export const ON_GRAPHS = {
  'triangular 4096^2': (more) => lattice(ising(), [4096, 4096], 0.27, { ...TRIANGULAR, ...more }),
  'random, 256 replicas': (more) => (device) =>
    lattice(ising(), undefined, 0.5, { graph: tangle(2 ** 14), replicas: 256, ...more })(device),
  'glass 16^3, 128 samples': (more) =>
    lattice(ising({ disorder: 0.5 }), cube(3, 16), [0.7, 0.75, 0.8, 0.85], {
      samples: 128,
      overlap: true,
      update: 'metropolis+tempering',
      ...more,
    }),
  'Blume-Capel 1024^2': (more) =>
    lattice(blumeCapel(), cube(2, 1024), 0.6, { update: 'heat-bath+metropolis', ...more }),
  'Swendsen-Wang 512^2': (more) =>
    lattice(ising(), [512, 512], 0.27, { ...TRIANGULAR, update: 'swendsen-wang', ...more }),
  'XY 512^2': (more) =>
    lattice(xy(), [512, 512], 0.7, { ...TRIANGULAR, update: 'heat-bath+over-relaxation', helicity: true, ...more }),
};

const bowl = (dimension, name, factor) => `fn ${name}(x: array<f32, ${dimension}>) -> f32 {
  var sum = 0.0;
  for (var i = 0; i < ${dimension}; i++) { sum += x[i] * x[i]; }
  return ${factor} * sum;
}`;

export const integral = (dimension, more) => (device) =>
  integrate(device, { code: bowl(dimension, 'integrand', 1), box: cube(dimension, [0, 1]), seed, ...more });

export const density = (dimension, more) => (device) =>
  sampleDensity(device, {
    code: bowl(dimension, 'log_density', -0.5),
    start: cube(dimension, [-1, 1]),
    ...run,
    ...more,
  });

export const nested = (dimension, more) => (device) =>
  sampleNested(device, { code: bowl(dimension, 'energy', 0.5), box: cube(dimension, [-10, 10]), seed, ...more });

export const disks = (more) => (device) =>
  simulateParticles(device, { model: hardDisks(), count: 1024, box: 35, ...run, sweeps: 100, ...more });

export const pairs = (more) => (device) =>
  simulateParticles(device, { model: lennardJones(), count: 1024, box: 40, beta: 1, ...run, sweeps: 20, ...more });

export const walks = (more) => (device) => simulateWalks(device, { dimension: 3, steps: 1000, ...run, ...more });

const GENERATORS = ['ggl', 'xor128', 'ranecu', 'ranmar', 'ranlux', 'mt19937', 'mt19937-64', 'philox'];
const each = (list, entry) => Object.fromEntries(list.map(entry));

export const WORKLOADS = {
  ...each(GENERATORS, (name) => [`fill ${name}`, fill(name)]),
  'fill normal': fill('philox', { law: normal() }),
  ...each([256, 1024, 4096, 16384], (side) => [`lattice Ising ${side}^2`, critical(cube(2, side))]),
  ...each([64, 256], (side) => [`lattice Ising ${side}^3`, critical(cube(3, side))]),
  ...each([1024, 4096], (side) => [
    `lattice Swendsen-Wang ${side}^2`,
    critical(cube(2, side), { update: 'swendsen-wang' }),
  ]),
  'lattice Potts 1024^2': lattice(potts(), cube(2, 1024), 1),
  'lattice XY 1024^2': lattice(xy(), cube(2, 1024), 1.1),
  'lattice Heisenberg 128^3': lattice(heisenberg(), cube(3, 128), 0.69),
  'lattice multigrid 1024^2': multigrid({ sweeps: 10 }),
  ...each(Object.entries(ON_GRAPHS), ([name, workload]) => [`graph ${name}`, workload()]),
  ...each([24, 32], (power) => [`integrate 2^${power}`, integral(3, { count: 2 ** power })]),
  'integrate Sobol 64-D': integral(64, { method: 'quasi-random', count: 2 ** 20 }),
  'Wolff 1024^2': critical(cube(2, 1024), { update: 'wolff:clusters=1', sweeps: 20 }),
  'Wolff 32^2, 1024 replicas': critical(cube(2, 32), { update: 'wolff', replicas: 1024, warmup: 20, sweeps: 50 }),
  ...each([7, 64], (dimension) => [`density ${dimension}`, density(dimension)]),
  disks: disks(),
  pairs: pairs(),
  walks: walks(),
  ...each([6, 30], (dimension) => [`nested ${dimension}`, nested(dimension)]),
};
