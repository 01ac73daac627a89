import { describe, expect, test } from 'vitest';
import { toSpec } from '../../../src/base/spec.ts';
import { submit } from '../../../src/gpu/dispatch.ts';
import { descent } from '../../../src/lattice/fields/multigrid.ts';
import { phi4 } from '../../../src/lattice/index.ts';
import { device } from '../../support/device.js';
import { expectWithinErrors, meanAndError } from '../../support/statistics.js';
import { ofBeta, open } from '../open.js';
import { openWithLevels } from './open.js';
import { exactGaussian, hostRun, phi4Ring, xyRing } from './reference.js';

/** Compares the last states of many replicas with `expected(beta)`, which gives numbers or estimates. */
async function expectMeans({ sweeps, ...options }, expected) {
  const { lattice, openLevels } = await openWithLevels(options);
  const truths = options.beta.map((beta) => expected(beta));
  const compare = (measured, when) =>
    options.beta.forEach((beta, i) => {
      for (const [name, truth] of Object.entries(truths[i])) {
        const { mean, error } = meanAndError(ofBeta(measured[name], i, options.replicas));
        const estimate = { mean, error: Math.hypot(error, truth.error ?? 0) };
        expectWithinErrors(estimate, truth.mean ?? truth, `${name} at beta ${beta}${when}`);
      }
    });
  await lattice.warmUp(sweeps - 1);
  const before = await lattice.record(1);
  compare(before, '');
  if (!options.update.includes('multigrid')) return;

  // A cycle's last sweep would hide most faults of the coarse moves, so these must also keep the equilibrium alone.
  await submit(
    device,
    Array(3)
      .fill(descent(openLevels(), 1, 1))
      .flat(),
  );
  const after = await lattice.record(1, 0);
  compare(after, ', after coarse moves');
  const moved = after.energy.filter((energy, i) => Math.abs(energy - before.energy[i]) > 1e-4);
  expect(moved.length).toBeGreaterThan(0.9 * after.energy.length);
}

describe('the Gaussian field', () => {
  test('has a reference that gives the known ⟨φ²⟩', () => {
    expect(exactGaussian({ mass2: 0.1 }, [16, 16], 1).fieldSquared).toBeCloseTo(0.456834935, 8);
  });

  test.each([
    ['heat-bath', [5, 3], 0.5, 60],
    ['metropolis', [7], 0.7, 150],
    ['over-relaxation', [3, 2, 4, 3], 0.1, 40],
    ['over-relaxation:omega=1.4+swendsen-wang+tempering', [6, 4], 0.5, 30],
    // Local updates alone would need thousands of sweeps at these masses.
    ['multigrid', [16, 4], 0.001, 8],
    ['multigrid:cycle=v', [8, 2, 4, 2], 0.001, 12],
  ])('equals the exact sums under %s on %j', async (update, size, mass2, sweeps) => {
    const parameters = { mass2, field: mass2 / 4 };
    const options = { model: toSpec('gaussian', parameters), update, size, sweeps, beta: [0.8, 1], replicas: 1500 };
    await expectMeans(options, (beta) => exactGaussian(parameters, size, beta));
  });
});

describe('φ⁴', () => {
  const well = { mass2: -1.5, lambda: 0.5, field: 0.15 };
  test.each([
    ['heat-bath', 5, well],
    ['metropolis', 5, { mass2: -12, lambda: 3, field: -0.2 }],
    ['over-relaxation', 4, well],
    ['multigrid', 8, well],
    ['heat-bath+wolff+tempering', 6, { mass2: -12, lambda: 3, field: 0.2 }],
  ])('equals a quadrature under %s on a ring of %i', async (update, sites, parameters) => {
    const options = { model: toSpec('phi4', parameters), update, size: [sites], beta: [0.5, 1], replicas: 4000 };
    const sweeps = update === 'metropolis' ? 200 : update.includes('+') || update === 'multigrid' ? 20 : 60;
    await expectMeans({ ...options, sweeps }, (beta) => phi4Ring(parameters, sites, beta));
  });

  test('has an exact heat bath in one well or two, with any pull', async () => {
    const lattice = await open({ model: 'phi4:mass2=0,lambda=1', size: [2], beta: 1, replicas: 20_000 });
    for (const [parameters, reach] of [
      [{ mass2: 1, lambda: 1e-8, field: 1 }, 8],
      [{ mass2: 0, lambda: 1e4, field: 0 }, 0.3],
      [{ mass2: 0, lambda: 2, field: -40 }, 3],
      [{ mass2: -100, lambda: 200, field: 1 }, 0.9],
    ]) {
      await lattice.retune({ model: phi4(parameters) });
      const measured = await lattice.record(1, 25);
      for (const [name, truth] of Object.entries(phi4Ring(parameters, 2, 1, reach)))
        expectWithinErrors(meanAndError(measured[name]), truth, `${name} at ${JSON.stringify(parameters)}`);
    }
  });

  test('agrees with a run on the host in two dimensions, under multigrid with clusters', async () => {
    const [parameters, size] = [{ mass2: -1, lambda: 0.3, field: 0.02 }, [8, 4]];
    const options = { model: toSpec('phi4', parameters), update: 'multigrid+swendsen-wang', size, sweeps: 15 };
    await expectMeans({ ...options, beta: [1], replicas: 3000 }, () => hostRun(parameters, size, 1, 4000));
  });
});

describe('XY under multigrid', () => {
  test('equals a quadrature on a ring in a field', async () => {
    // A hot start would leave the colder ring wound, which it is once in a thousand states of equilibrium.
    const options = { model: 'xy:field=0.05', update: 'multigrid:cycle=V', size: [16], sweeps: 12, start: 'cold' };
    await expectMeans({ ...options, beta: [1, 6], replicas: 3000 }, (beta) => xyRing(0.05, 16, beta));
  });

  test('agrees with a run on the host in two dimensions', async () => {
    const options = { model: 'xy:field=0.1', update: 'multigrid', size: [8, 4], sweeps: 12, start: 'cold' };
    await expectMeans({ ...options, beta: [0.9], replicas: 3000 }, () => hostRun({ field: 0.1 }, [8, 4], 0.9, 2000));
  });
});
