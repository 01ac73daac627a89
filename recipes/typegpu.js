import { createKernel, createRng, uniform } from 'montegpu';
import tgpu, { d } from 'typegpu';

const Particle = d.struct({ position: d.vec2f, kind: d.u32 });

const template = `
@group(0) @binding(0) var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= rng_streams()) { return; }
  var rng = rng_load(id.x);
  particles[id.x] = Particle(vec2f(rng_uniform(&rng), rng_uniform(&rng)), rng_bits(&rng) >> 30u);
  rng_store(id.x, &rng);
}`;

/** Typed buffers of random particles and masses, for a root from `tgpu.init()`. */
export async function scatter(root, count, seed) {
  const rng = await createRng(root.device, { seed, streams: count });

  const particles = root.createBuffer(d.arrayOf(Particle, count)).$usage('storage');
  const kernel = await createKernel(rng, tgpu.resolve({ template, externals: { Particle } }));
  await kernel.run({ particles: root.unwrap(particles) });

  const masses = root.createBuffer(d.arrayOf(d.f32, count)).$usage('storage');
  await rng.fill(root.unwrap(masses), uniform());

  rng.dispose();
  return { particles, masses };
}
