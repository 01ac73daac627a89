import { createRng, linkShader } from 'montegpu';

const SHADER = `
@group(0) @binding(0) var<storage, read_write> positions: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= rng_streams()) { return; }
  var rng = rng_load(id.x);
  positions[id.x] += rng_uniform(&rng) - 0.5;
  rng_store(id.x, &rng);
}`;

/** Moves each f32 of a storage buffer by `steps` random steps. */
export async function walk(device, positions, steps, seed) {
  const rng = await createRng(device, { seed, streams: positions.size / 4 });
  const module = device.createShaderModule({ code: linkShader(SHADER, { rng, group: 1 }) });
  const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
  const entries = [{ binding: 0, resource: { buffer: positions } }];

  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.setBindGroup(1, rng.bindGroup(pipeline.getBindGroupLayout(1)));
  for (let step = 0; step < steps; step++) pass.dispatchWorkgroups(Math.ceil(rng.streams / 64));
  pass.end();
  device.queue.submit([encoder.finish()]);

  await rng.check();
  rng.dispose();
}
