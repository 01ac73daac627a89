// Draws the first replica of a plane lattice straight from its buffer: no spin comes back to the host.
import { fillClusters, type Lattice } from 'montegpu/lattice';
import { element } from '../shell/dom.js';
import type { Run } from '../shell/task.js';
import shader from './lattice-view.wgsl?raw';

/**
 * Gives a function that tells whether a new state may be shown. Cluster updates change the colour of most of the picture
 * at once, so they are kept below three flashes a second, the limit for viewers who are sensitive to light.
 */
export function flashGuard({ settings }: Lattice): () => boolean {
  const pause = /swendsen-wang|wolff/.test(settings.update) ? 200 : 0;
  let next = 0;
  return () => {
    const now = performance.now();
    if (now < next) return false;
    next = now + pause;
    return true;
  };
}

export const latticeCanvas = (label: string): HTMLCanvasElement =>
  element('canvas', { class: 'square', role: 'img', 'aria-label': label });

/**
 * Gives the function that draws a frame. `states` is 2 for Ising, q for Potts and 0 for XY.
 * Colouring by cluster needs a Swendsen-Wang update.
 */
export async function viewLattice(
  { device, own }: Run,
  canvas: HTMLCanvasElement,
  lattice: Lattice,
  states: number,
): Promise<(byCluster?: boolean) => Promise<void>> {
  const [width, height] = lattice.settings.size;
  const format = navigator.gpu.getPreferredCanvasFormat();
  const module = device.createShaderModule({ code: `${shader}\n${lattice.wgsl()}` });
  const pipeline = await device.createRenderPipelineAsync({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [{ format }] },
  });
  const look = own(device.createBuffer({ size: 8, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST }));
  const clusters = own(device.createBuffer({ size: 4 * width * height, usage: GPUBufferUsage.STORAGE }));
  const bindings = device.createBindGroup({
    layout: pipeline.getBindGroupLayout(0),
    entries: [lattice.buffer, look, clusters].map((buffer, binding) => ({ binding, resource: { buffer } })),
  });
  Object.assign(canvas, { width, height });
  canvas.classList.toggle('blocky', width <= canvas.clientWidth * devicePixelRatio);
  const context = canvas.getContext('webgpu') as GPUCanvasContext;
  context.configure({ device, format });

  return async (byCluster = false) => {
    if (byCluster) await fillClusters(lattice, clusters);
    device.queue.writeBuffer(look, 0, Uint32Array.of(states, Number(byCluster)));
    const encoder = device.createCommandEncoder();
    const view = context.getCurrentTexture().createView();
    const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindings);
    pass.draw(3);
    pass.end();
    device.queue.submit([encoder.finish()]);
  };
}
