import { isingWorkload } from '../../dist/cli/bench/lattice.js';
import { createCpuRng, xoshiro128 } from '../../dist/index.js';
import { createLattice, ising } from '../../dist/lattice/index.js';
import { startEngine } from '../../dist/lattice/open.js';
import { designLattice } from '../../dist/lattice/settings.js';
import { tenfold } from '../growth.js';
import { native } from '../peers.js';

/** Edges between random vertices, with weights uniform from −1 to 1, as in bench/native/graphs.cpp. */
function randomGraph(vertices, edges) {
  const rng = createCpuRng({ seed: 'graph' }).stream(0);
  const from = new Uint32Array(edges).map(() => rng.bits() % vertices);
  const to = from.map((vertex) => (vertex + 1 + (rng.bits() % (vertices - 1))) % vertices);
  return { vertices, from, to, weights: new Float64Array(edges).map(() => rng.bits() * 2 ** -31 - 1) };
}

export default function rows(device) {
  /** Items are spin updates. The mean energy must end between the two `energies`. */
  async function sweeps(options, count, [low, high]) {
    const lattice = await createLattice(device, { model: ising(), update: 'metropolis', seed: 'bench', ...options });
    const { length: replicas } = (await lattice.record(1, 0)).energy;
    return {
      items: (await lattice.read()).length * replicas * count,
      run: () => lattice.step(count),
      async check() {
        const mean = (await lattice.record(1, 0)).energy.reduce((a, b) => a + b) / replicas;
        if (!(mean > low && mean < high)) throw new Error(`the energy is ${mean}`);
      },
      dispose: () => lattice.dispose(),
    };
  }

  async function bytesOf(options) {
    const design = designLattice({ model: ising(), beta: 1, update: 'metropolis', streams: 1024, ...options });
    const engine = await startEngine(device, design, { retunable: true });
    engine.dispose();
    return engine.bytes;
  }

  const glass = { model: ising({ disorder: 0.5 }), size: [16, 16, 16], samples: 128, replicas: 2 };
  const betas = Array.from({ length: 8 }, (_, i) => 0.7 + 0.025 * i);
  // At this beta each edge has nearly the energy −w tanh(βw), whose mean is −0.159.
  const onRandomGraph = (vertices) => () =>
    sweeps({ graph: randomGraph(vertices, 3 * vertices), beta: 0.5, replicas: 256 }, 40, [-0.49, -0.465]);
  return [
    {
      work: 'Ising Metropolis, triangular 1024²',
      peer: 'our square lattice',
      target: 0.5,
      ours: () =>
        sweeps(
          { lattice: 'triangular', size: [1024, 1024], beta: Math.log(3) / 4, start: 'cold' },
          100,
          [-2.15, -1.98],
        ),
      theirs: () => isingWorkload(device, { side: 1024, update: 'metropolis', sweeps: 100 }),
    },
    {
      work: 'Ising Metropolis, random graph of degree 6, 256 replicas',
      peer: 'plain C++, cached fields',
      target: 0.7,
      ours: onRandomGraph(4096),
      theirs: () => native('graphs', 'random-graph'),
    },
    {
      work: '±J glass 16³, 128 samples, tempering',
      peer: 'plain C++',
      target: 4,
      ours: () => sweeps({ ...glass, beta: betas, update: 'metropolis+tempering' }, 20, [-1.7, -1.55]),
      theirs: () => native('graphs', 'glass'),
    },
    {
      work: '±J glass 16³, 128 samples, tempering, xoshiro128',
      peer: 'plain C++',
      ours: () =>
        sweeps({ ...glass, beta: betas, update: 'metropolis+tempering', generator: xoshiro128() }, 20, [-1.7, -1.55]),
      theirs: () => native('graphs', 'glass'),
    },
    {
      work: '±J glass memory',
      unit: 'bits a spin',
      limit: 2,
      figure: async () => (8 * (await bytesOf({ ...glass, beta: betas }))) / (4096 * 256 * 8),
    },
    {
      work: 'Graph memory, real couplings',
      unit: 'bytes an edge',
      limit: 16,
      async figure() {
        const [few, many] = [
          await bytesOf({ graph: randomGraph(1e4, 1e5) }),
          await bytesOf({ graph: randomGraph(1e4, 2e5) }),
        ];
        return (many - few) / 1e5;
      },
    },
    tenfold('edges, Metropolis', onRandomGraph(4096), onRandomGraph(40_960)),
  ];
}
