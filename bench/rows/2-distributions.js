import { createKernel, createRng, normal, parseGenerator, readBuffer } from '../../dist/index.js';
import { installed, native } from '../peers.js';

const STREAMS = 2 ** 14;
/** The values that an invocation adds up, sixteen a turn. */
const SHARE = 2 ** 12;
const MOMENTS = { uniform: [0.5, 1 / 12], normal: [0, 1] };

function checkMoments(what, values, mean, variance) {
  const z = Array.from(values, (x) => (x - mean) / Math.sqrt(variance));
  const [first, second] = [1, 2].map((power) => z.reduce((sum, x) => sum + x ** power, 0) / z.length);
  if (!(Math.max(Math.abs(first), Math.abs(second - 1) / Math.SQRT2) < 6 / Math.sqrt(z.length)))
    throw new Error(`${what} has the standardised moments ${first} and ${second}`);
}

const storage = (device, values) =>
  device.createBuffer({ size: 4 * values, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });

/** Both sides run this kernel. `sixteen` is an array of four vectors of fresh values. */
const summing = ({ start, sixteen, end = '' }) => `
  @group(0) @binding(0) var<storage, read_write> sums: array<f32>;
  @compute @workgroup_size(64)
  fn main(@builtin(global_invocation_id) id: vec3u) {
    ${start}
    var sum = vec4f();
    var turns = 0u;
    loop {
      let x = ${sixteen};
      sum += x[0] + x[1] + x[2] + x[3];
      turns++;
      continuing { break if turns == ${SHARE / 16}u; }
    }
    sums[id.x] = dot(sum, vec4f(1.0));
    ${end}
  }`;

async function inKernel(device, law, code) {
  const rng = await createRng(device, { generator: parseGenerator('xoshiro128'), streams: STREAMS, seed: 'bench' });
  const kernel = await createKernel(rng, code);
  const sums = storage(device, STREAMS);
  return {
    items: STREAMS * SHARE,
    run: () => kernel.run({ sums }),
    async check() {
      const found = new Float32Array(await readBuffer(device, sums));
      checkMoments(`the sum of ${law} values`, found, ...MOMENTS[law].map((moment) => SHARE * moment));
    },
    dispose: () => (rng.dispose(), sums.destroy()),
  };
}

async function typeGpuCode(draw) {
  const [{ default: tgpu }, { randf }] = [await installed('typegpu'), await installed('@typegpu/noise')];
  const sixteen = `array(${Array(4).fill(`vec4f(${Array(4).fill(draw)})`)})`;
  const template = summing({ start: `randf.seed(f32(id.x) / ${STREAMS}.0);`, sixteen });
  return tgpu.resolve({ template, externals: { randf } });
}

async function normalFill(device) {
  const rng = await createRng(device, { seed: 'bench' });
  const [law, count] = [normal(), 2 ** 24];
  const buffer = storage(device, count);
  return {
    items: count,
    run: () => rng.fill(buffer, law),
    async check() {
      for (const offset of [0, buffer.size - 2 ** 20])
        checkMoments('the fill', new Float32Array(await readBuffer(device, buffer, { offset, size: 2 ** 20 })), 0, 1);
    },
    dispose: () => (rng.dispose(), buffer.destroy()),
  };
}

export default function rows(device) {
  const kernelRow = (law, name, args, target) => ({
    work: `${law} in kernel, xoshiro128`,
    peer: `@typegpu/noise randf.${name}`,
    target,
    ours: () =>
      inKernel(
        device,
        law,
        summing({ start: 'var rng = rng_load(id.x);', sixteen: `rng_${law}16(&rng)`, end: 'rng_store(id.x, &rng);' }),
      ),
    theirs: async () => inKernel(device, law, await typeGpuCode(`randf.${name}(${args})`)),
  });
  return [
    kernelRow('uniform', 'sample', '', 1),
    kernelRow('normal', 'normal', '0.0, 1.0', 1.5),
    {
      work: 'normal fill',
      peer: 'GSL ziggurat',
      target: 2.5,
      ours: () => normalFill(device),
      theirs: () => native('gsl', 'ziggurat'),
    },
  ];
}
