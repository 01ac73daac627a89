import normalShader from '../../shaders/distributions/normal-law.wgsl';
import { checkNumber, checkOptions } from '../base/checks.js';
import { toSpec } from '../base/spec.js';
import type { CpuStream } from '../generators/cpu-stream.js';
import type { Distribution } from './distribution.js';

/** The twin of `rng_normal2`. */
function normalPair(stream: CpuStream): number[] {
  const [first, second] = [stream.bits(), stream.bits()];
  const radius = Math.sqrt(-2 * Math.log((first + ((second & 0xff) + 0.5) / 256) / 2 ** 32));
  const angle = (((second << 2) >> 9) | 1) * Math.PI * 2 ** -24;
  const point = [Math.cos(angle), Math.sin(angle)];
  return (second & 0x40000000 ? point.reverse() : point).map((x) => (second >>> 31 ? -radius : radius) * x);
}

/** The normal law, by default with `mean` 0 and standard deviation `sd` 1. It reaches 7.5 standard deviations. */
export function normal(options: { mean?: number; sd?: number } = {}): Distribution<'f32'> {
  checkOptions('normal', options, ['mean', 'sd']);
  const mean = checkNumber('mean of normal', options.mean ?? 0, { least: -1e36, most: 1e36 });
  const sd = checkNumber('sd of normal', options.sd ?? 1, { least: 1e-30, most: 1e36 });
  return {
    name: toSpec('normal', { mean, sd }),
    type: 'f32',
    components: 1,
    sampler: {
      module: normalShader,
      resources: { law_parameters: Float32Array.of(mean, sd) },
      cost: 1,
      takes: { words: 1 },
      cpu: (stream) => [...normalPair(stream), ...normalPair(stream)].map((z) => mean + sd * z),
    },
  };
}
