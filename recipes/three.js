import { linkShader } from 'montegpu';
import { Fn, instancedArray, instanceIndex, uniform, wgslFn } from 'three/tsl';

/** Four uniforms, as a TSL function for compute nodes and materials. */
export const random4 = wgslFn(
  linkShader(`fn random4(seed: u32, stream: u32, draw: u32) -> vec4f {
    return rng_to_uniform4(rng_philox(vec4u(draw, 0u, stream, 0u), vec2u(seed, 0u)));
  }`),
);

/** Random points, made by a `WebGPURenderer`. `points.toAttribute().xyz` suits a material's `positionNode`. */
export async function randomPoints(renderer, count, seed) {
  const points = instancedArray(count, 'vec4');
  const place = Fn(() => {
    points.element(instanceIndex).assign(random4(uniform(seed, 'uint'), instanceIndex, uniform(0, 'uint')));
  });
  await renderer.computeAsync(place().compute(count));
  return points;
}
