import { fromSpec, type Registry, withoutOptions } from '../base/spec.js';
import type { Distribution } from './distribution.js';
import { exactExponential, exactNormal } from './exact.js';
import { normal } from './normal.js';
import { bits, native, uniform, uniform64 } from './uniform.js';

export const distributionRegistry = (): Registry<Distribution> => ({
  native: withoutOptions(native),
  bits: withoutOptions(bits),
  'exact-normal': withoutOptions(exactNormal),
  'exact-exponential': withoutOptions(exactExponential),
  uniform,
  normal,
  uniform64: withoutOptions(uniform64),
});

/** The distribution that a name such as `bits` or `uniform:low=-1,high=1` stands for. */
export function parseDistribution(name: string): Distribution {
  return fromSpec('distribution', distributionRegistry(), name);
}
