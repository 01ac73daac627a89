import { expect, test } from 'vitest';
import { exactIsing, ISING_CRITICAL_BETA } from '../../src/lattice/index.ts';

test.each([
  [4, 0.3, -0.844054074, 0.440992654],
  [4, ISING_CRITICAL_BETA, -1.565623788, 0.783266826],
  [16, ISING_CRITICAL_BETA, -1.453064853, 1.498704959],
  [16, 0.6, -1.909086175, 0.313445457],
  [128, 0.3, -0.704499071, 0.286290203],
  [128, ISING_CRITICAL_BETA, -1.419076272, 2.536331335],
])('L = %i at beta %d has the values of Ferdinand and Fisher', (side, beta, energy, specificHeat) => {
  expect(exactIsing([side, side], beta)).toMatchObject({
    energy: expect.closeTo(energy, 8),
    specificHeat: expect.closeTo(specificHeat, 8),
  });
});

test.each([
  [3, 5, 0.2],
  [5, 3, 0.7],
  [2, 6, ISING_CRITICAL_BETA],
])('%ix%i at beta %d equals an enumeration', (width, height, beta) => {
  const sites = width * height;
  const moments = [0, 0, 0];
  for (let state = 0; state < 2 ** sites; state++) {
    const spin = (x, y) => 2 * ((state >> ((y % height) * width + (x % width))) & 1) - 1;
    let energy = 0;
    for (let y = 0; y < height; y++)
      for (let x = 0; x < width; x++) energy -= spin(x, y) * (spin(x + 1, y) + spin(x, y + 1));
    moments.forEach((_, k) => (moments[k] += energy ** k * Math.exp(-beta * energy)));
  }
  const [z, mean, square] = [moments[0], moments[1] / moments[0], moments[2] / moments[0]];
  expect(exactIsing([width, height], beta)).toEqual({
    energy: expect.closeTo(mean / sites, 9),
    specificHeat: expect.closeTo((beta ** 2 * (square - mean ** 2)) / sites, 9),
    logPartition: expect.closeTo(Math.log(z) / sites, 9),
  });
});
