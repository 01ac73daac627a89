// What a small call and a new pipeline cost, and how time and memory grow with the size of the work.
import { fillWorkload } from '../../dist/cli/bench/generators.js';
import { isingBitsPerSite, isingWorkload } from '../../dist/cli/bench/lattice.js';
import { ranluxSchemes } from '../../dist/cli/bench/ranlux-schemes.js';
import { measure } from '../../dist/cli/bench/workload.js';
import { bits, createKernel, createRng, philox } from '../../dist/index.js';
import { growth, tenfold } from '../growth.js';

/** The median milliseconds of a call, which gets its number. */
async function milliseconds(call, runs = 51) {
  let turn = 0;
  return 1000 / (await measure({ items: 1, run: () => call(turn++), check() {} }, runs)).median;
}

async function withRng(device, use) {
  const rng = await createRng(device, { seed: 'bench' });
  return use(rng).finally(() => rng.dispose());
}

async function peakMemory(rng, count) {
  let peak = 0;
  const chunks = rng.chunks(bits(), count);
  while (!(await chunks.next()).done) peak = Math.max(peak, process.memoryUsage.rss());
  return peak;
}

export default function rows(device) {
  const time = (work, figure) => ({ work, unit: 'milliseconds', figure });
  const fill = (count) => () => fillWorkload(device, { generator: philox(), streams: 16_384, count });
  const lattice = (update, side, sweeps) => () => isingWorkload(device, { side, update, sweeps });
  // The constant keeps the driver's cache of compiled shaders from answering.
  const kernel = (salt) => `@group(0) @binding(0) var<storage, read_write> output: array<vec4f>;
    @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
      var rng = rng_load(id.x); output[id.x] = rng_normal4(&rng) + ${salt}.0; rng_store(id.x, &rng);
    }`;
  const firstRun = (salt) => async (rng) => {
    const output = device.createBuffer({ size: 1024, usage: GPUBufferUsage.STORAGE });
    return milliseconds(
      async (turn) => (await createKernel(rng, kernel(salt(turn)))).run({ output }, { workgroups: 1 }),
      9,
    );
  };
  const { planar, ...indexed } = ranluxSchemes(4);
  const ranlux = (generator) => () => fillWorkload(device, { generator, count: 2 ** 22 });

  return [
    ...Object.entries(indexed).map(([scheme, generator]) => ({
      work: 'RANLUX level 4 fill, planar',
      peer: scheme,
      ours: ranlux(planar),
      theirs: ranlux(generator),
    })),
    time('sample 1000 values', () => withRng(device, (rng) => milliseconds(() => rng.sample(bits(), 1000)))),
    time('sample 2^24 values', () => withRng(device, (rng) => milliseconds(() => rng.sample(bits(), 2 ** 24), 5))),
    {
      work: 'sample 2^24 values, over its own fill',
      unit: 'times the time',
      limit: 6,
      figure: () =>
        withRng(device, (rng) =>
          growth(
            () => fillWorkload(device, { generator: philox() }),
            () => ({ items: 2 ** 24, run: () => rng.sample(bits(), 2 ** 24), check() {}, dispose() {} }),
          ),
        ),
    },
    time('open the default streams', () => milliseconds(() => withRng(device, async () => undefined))),
    time('compile and run a new kernel', () =>
      withRng(
        device,
        firstRun((turn) => (Date.now() % 1e6) * 10 + turn),
      ),
    ),
    time('the same kernel again', () =>
      withRng(
        device,
        firstRun(() => 0),
      ),
    ),
    tenfold('values', fill(3 * 2 ** 20), fill(30 * 2 ** 20)),
    tenfold('sites, Metropolis', lattice('metropolis', 2048, 20), lattice('metropolis', 6464, 20)),
    tenfold('sweeps, Metropolis', lattice('metropolis', 2048, 20), lattice('metropolis', 2048, 200)),
    tenfold('sites, Swendsen-Wang', lattice('swendsen-wang', 512, 5), lattice('swendsen-wang', 1616, 5)),
    {
      work: 'ten times the sites, device memory',
      unit: 'times the memory',
      limit: 12,
      async figure() {
        const bitsOf = async (side) => side ** 2 * (await isingBitsPerSite(device, { side, update: 'metropolis' }));
        return (await bitsOf(6464)) / (await bitsOf(2048));
      },
    },
    {
      work: 'ten times the values streamed, host memory',
      unit: 'times the peak',
      limit: 1.2,
      figure: () =>
        withRng(device, async (rng) => {
          const small = await peakMemory(rng, 2 ** 26);
          return (await peakMemory(rng, 10 * 2 ** 26)) / small;
        }),
    },
  ];
}
