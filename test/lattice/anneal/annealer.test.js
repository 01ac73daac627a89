import { expect, test } from 'vitest';
import { randomGraph } from './instances.js';
import { expectPlainMetropolis, expectTournaments, thresholdOf, upTo } from './reference.js';

const SPARSE = randomGraph(90, 0.08, upTo(3));

test.each([
  ['a sparse graph', SPARSE, [4, 2, 1, 0], { blocks: false, fieldBits: 8, entryBits: 16 }],
  ['a dense graph', randomGraph(45, 1, upTo(100), { fields: true }), [500, 200, 0], { blocks: true, fieldBits: 16 }],
])('sweeps and energies are those of plain Metropolis, in %s', (_, ...rest) => expectPlainMetropolis(...rest));

test('in tournaments a replica takes the state of a better rival', () => expectTournaments(SPARSE));

test('the chance of a flip is within 7% of its Boltzmann factor', () => {
  for (const [cost, temperature] of [
    [2, 0.3],
    [2, 5],
    [700, 200],
    [4e7, 1e7],
  ]) {
    let [accepted, refused] = [0, 2 ** 32];
    while (refused - accepted > 1) {
      const bits = (accepted + refused) / 2;
      if (cost <= thresholdOf(bits, temperature)) accepted = bits;
      else refused = bits;
    }
    expect(Math.abs(accepted / 2 ** 32 / Math.exp(-cost / temperature) - 1)).toBeLessThan(0.07);
  }
});
