// Densities that a job can name.
import banana from '../../shaders/chains/targets/banana.wgsl';
import doubleWell from '../../shaders/chains/targets/double-well.wgsl';
import normal from '../../shaders/chains/targets/normal.wgsl';
import tempered from '../../shaders/chains/targets/tempered.wgsl';
import { checkInteger } from '../base/checks.js';
import { fromSpec, type Registry } from '../base/spec.js';
import { tabulate } from '../base/tabulate.js';
import { parametersOf } from '../distributions/ranges.js';
import type { WgslModule } from '../gpu/link.js';
import type { DensityOptions } from './density-options.js';

interface Target {
  /** The spec that names the target, with all its parameters. */
  name: string;
  module: WgslModule;
  dimension: number;
  parameter: number;
}

const TARGETS: Registry<Target> = {
  normal(options: object) {
    const ranges = { dimension: [{}, 1], correlation: [{ min: -0.9999, max: 0.9999 }, 0] } as const;
    const { name, dimension, correlation } = parametersOf('normal', options, ranges);
    checkInteger('dimension of normal', dimension, 1, 64);
    return { name, module: normal, dimension, parameter: correlation };
  },
  'double-well'(options: object) {
    const { name, barrier } = parametersOf('double-well', options, { barrier: [{ min: 1e-6, max: 1e6 }, 1] });
    return { name, module: doubleWell, dimension: 1, parameter: barrier };
  },
  banana(options: object) {
    const { name, curvature } = parametersOf('banana', options, { curvature: [{ min: -100, max: 100 }, 1] });
    return { name, module: banana, dimension: 2, parameter: curvature };
  },
};

export const parseTarget = (text: string): Target => fromSpec('target', TARGETS, text);

/** The options of `sampleDensity` for exp(−beta × the target's energy). */
export function densityOf(
  { module, dimension, parameter }: Target,
  beta: number,
): Required<Pick<DensityOptions, 'code' | 'start' | 'observables' | 'buffers'>> {
  return {
    code: `${tempered.code}\n${module.code}`,
    start: Array(dimension).fill([-2, 2]),
    observables: ['energy', ...tabulate(dimension, (i) => `x${i}`)],
    buffers: { settings: Float32Array.of(beta, parameter) },
  };
}
