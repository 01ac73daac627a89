import { refuse } from '../base/checks.js';
import { fromSpec, type Registry, type SpecValue, withoutOptions } from '../base/spec.js';
import {
  breitWigner,
  cauchy,
  exponential,
  laplace,
  lomax,
  pareto,
  powerFunction,
  triangular,
  weibull,
} from './closed-forms.js';
import { bernoulli, binomial, geometric, integer, logUniformInteger, poisson } from './counts.js';
import { quantile, rejection } from './custom.js';
import type { Distribution } from './distribution.js';
import { exactExponential, exactNormal } from './exact.js';
import {
  alphaPower,
  compound,
  cubicTransmuted,
  exponentiated,
  inflated,
  inverted,
  marshallOlkin,
  transformed,
  transmuted,
} from './families.js';
import { beta, chiSquare, gamma, lindley, logGamma, studentT } from './gamma.js';
import { logNormal, normal, normalPool } from './normal.js';
import { bits, native, uniform, uniform64 } from './uniform.js';
import { dirichlet, inSphere, multivariateNormal, onSphere } from './vectors.js';
import { categorical, monotone, unimodal } from './weights.js';

/** The law that a list such as `weibull/shape=2` spells. An item with no key goes on with the list before it. */
function innerLaw(value: SpecValue): Distribution {
  const [name, ...items] = [value].flat().map(String);
  const pairs = items.map((item, i) => (i === 0 ? `:${item}` : item.includes('=') ? `,${item}` : `/${item}`));
  return parseDistribution(name + pairs.join(''));
}

type Factory = Registry<Distribution>[string];

/** The entry that passes each option through `decode` first. */
function decoding(factory: Factory, decode: (value: SpecValue, key: string) => unknown): Factory {
  return (options: Record<string, SpecValue>) =>
    factory(Object.fromEntries(Object.entries(options).map(([key, value]) => [key, decode(value, key)])) as never);
}

/** The entry for a factory that takes other laws, or WGSL. */
const nested = (factory: Factory): Factory =>
  decoding(factory, (value, key) => {
    const isLaw = ['base', 'by', 'count', 'proposal'].includes(key) && typeof [value].flat()[0] === 'string';
    if (isLaw) return innerLaw(value);
    try {
      return key === 'code' && typeof value === 'string' ? decodeURIComponent(value) : value;
    } catch {
      return refuse('code in a spec', 'percent-encoded WGSL', value);
    }
  });

/** A spec reads a long run of digits as a bigint, and that is how a scale of 1e20 is spelled in a name. */
const asNumbers = (value: SpecValue): SpecValue =>
  Array.isArray(value) ? value.map(asNumbers) : typeof value === 'bigint' ? Number(value) : value;

export const distributionRegistry = (): Registry<Distribution> => ({
  native: withoutOptions(native),
  bits: withoutOptions(bits),
  uniform,
  uniform64: withoutOptions(uniform64),
  integer,
  bernoulli,
  normal,
  'normal-pool': normalPool,
  'log-normal': logNormal,
  exponential,
  'exact-normal': withoutOptions(exactNormal),
  'exact-exponential': withoutOptions(exactExponential),
  gamma,
  'log-gamma': logGamma,
  beta,
  'chi-square': chiSquare,
  'student-t': studentT,
  cauchy,
  'breit-wigner': breitWigner,
  triangular,
  weibull,
  laplace,
  pareto,
  lomax,
  'power-function': powerFunction,
  lindley,
  poisson,
  binomial,
  geometric,
  'log-uniform-integer': logUniformInteger,
  categorical,
  monotone,
  unimodal: nested(unimodal),
  'multivariate-normal': multivariateNormal,
  dirichlet,
  'on-sphere': onSphere,
  'in-sphere': inSphere,
  quantile: nested(quantile),
  rejection: nested(rejection),
  exponentiated: nested(exponentiated),
  'alpha-power': nested(alphaPower),
  transmuted: nested(transmuted),
  'cubic-transmuted': nested(cubicTransmuted),
  'marshall-olkin': nested(marshallOlkin),
  transformed: nested(transformed),
  compound: nested(compound),
  inverted: nested(inverted),
  inflated: nested(inflated),
});

/** The distribution that a name such as `bits` or `gamma:shape=2,scale=3` stands for. */
export function parseDistribution(name: string): Distribution {
  const entries = Object.entries(distributionRegistry()).map(([law, factory]) => [law, decoding(factory, asNumbers)]);
  return fromSpec<Distribution>('distribution', Object.fromEntries(entries), name);
}
