import { expect, test } from 'vitest';
import { findCriticalCoupling } from '../../../src/lattice/index.ts';
import { exactBinder, exactMean } from '../../analysis/ising-4x4.js';
import { device } from '../../support/device.js';
import { failure } from '../../support/errors.js';
import { expectWithinErrors } from '../../support/statistics.js';
import { optionsFor } from '../open.js';

const search = (options) => findCriticalCoupling(device, optionsFor({ size: [4, 4], ...options }));

test.each(['swendsen-wang', 'wolff'])('%s finds where an enumeration has a given Binder cumulant', async (update) => {
  const progress = [];
  const onProgress = (step) => progress.push(step);
  const found = await search({
    update,
    beta: 0.15,
    binder: exactBinder(0.4),
    replicas: 64,
    sweeps: 200,
    iterations: 4,
    onProgress,
  });
  expectWithinErrors(found.beta, 0.4);
  expect(found.beta.error).toBeLessThan(0.002);
  expectWithinErrors(found.energy, exactMean(0.4, ({ energy }) => energy) / 16);
  expectWithinErrors(found.susceptibility, exactMean(0.4, ({ square }) => square) / 16);
  expect(progress.at(-1)).toEqual({ done: 220 * found.history.length, total: 220 * found.history.length });
});

test('stops when it is told to', async () => {
  const stop = new AbortController();
  await expect(search({ replicas: 64, signal: stop.signal, onProgress: () => stop.abort() })).rejects.toThrow(/abort/);
});

test.each([
  [{ model: 'ising:field=1' }, /ferromagnet without a field/],
  [{ model: 'ising:coupling=-1' }, /ferromagnet without a field/],
  [{ model: 'xy' }, /binder must be given for xy/],
  [{ size: [4, 8] }, /binder must be given/],
  [{ update: 'kawasaki' }, /changes the magnetization/],
  [{ beta: [0.4, 0.5] }, /beta must be a finite number/],
  [{ sweeps: 2 ** 30 }, /sweeps must be/],
  [{ measureEvery: 2 }, /no option/],
])('refuses %j', async (options, message) => {
  await expect(search(options)).rejects.toThrow(failure('bad-input', message));
});
