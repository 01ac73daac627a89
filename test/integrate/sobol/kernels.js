import { createKernel, readBuffer } from '../../../src/index.ts';
import { device, newBuffer, openRng } from '../../support/device.js';

export const TABLE = '@group(0) @binding(1) var<storage> rng_sobol_table: array<u32>;';
export const shaderOf = (declarations, body) => `${declarations}
  @group(0) @binding(0) var<storage, read_write> out: array<f32>;
  @compute @workgroup_size(8) fn main(@builtin(global_invocation_id) id: vec3u) { let i = id.x; ${body} }`;

export const bridging = (steps, normal) => `for (var k = 0u; k < ${steps}u; k++) {
  let b = rng_bridge(k, ${steps}u);
  path[b.date] = mix(path[b.before], path[b.after], b.weight) + b.sd * ${normal}; }`;

export async function run(code, invocations, values, buffers = {}) {
  const out = newBuffer(4 * values);
  const kernel = await createKernel(await openRng({ seed: 1, streams: 1 }), code);
  await kernel.run({ out, ...buffers }, { workgroups: Math.ceil(invocations / 8) });
  return new Float32Array(await readBuffer(device, out));
}
