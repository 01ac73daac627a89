// The integrand and the density may each be given plainly or by a logarithm. The kernels see factors and an exponent.
import { tabulate } from '../base/tabulate.js';
import { constants, using, type WgslModule } from '../gpu/link.js';
import { isScalar, lengthOf } from '../user-code/types.js';
import type { UserCode } from '../user-code/user-code.js';
import type { Outputs } from './outputs.js';

/** Where both forms are declared the plain one counts, since the other is then likely to be its helper. */
export const isLogarithmic = (user: UserCode, name: 'integrand' | 'density'): boolean =>
  !user.find(name) && user.find(`log_${name}`) !== undefined;

/** The body of a function that calls the user's `name`, and returns its numbers as `RngIntegralValues`. */
export function valuesCall(
  user: UserCode,
  name: string,
  [parameter, argument]: string[],
  { option, names, length }: Outputs,
): string {
  const { result = '' } = user.find(name) ?? {};
  const isArray = result.startsWith('array<f32,');
  const array = `array<f32, ${length}>`;
  const found = user.expect(
    `fn ${name}(${parameter}) -> ${length > 1 || isArray ? array : 'f32'}`,
    () => isArray || isScalar(result) || /^vec\d[fiu]$/.test(result),
  );
  const given = lengthOf(result) ?? length;
  if (given !== length) {
    const named = names ? `${option} has ${length} ${length === 1 ? 'name' : 'names'}` : `${option} does not name them`;
    user.fail(found, `returns ${given} ${given === 1 ? 'value' : 'values'}, but ${named}`);
  }
  const values = tabulate(length, (i) => `f32(rng_given${isScalar(result) ? '' : `[${i}]`})`);
  return `let rng_given${isArray ? `: ${array}` : ''} = ${name}(${argument}); return RngIntegralValues(${values.join()});`;
}

/**
 * Checks the user's functions, once `RngPoint` is defined, and gives the WGSL through which the kernels call them.
 * `point` is their argument, as an expression of the coordinates `x`.
 */
export function formsOf(user: UserCode, point: string, withDensity: boolean, outputs: Outputs): WgslModule {
  const call = (name: string): string => {
    user.expect(`fn ${name}(x: RngPoint) -> f32`);
    return `f32(${name}(${point}))`;
  };
  const [logIntegrand, logDensity] = [isLogarithmic(user, 'integrand'), withDensity && isLogarithmic(user, 'density')];
  const factors =
    logIntegrand && outputs.length === 1 && !user.find('integrand_factor')
      ? 'return RngIntegralValues(1.0);'
      : valuesCall(user, logIntegrand ? 'integrand_factor' : 'integrand', ['x: RngPoint', point], outputs);
  const functions = {
    rng_integral_exponent: logIntegrand ? call('log_integrand') : '0.0',
    rng_integral_density: withDensity && !logDensity ? call('density') : '1.0',
    rng_integral_log_density: logDensity ? call('log_density') : '0.0',
  };
  const lines = [
    `fn rng_integral_factors(x: RngIntegralCoordinates) -> RngIntegralValues { ${factors} }`,
    ...Object.entries(functions).map(
      ([name, value]) => `fn ${name}(x: RngIntegralCoordinates) -> f32 { return ${value}; }`,
    ),
  ];
  const settings = constants({ RNG_INTEGRAL_LOG_INTEGRAND: logIntegrand, RNG_INTEGRAL_LOG_DENSITY: logDensity });
  return using({ name: 'the forms of the integrand and the density', code: lines.join('\n') }, settings);
}
