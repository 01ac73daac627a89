// The 4×4 Ising torus by enumeration, and exact draws from it.
import { uniforms } from './processes.js';

const tally = new Map();
for (let state = 0; state < 2 ** 16; state++) {
  const spin = (x, y) => 2 * ((state >> (4 * (y % 4) + (x % 4))) & 1) - 1;
  let [energy, magnetization] = [0, 0];
  for (let site = 0; site < 16; site++) {
    const [x, y] = [site % 4, site >> 2];
    energy -= spin(x, y) * (spin(x + 1, y) + spin(x, y + 1));
    magnetization += spin(x, y);
  }
  const key = `${energy} ${magnetization ** 2}`;
  tally.set(key, { energy, square: magnetization ** 2, count: (tally.get(key)?.count ?? 0) + 1 });
}
const levels = [...tally.values()];

const weighted = (beta, f) =>
  levels.reduce((sum, level) => sum + level.count * Math.exp(-beta * level.energy) * f(level), 0);

export const logPartition = (beta) => Math.log(weighted(beta, () => 1));

/** The mean of `f({ energy, square })`, where `square` is M². */
export const exactMean = (beta, f) => weighted(beta, f) / weighted(beta, () => 1);

export const exactBinder = (beta) =>
  1 - exactMean(beta, ({ square }) => square ** 2) / (3 * exactMean(beta, ({ square }) => square) ** 2);

/** A chain in equilibrium that keeps its state with chance `stickiness`, and otherwise draws afresh. */
export function draw(seed, beta, count, stickiness = 0) {
  let total = 0;
  const ends = levels.map((level) => (total += level.count * Math.exp(-beta * level.energy)));
  const random = uniforms([seed, beta], 2 * count);
  const found = { energy: new Float64Array(count), squares: new Float64Array(count) };
  let level;
  for (let i = 0; i < count; i++) {
    if (i === 0 || random[2 * i] > stickiness)
      level = levels[ends.findIndex((end) => end >= random[2 * i + 1] * total)];
    found.energy[i] = level.energy;
    found.squares[i] = level.square;
  }
  return found;
}
