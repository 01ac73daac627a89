import { describe, expect, test } from 'vitest';
import { expectWithinErrors, meanAndError } from '../support/statistics.js';
import { ofBeta, open } from './open.js';
import { angularMean, ringEnergy } from './reference.js';

describe.each([
  ['xy', 2],
  ['heisenberg', 3],
])('%s', (model, components) => {
  test.each(['heat-bath', 'metropolis', 'metropolis+over-relaxation:repeat=2+tempering'])(
    '%s gives the exact energy of an odd ring',
    async (update) => {
      const [beta, replicas] = [[0, 1, 2.5], 4000];
      const lattice = await open({ model, update, size: [5], beta, replicas, start: 'cold' });
      const { energy } = await lattice.record(1, 80);
      beta.forEach((value, i) => {
        const estimate = meanAndError(ofBeta(energy, i, replicas));
        expect(estimate.error).toBeLessThan(0.006);
        expectWithinErrors(estimate, ringEnergy(components, 5, value), `energy at beta ${value}`);
      });
    },
  );

  test.each(['heat-bath', 'metropolis'])('%s follows a field of any strength', async (update) => {
    // The field is so much stronger than the coupling that the spins are free.
    const [strengths, replicas] = [[1e-6, 0.05, 1, 30, 3000], 500];
    const beta = strengths.map((strength) => strength / 1e6);
    const lattice = await open({ model: `${model}:field=-1e6`, update, size: [4, 3], beta, replicas });
    const { magnetization } = await lattice.record(1, update === 'heat-bath' ? 1 : 400);
    strengths.forEach((strength, i) => {
      const estimate = meanAndError(ofBeta(magnetization, i, replicas));
      expectWithinErrors(estimate, -angularMean(components, strength, Math.cos), `m at ${strength}`);
    });
  });

  test('a cold lattice in four dimensions shares its energy equally, and keeps unit spins', async () => {
    const [size, beta] = [[3, 2, 4, 3], 400];
    const update = 'heat-bath+over-relaxation';
    const lattice = await open({ model, update, size, beta, replicas: 500, start: 'cold' });
    const { energy } = await lattice.record(1, 30);
    expectWithinErrors(meanAndError(energy), -4 + (((components - 1) / 2) * (1 - 1 / 72)) / beta);
    const spins = await lattice.read(3);
    for (let at = 0; at < spins.length; at += components)
      expect(Math.hypot(...spins.subarray(at, at + components))).toBeCloseTo(1, 5);
  });
});
