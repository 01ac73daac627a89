// The headline kernels through AMD's compiler. A spilled vector register goes to memory, and a real GPU then crawls.
import { expect, onTestFinished, test } from 'vitest';
import { compileForAmd } from '../../bench/gpu/amd.js';
import { countWork, disguise } from '../../bench/gpu/count.js';
import { critical, fill, integral, lattice, ON_GRAPHS } from '../../bench/gpu/workloads.js';
import { listGenerators, normal } from '../../src/index.ts';
import { heisenberg, potts, xy } from '../../src/lattice/index.ts';
import { device } from '../support/device.js';

const sweeps = 2;
const count = 2 ** 20;

const GROUPS = {
  'fills and jumps': [
    ...listGenerators().map(({ name }) => fill(name, { count })),
    fill('philox', { law: normal(), count }),
  ],
  'Sobol points': [integral(64, { method: 'quasi-random', count: 2 ** 16 })],
  graphs: Object.values(ON_GRAPHS).map((workload) => workload({ sweeps })),
  lattices: [
    ...['metropolis', 'heat-bath', 'swendsen-wang', 'wolff:clusters=1'].map((update) =>
      critical([1024, 1024], { update, sweeps }),
    ),
    critical([64, 64, 64], { sweeps }),
    critical([32, 32], { replicas: 64, sweeps }),
    ...[potts(), xy(), heisenberg()].map((model) => lattice(model, [256, 256], 1, { sweeps })),
  ],
};

const spilling = (kernels) =>
  compileForAmd(kernels)
    .filter(({ vectorSpills }) => vectorSpills !== 0)
    .map(({ label, vectorSpills }) => `${label}: ${vectorSpills}`);

test.each(Object.entries(GROUPS))('no kernel of the %s spills vector registers', async (_, workloads) => {
  onTestFinished(disguise(device));
  const { kernels } = await countWork(async () => {
    for (const workload of workloads) await workload(device);
  });
  expect(kernels.length).toBeGreaterThanOrEqual(workloads.length);
  expect(spilling(kernels)).toEqual([]);
});

test('a kernel with more live values than a thread has registers is seen to spill', () => {
  const each = (line) => Array.from({ length: 320 }, (_, i) => line(i)).join('\n');
  const code = `@group(0) @binding(0) var<storage, read_write> data: array<u32>;
    @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
      ${each((i) => `var x${i} = data[320 * id.x + ${i}];`)}
      for (var step = 0u; step < data[0]; step++) { ${each((i) => `x${i} *= x${(i + 7) % 320};`)} }
      ${each((i) => `data[320 * id.x + ${i}] = x${i};`)}
    }`;
  expect(spilling([{ label: 'crowded', code, workgroups: [1] }])).toEqual([expect.stringMatching(/^crowded: [1-9]/)]);
});
