// What the main entry point offers of this folder.
export {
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
export { bernoulli, binomial, geometric, integer, logUniformInteger, poisson } from './counts.js';
export { quantile, rejection } from './custom.js';
export type { Distribution, SampleArrays, ValueType } from './distribution.js';
export { exactExponential, exactNormal } from './exact.js';
export {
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
export { beta, chiSquare, gamma, lindley, logGamma, studentT } from './gamma.js';
export { logNormal, normal, normalPool } from './normal.js';
export { parseDistribution } from './registry.js';
export { packTables } from './tables.js';
export { bits, native, uniform, uniform64 } from './uniform.js';
export { dirichlet, inSphere, multivariateNormal, onSphere } from './vectors.js';
export { categorical, monotone, unimodal } from './weights.js';
