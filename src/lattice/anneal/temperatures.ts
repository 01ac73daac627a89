// Chooses the ends of an anneal from what it costs to flip a spin in a local minimum. The weights alone would mislead
// where they cancel, as the penalties of a QUBO do.
import type { Landscape } from './landscape.js';

/** Small problems take several minima, to have about this many costs. */
const COSTS = 1024;
/** The first temperature as a share of the root mean square of the costs: a little above where a glass freezes. */
const HOT = 0.26;
/** At the last temperature, this share of the flips that cost anything is made. */
const COLD_ACCEPTANCE = 0.001;
const MIN_RATIO = 3;

const rounded = (value: number): number => Number(value.toPrecision(2));

export function temperaturesFor(landscape: Landscape): { hot: number; cold: number } {
  const { totals } = landscape;
  // The states are the same for every seed, so that a problem has one range of temperatures. Any disorder will do.
  let word = 1;
  const randomSpin = (): number => ((word = Math.imul(word, 747796405) + 2891336453) >> 31) | 1;
  const stride = Math.ceil(totals.length / (16 * COSTS));
  const costs: number[] = [];
  for (let sampled = 0; sampled < COSTS; sampled += Math.max(totals.length, 32)) {
    const spins = new Int8Array(totals.length).map(randomSpin);
    const all = landscape.descend(spins).costs;
    for (let i = 0; i < all.length; i += stride) if (all[i] > 1e-9 * totals[i]) costs.push(all[i]);
  }
  const largest = costs.reduce((a, b) => Math.max(a, b), 0);
  if (largest === 0) costs.push(totals.reduce((a, b) => Math.max(a, b)) || 1);
  const mean = (of: (cost: number) => number): number => costs.reduce((sum, cost) => sum + of(cost), 0) / costs.length;
  const scale = largest || costs[0];
  const hot = HOT * scale * Math.sqrt(mean((cost) => (cost / scale) ** 2));
  let [low, high] = [1e-9 * hot, hot / MIN_RATIO];
  for (let step = 0; step < 12; step++) {
    const middle = low * Math.sqrt(high / low);
    if (mean((cost) => Math.exp(-cost / middle)) > COLD_ACCEPTANCE) high = middle;
    else low = middle;
  }
  return { hot: rounded(hot), cold: rounded(high) };
}

/**
 * The temperature after a share `cooled` of an anneal. It falls linearly, which serves glasses best, unless the ends are
 * far apart: then it bends, so that the weights of every size get their time.
 */
export function temperatureAt(hot: number, cold: number, cooled: number): number {
  const power = Math.max(1, Math.log10(hot / cold));
  return hot * (1 - cooled * (1 - (cold / hot) ** (1 / power))) ** power;
}
