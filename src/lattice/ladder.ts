// The betas of tempering that sets itself up: how many, where they begin, and where the warm-up moves them.
import type { Finding } from '../analysis/findings.js';
import { refuse } from '../base/checks.js';
import type { Geometry } from './geometry/geometry.js';
import type { ModelBase } from './spins/model.js';

export const MAX_BETAS = 1024;
/** Betas are not moved before each pair has been offered this many exchanges. */
export const MIN_OFFERS = 30;
/** With steps of this over the standard deviation of the energy, about 40% of the exchanges pass. */
const USUAL_STEP = 1.2;
/** Neighbours that nearly always exchange still count as this far apart, so that no stretch is left without a beta. */
const MIN_DISTANCE = 0.05;

/** As many betas as the ends need, if the specific heat is that of free bonds at first and then never above 1. */
export function betasNeeded(
  ends: readonly number[],
  model: ModelBase,
  { sites, bondsPerSite }: Pick<Geometry, 'sites' | 'bondsPerSite'>,
): number {
  const { bond, square } = model.couplings(1, bondsPerSite);
  const slope = Math.abs(bond) * Math.sqrt(bondsPerSite);
  // A real field has a specific heat near 1/2 at any beta.
  const lengthTo = (beta: number): number =>
    square !== undefined ? Math.SQRT1_2 * Math.log(beta) : slope * beta < 1 ? slope * beta : 1 + Math.log(slope * beta);
  const length = Math.sqrt(sites) * Math.abs(lengthTo(ends[0]) - lengthTo(ends[ends.length - 1]));
  return Math.min(MAX_BETAS, Math.max(3, 1 + Math.ceil(length / USUAL_STEP)));
}

/** The inner betas with no more digits than their spacing needs. That makes them the same in every JavaScript engine too. */
function rounded(betas: readonly number[]): number[] {
  return betas.map((beta, i) => {
    if (i === 0 || i === betas.length - 1) return beta;
    const gap = Math.min(Math.abs(beta - betas[i - 1]), Math.abs(betas[i + 1] - beta));
    return Number(beta.toPrecision(Math.min(17, Math.max(1, 3 + Math.ceil(Math.log10(beta / gap))))));
  });
}

export function checkLadder(given: readonly number[], count: number): void {
  const name = `beta, for tempering:betas=${count},`;
  if (given.length !== 2 && given.length !== count) refuse(name, `its two ends, or all ${count} to begin with`, given);
  const span = given[given.length - 1] - given[0];
  if (given.some((beta, i) => i > 0 && (beta - given[i - 1]) * span <= 0))
    refuse(name, 'rising or falling all the way', given);
}

/** The `count` betas with which the warm-up begins: those given, or a geometric row between two ends (from 0, an even one). */
export function firstLadder(given: readonly number[], count: number): readonly number[] {
  checkLadder(given, count);
  const [first, last] = given;
  if (given.length === count) return given;
  const between = (share: number): number =>
    first * last > 0 ? first * (last / first) ** share : first + (last - first) * share;
  return rounded(Array.from({ length: count }, (_, i) => (i === count - 1 ? last : between(i / (count - 1)))));
}

/**
 * Betas between the same ends, at which all neighbours should exchange equally often, given the `rates` between the
 * present ones. For normal energies a rate is erfc(d), or about exp(−1.1 d − 0.75 d²), and d adds up along the ladder.
 */
export function evenLadder(betas: readonly number[], rates: readonly number[]): number[] {
  const distances = rates.map((rate) => Math.max(MIN_DISTANCE, Math.sqrt(0.55 - Math.log(rate) / 0.75) - 0.55 ** 0.5));
  const each = distances.reduce((a, b) => a + b) / distances.length;
  let [pair, passed] = [0, 0];
  return rounded(
    betas.map((beta, i) => {
      if (i === 0 || i === betas.length - 1) return beta;
      while (passed + distances[pair] < i * each) passed += distances[pair++];
      return betas[pair] + ((betas[pair + 1] - betas[pair]) * (i * each - passed)) / distances[pair];
    }),
  );
}

/** The finding if a warm-up is too short to move the betas, when a sweep offers each pair this many exchanges. */
export function placementFindings(warmup: number, offers: number): Finding[] {
  // The first sweep does not count, and moves come at powers of two in the first half.
  const needed = 2 * 2 ** Math.ceil(Math.log2(1 + MIN_OFFERS / offers));
  const problem = 'the warm-up was too short to place the betas of tempering, so they are where they began';
  return warmup < needed ? [{ code: 'unplaced-betas', problem, remedy: `warm up for at least ${needed} sweeps` }] : [];
}
