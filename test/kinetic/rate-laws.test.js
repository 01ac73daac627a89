// Reversible and saturating reactions, against master equations whose rates are written out here.
import { expect, test } from 'vitest';
import { simulateReactions } from '../../src/kinetic/index.ts';
import { reactionModel } from '../../src/kinetic/reactions.ts';
import { device } from '../support/device.js';
import { failure } from '../support/errors.js';
import { expectWithinErrors } from '../support/statistics.js';
import { masterEquation } from './references.js';

/** The mean and the second moment of each count. `events` are pairs of a rate, as a function of the counts, and a change. */
function exactMoments(first, events, time) {
  const states = [first];
  const numbers = new Map([[String(first), 0]]);
  const edges = [];
  for (const [from, state] of states.entries()) {
    for (const [rateOf, change] of events) {
      const [rate, next] = [rateOf(...state), state.map((count, i) => count + change[i])];
      if (rate === 0 || next.some((count) => count > 24)) continue;
      if (!numbers.has(String(next))) numbers.set(String(next), states.push(next) - 1);
      edges.push({ from, to: numbers.get(String(next)), rate });
    }
  }
  const start = states.map((_, i) => Number(i === 0));
  const law = masterEquation(edges, start, time);
  return first.map((_, i) => [1, 2].map((power) => law.reduce((sum, p, at) => sum + p * states[at][i] ** power, 0)));
}

const networks = {
  'an enzyme that comes and goes, and a substrate that is taken in pairs': {
    species: { S: 11, P: 0, E: 2, I: 0 },
    reactions: [
      { equation: 'E + S -> E + P', rate: 2, law: 'michaelis-menten:km=4' },
      { equation: 'E <-> I', rate: 1, reverseRate: 0.5 },
      { equation: '2 S -> 0', rate: 3, law: 'hill:k=1.5,n=2.5' },
    ],
    events: [
      [(S, P, E) => (2 * E * S) / (4 + S), [-1, 1, 0, 0]],
      [(S, P, E) => E, [0, 0, -1, 1]],
      [(S, P, E, I) => 0.5 * I, [0, 0, 1, -1]],
      [(S) => (S < 2 ? 0 : (3 * S ** 2.5) / (1.5 ** 2.5 + S ** 2.5)), [-2, 0, 0, 0]],
    ],
  },
  'a gene that represses itself and activates another': {
    species: { R: 0, M: 0 },
    reactions: [
      { equation: '∅ -> R', rate: 8, law: 'hill:k=3,n=4,repressor=R' },
      { equation: 'R -> 0', rate: 1, law: 'hill:k=5,n=1,repressor=R' },
      { equation: '0 -> M', rate: 4, law: 'hill:k=2,n=0.5,activator=R' },
      { equation: 'M -> 0', rate: 2, law: 'michaelis-menten:km=1,substrate=R' },
    ],
    events: [
      [(R) => (8 * 81) / (81 + R ** 4), [1, 0]],
      [(R) => (5 * R) / (5 + R), [-1, 0]],
      [(R) => (4 * Math.sqrt(R)) / (Math.SQRT2 + Math.sqrt(R)), [0, 1]],
      [(R, M) => (2 * M * R) / (1 + R), [0, -1]],
    ],
  },
};

test.each(Object.entries(networks))('%s', async (_, { species, reactions, events }) => {
  const { points, warnings } = await simulateReactions(device, {
    species,
    reactions,
    times: 1.5,
    replicas: 16_384,
    seed: 1,
  });
  const exact = exactMoments(Object.values(species), events, 1.5);
  Object.keys(species).forEach((name, i) => {
    const [mean, square] = exact[i];
    expectWithinErrors(points[0][name], mean, name);
    // These counts have a kurtosis below 4, so the error of their sd is below 0.7%.
    expect(Math.abs(points[0][name].sd / Math.sqrt(square - mean ** 2) - 1), name).toBeLessThan(0.031);
  });
  expect(warnings).toEqual([]);
});

test('`<->` and `0` are the same trajectories as the reactions that they stand for', async () => {
  const reverseRate = (time) => 1 + time;
  const run = (...reactions) =>
    simulateReactions(device, { species: { A: 9, B: 0 }, reactions, times: 1, timeStep: 0.1, replicas: 64, seed: 3 });
  const short = await run(
    { equation: '2A<->B', rate: 0.3, reverseRate },
    { equation: '0 <-> A', rate: 2, reverseRate: 1 },
  );
  const long = await run(
    { equation: '2 A -> B', rate: 0.3 },
    { equation: 'B -> 2 A', rate: reverseRate },
    { equation: '-> A', rate: 2, law: 'mass-action' },
    { equation: 'A ->', rate: 1 },
  );
  expect(short.points).toEqual(long.points);
  expect(short.inputs.reactions[0]).toEqual({
    equation: '2A<->B',
    rate: 0.3,
    reverseRate: long.inputs.reactions[1].rate,
  });
  expect(long.inputs.reactions[2]).toStrictEqual({ equation: '-> A', rate: 2 });
});

const model = (...reactions) => reactionModel({ species: { A: 1, B: 1 }, reactions, times: 1 });

test('the inputs hold the law, so that a checkpoint of another is refused', () => {
  const reaction = { equation: 'A -> B', rate: 1, law: 'michaelis-menten:km=2' };
  expect(model(reaction).inputs.reactions).toEqual([reaction]);
});

test.each([
  [{ equation: 'A <-> B' }, /reverseRate of "A <-> B" must be given/],
  [{ equation: 'A <-> B', reverseRate: -1 }, /rate of the reverse of "A <-> B" must be .*got -1/],
  [{ equation: 'A <-> 9 B', reverseRate: 1 }, /reactants of the reverse of "A <-> 9 B"/],
  [{ equation: 'A <-> B <-> A', reverseRate: 1 }, /an equation must be text such as/],
  [{ equation: 'A <-> B', reverseRate: 1, law: 'michaelis-menten:km=1' }, /each direction be a reaction of its own/],
  [{ reverseRate: 1 }, /reverseRate of "A -> B" must be left out/],
  [{ equation: 'A + 0 -> B' }, /each species .* got "0"/],
  [{ law: 'monod' }, /law of "A -> B" must be one of mass-action, michaelis-menten, hill/],
  [{ law: 'michaelis-menten' }, /km in the law of "A -> B" must be a finite number/],
  [{ law: 'michaelis-menten:Km=1' }, /no option "Km"; its options are km, substrate/],
  [{ equation: 'A + B -> 0', law: 'michaelis-menten:km=1' }, /substrate .* must be given, since .* consumes 2/],
  [{ law: 'hill:k=1,n=-2' }, /n in the law .* got -2/],
  [{ law: 'hill:k=1,n=2,repressor=C' }, /repressor .* one of A, B; got "C"/],
  [{ law: 'hill:k=1,n=2,repressor=A,activator=B' }, /activator .* left out/],
])('%j is refused', (reaction, message) => {
  expect(() => model({ equation: 'A -> B', rate: 1, ...reaction })).toThrow(failure('bad-input', message));
});

test('a reversible reaction counts twice against the limit', () => {
  const many = Array(129).fill({ equation: 'A <-> B', rate: 1, reverseRate: 1 });
  expect(() => model(...many)).toThrow(failure('bad-input', /two for each <->.* to 256; got 258/));
});
