// What a real GPU would be asked to do, beside what it should be. A row has a `limit` to stay at or below, or a `floor`
// to reach. Its `figure` gets `count`, which runs a workload and returns the counts, and `compile`, which returns the
// workload's kernels as AMD's compiler sees them.
import { threadSeconds } from '../../dist/cli/bench/thread-time.js';
import { critical, density, disks, fill, integral, multigrid, nested, pairs, walks } from './workloads.js';

/** The threads that give each SIMD of an RX 6800 XT a wave. */
const FULL_DEVICE = 9216;

const LARGE = [1024, 1024];
/** By this many sweeps, a run has made and touched its buffers. */
const SETTLED = 64;
const WOLFF = { update: 'wolff:clusters=1' };
const TILED_WOLFF = { update: 'wolff:growth=tiles' };
/** At so large a beta, a run does not end before these numbers of rounds. */
const ROUNDS = [80, 320];
const nestedRounds = ({ sweeps, ...more }) => nested(6, { beta: 1e12, maxRounds: sweeps, ...more });

/** The difference of two lengths leaves out what a run pays once, such as opening streams. */
async function perSweep(count, key, workload, [few, many]) {
  const short = await count(workload({ sweeps: few }));
  return ((await count(workload({ sweeps: many })))[key] - short[key]) / (many - few);
}

/**
 * It is taken within one run, between two reports of progress. What a run pays once varies by more than all its sweeps
 * take, so a difference of two runs could even be negative. A first run compiles the kernels, and warms the host's code up.
 */
async function hostPerSweep(count, workload, sweeps) {
  await count(workload({ sweeps: 100 }));
  const marks = [];
  await count(workload({ sweeps, onProgress: ({ done }) => marks.push({ done, seconds: threadSeconds() }) }));
  const [first, last] = [marks.find(({ done }) => done >= SETTLED), marks.at(-1)];
  if (first === last) throw new Error('the run ended in its first long chunk; lower --speed-up');
  return (last.seconds - first.seconds) / (last.done - first.done);
}

function widest(kernels) {
  const threads = kernels.flatMap(({ threads }) => threads);
  if (threads.length === 0) throw new Error('the dispatches are indirect, so only the device knows their size');
  return Math.max(...threads);
}

const bytesRead = (name, workload) => ({
  name: `bytes read a replica and measurement, ${name}, 16,384 replicas`,
  limit: 1,
  figure: async ({ count }) => (await count(workload({ replicas: 16384, sweeps: 1000 }))).bytesRead / 16384 / 1000,
});

const spills = (name, workload) => ({
  name: `spilled vector registers, ${name}`,
  limit: 0,
  figure: async ({ compile }) => Math.max(...(await compile(workload)).map(({ vectorSpills }) => vectorSpills)),
});

const blocking = (name, limit, workload, lengths) => ({
  name: `blocking waits in 1,000 sweeps, ${name}`,
  limit,
  async figure({ count }) {
    // A slowed clock would make chunks so long that even a run that blocked after each would meet the limit.
    const onRealClock = (work) => count(work, { speedUp: 1 });
    return 1000 * (await perSweep(onRealClock, 'blockingWaits', workload, lengths));
  },
});

/** The defaults are kept for their numbers' sake, so only the automatic count has a target. */
const threads = (name, workload) =>
  [{}, { replicas: 'auto' }].map((more) => ({
    name: `threads, ${name}, ${more.replicas ? "replicas: 'auto'" : 'the defaults'}`,
    floor: more.replicas && FULL_DEVICE,
    figure: async ({ compile }) => {
      const kernels = await compile(workload({ ...more, sweeps: 2 }));
      // The longest kernel is the one that does the sweeps.
      return widest([kernels.reduce((a, b) => (b.instructions > a.instructions ? b : a))]);
    },
  }));

