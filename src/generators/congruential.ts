// Multiplicative congruential generators with a prime modulus just below 2^31, alone or combined.
import gglShader from '../../shaders/generators/ggl.wgsl';
import ranecuShader from '../../shaders/generators/ranecu.wgsl';
import { memoize } from '../base/memo.js';
import type { WgslModule } from '../gpu/link.js';
import { powMod } from '../math/modular.js';
import type { RandomGenerator, Twin } from './generator.js';
import { classicValues, drawBetween } from './seed.js';
import { irregularSpacing } from './spacing.js';

interface Part {
  multiplier: number;
  modulus: number;
}

/** The part of a generator that follows from its components; `combine` makes their states into an output. */
function congruential(
  name: string,
  module: WgslModule,
  parts: Part[],
  combine: (state: number[]) => number,
): Pick<RandomGenerator, 'name' | 'engine' | 'seed' | 'classicSeed'> {
  const coefficients = memoize((steps: bigint) =>
    Uint32Array.from(parts, ({ multiplier, modulus }) => Number(powMod(BigInt(multiplier), steps, BigInt(modulus)))),
  );
  const twin = (state: number[]): Twin => ({
    next() {
      for (let i = 0; i < parts.length; i++) state[i] = (state[i] * parts[i].multiplier) % parts[i].modulus;
      return combine(state);
    },
    jump(steps) {
      const factors = coefficients(steps);
      state = state.map((x, i) => Number((BigInt(x) * BigInt(factors[i])) % BigInt(parts[i].modulus)));
    },
    clone: () => twin([...state]),
    words: () => state,
  });
  const ranges = parts.map(({ modulus }) => [1, modulus - 1] as const);
  return {
    name,
    engine: { module, cells: 1, granule: 1, loops: 0, jump: { kind: 'register', module, coefficients } },
    seed: (entropy) => twin(ranges.map((range) => drawBetween(entropy, ...range))),
    classicSeed: (values) => twin(classicValues(name, values, ranges)),
  };
}

/** GGL, the "minimal standard" of Park and Miller (1988). A GPU uses up its period in seconds. */
export function ggl(): RandomGenerator {
  const modulus = 2 ** 31 - 1;
  const period = BigInt(modulus - 1);
  return {
    ...congruential('ggl', gglShader, [{ multiplier: 16807, modulus }], (state) => state[0]),
    facts: {
      title: 'GGL (minimal standard)',
      period,
      stateBytes: 4,
      min: 1,
      max: modulus - 1,
      standing: 'known-bad',
      weaknesses: 'The period lasts seconds. Tuples lie on few planes; it fails birthday spacings at 10^4 points.',
      reference: 'GSL minstd, C++ minstd_rand0',
      classicSeed: 'the state',
    },
    // The second half of the period is the first, negated. 1021 is the greatest prime that lets 2^20 streams fit.
    layout: { spacing: 1021n, span: period / 2n, halving: true, defaultStreams: 65_536 },
  };
}

/** RANECU, the combined generator of L'Ecuyer (1988). */
export function ranecu(): RandomGenerator {
  const parts = [
    { multiplier: 40014, modulus: 2147483563 },
    { multiplier: 40692, modulus: 2147483399 },
  ];
  const max = parts[0].modulus - 1;
  const period = (BigInt(max) * BigInt(parts[1].modulus - 1)) / 2n;
  return {
    ...congruential('ranecu', ranecuShader, parts, (x) => x[0] - x[1] + (x[0] > x[1] ? 0 : max)),
    facts: {
      title: 'RANECU',
      period,
      stateBytes: 8,
      min: 1,
      max,
      standing: 'legacy',
      weaknesses: 'Close to one congruential generator of modulus 2^62, so it fails birthday spacings on long runs.',
      reference: 'Boost ecuyer1988',
      classicSeed: 'the two states',
    },
    // Half the period negates both components.
    layout: { spacing: irregularSpacing(40, period), span: period / 2n, defaultStreams: 65_536 },
  };
}
