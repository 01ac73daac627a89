import { linkShader } from 'montegpu';

const SHADER = `
@group(0) @binding(0) var<uniform> settings: vec3u; // seed, frame, width

@vertex
fn corner(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
  return vec4f(f32(i & 1u) * 4.0 - 1.0, f32(i >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn noise(@builtin(position) at: vec4f) -> @location(0) vec4f {
  let pixel = u32(at.y) * settings.z + u32(at.x);
  let words = rng_philox(vec4u(settings.y, 0u, pixel, 0u), vec2u(settings.x, 0u));
  return vec4f(vec3f(words.rgb >> vec3u(24u)) / 255.0, 1.0);
}`;

/** Returns a function that draws any frame of coloured noise on the canvas. */
export function noisePainter(device, canvas, seed) {
  const [context, format] = [canvas.getContext('webgpu'), navigator.gpu.getPreferredCanvasFormat()];
  context.configure({ device, format });
  const module = device.createShaderModule({ code: linkShader(SHADER) });
  const fragment = { module, targets: [{ format }] };
  const pipeline = device.createRenderPipeline({ layout: 'auto', vertex: { module }, fragment });
  const buffer = device.createBuffer({ size: 16, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
  const entries = [{ binding: 0, resource: { buffer } }];
  const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });

  return (frame) => {
    device.queue.writeBuffer(buffer, 0, Uint32Array.of(seed, frame, canvas.width));
    const view = context.getCurrentTexture().createView();
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.draw(3);
    pass.end();
    device.queue.submit([encoder.finish()]);
  };
}