export const TARGETS = [
  bytesRead('5-D chains', (more) => density(5, more)),
  bytesRead('Ising 8^2', (more) => critical([8, 8], more)),
  {
    name: 'host time (ns) a recorded step, 7-D chains, 65,536 replicas',
    limit: 5,
    figure: async ({ count }) =>
      (1e9 * (await hostPerSweep(count, (more) => density(7, { replicas: 65536, ...more }), 1024))) / 65536,
  },
  {
    name: 'host time (ms) a sweep, Ising 32^2, 16,384 replicas',
    limit: 0.065,
    figure: async ({ count }) =>
      1e3 * (await hostPerSweep(count, (more) => critical([32, 32], { replicas: 16384, ...more }), 1024)),
  },
  {
    name: 'host time of a measured sweep over an unmeasured one, Ising 1024^2',
    limit: 1.5,
    async figure({ count }) {
      const measured = (more) => critical(LARGE, more);
      const unmeasured = (more) => critical(LARGE, { ...more, measureEvery: more.sweeps / 2 });
      return (await hostPerSweep(count, measured, 1100)) / (await hostPerSweep(count, unmeasured, 1100));
    },
  },
  {
    name: 'bind groups in 1,000 measured sweeps, Ising 1024^2',
    limit: 99,
    figure: async ({ count }) => (await count(critical(LARGE))).bindGroups,
  },
  {
    name: "threads of the measuring kernel over the sweep's, Ising 1024^2",
    floor: 1,
    async figure({ compile }) {
      const kernels = (await compile(critical(LARGE, { sweeps: 100 }))).filter(({ dispatches }) => dispatches >= 100);
      const [measuring, sweeping] = [true, false].map((wanted) =>
        kernels.filter(({ label }) => label.includes('measure') === wanted),
      );
      // With no kernel of its own, measuring is fused with the sweep.
      return measuring.length === 0 ? 1 : widest(measuring) / widest(sweeping);
    },
  },
  spills('MT19937 with its jump', fill('mt19937', { count: 2 ** 20 })),
  spills('MT19937-64 with its jump', fill('mt19937-64', { count: 2 ** 20 })),
  spills('64-D Sobol', integral(64, { method: 'quasi-random', count: 2 ** 16 })),
  {
    name: 'threads that grow a cluster, Wolff 1024^2, growth=tiles',
    floor: 1024,
    async figure({ compile }) {
      const kernels = await compile(critical(LARGE, { ...TILED_WOLFF, sweeps: 10 }));
      return widest(kernels.filter(({ label }) => label.includes('merge')));
    },
  },
  blocking('Wolff 1024^2', 99, (more) => critical(LARGE, { ...WOLFF, ...more }), [10, 50]),
  blocking('Wolff 1024^2, growth=tiles', 99, (more) => critical(LARGE, { ...TILED_WOLFF, ...more }), [10, 50]),
  blocking('disks', 32, disks, [20, 120]),
  blocking('pairs', 160, pairs, [4, 24]),
  blocking('walks', 24, walks, [100, 1100]),
  blocking('nested sampling in 6-D, where a sweep is a round', 99, nestedRounds, ROUNDS),
  {
    name: 'host time (ms) a round with the device idle, nested sampling in 6-D',
    limit: 0.475,
    async figure({ count }) {
      await count(nested(6));
      const { idleSeconds, result } = await count(nested(6));
      return (1e3 * idleSeconds) / result.rounds;
    },
  },
  {
    name: 'host time (ms) a round in all, nested sampling in 6-D',
    figure: async ({ count }) => 1e3 * (await hostPerSweep(count, nestedRounds, ROUNDS[1])),
  },
  {
    name: 'dispatches a cycle, multigrid 1024^2',
    limit: 60,
    figure: ({ count }) =>
      perSweep(count, 'dispatches', ({ sweeps }) => multigrid({ sweeps, measureEvery: sweeps / 2 }), [2, 6]),
  },
  ...threads('particles', (more) => disks({ count: 16, box: 6, ...more })),
  ...threads('walks', (more) => walks({ steps: 100, ...more })),
  ...threads('chains', (more) => density(7, more)),
  ...threads('Ising 64^2', (more) => critical([64, 64], more)),
];
