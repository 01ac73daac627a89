// What shaders/lattice/tempering/weights.wgsl needs, for tempering and for population annealing.
import { constants, type WgslModule } from '../gpu/link.js';
import { vec4u } from './geometry/grid.js';
import { threshold } from './local/chances.js';
import { weightTerms } from './moments.js';
import type { Couplings, SumRules } from './spins/model.js';

export const decayTable = (): Uint32Array =>
  Uint32Array.from({ length: 64 }, (_, bit) => threshold(Math.exp(-(2 ** (bit - 32)))));

export function weightConstants(rules: SumRules): WgslModule {
  const sums = weightTerms(rules).map(({ sum }) => sum);
  return constants({ ...rules.layout, TERMS: sums.length, TERM_SUMS: vec4u([...sums, 0, 0].slice(0, 4)) });
}

/** The table `multiples`, for the steps from each of `couplings` to the next. */
export function stepMultiples(couplings: readonly Couplings[], rules: SumRules): BigInt64Array {
  const multiples = couplings.slice(1).flatMap((next, i) =>
    weightTerms(rules).flatMap(({ logWeight, unit }) => {
      const step = (logWeight(couplings[i]) - logWeight(next)) / unit;
      return Array.from({ length: 64 }, (_, bit) => BigInt(Math.round(step * 2 ** (32 + bit))));
    }),
  );
  return BigInt64Array.from(multiples);
}
