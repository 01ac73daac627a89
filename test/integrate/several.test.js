// Several integrands in one pass, and infinite ranges.
import { describe, expect, test } from 'vitest';
import { integrate } from '../../src/integrate/index.ts';
import { device } from '../support/device.js';
import { failure } from '../support/errors.js';
import { expectWithinErrors } from '../support/statistics.js';
import { expectInfiniteBox, INFINITE_CASES } from './cases.js';

describe('x and its square', () => {
  const moments = {
    code: 'fn integrand(x: f32) -> vec3f { return vec3f(x, x * x, x - 1.0); }',
    box: [[0, 2]],
    integrands: ['first', 'second', 'centred'],
    count: 2 ** 18,
    seed: 1,
  };

  test('have the covariance of theory, and their ratio the error that follows from it', async () => {
    const result = await integrate(device, { ...moments, ratios: ['second/first'] });
    const { integrals, covariance, ratios } = result;
    expectWithinErrors(integrals.second, 8 / 3);
    expect(result).toMatchObject({ ...integrals.first, warnings: [] });
    // The volume squared, times the covariance of x and x² for a uniform x. 4,096 batches fix it to 2.3%.
    [
      [1 / 3, 2 / 3],
      [2 / 3, 64 / 45],
    ].forEach((row, i) =>
      row.forEach((value, j) => expect(Math.abs((covariance[i][j] * 2 ** 18) / 4 / value - 1)).toBeLessThan(0.1)),
    );
    expectWithinErrors(ratios['second/first'], 4 / 3);
    // The variance of x² − 4x/3 is 32/135. Without the covariance, the error would be 2.9 times as large.
    expect(ratios['second/first'].error / Math.sqrt(32 / 135 / 2 ** 18)).toBeCloseTo(1, 1);
    expect(await integrate(device, { ...moments, ratios: result.inputs.ratios, box: result.inputs.box })).toEqual(
      result,
    );
  });

  test('meet a target each, or in their ratios if there are any', async () => {
    const options = { ...moments, count: 2 ** 22, streams: 1024 };
    const each = await integrate(device, { ...options, targetError: 4e-3 });
    expect(each.integrals.second.error).toBeLessThan(4e-3);
    const ratio = await integrate(device, { ...options, targetError: 4e-3, ratios: ['second/first'] });
    expect(ratio.ratios['second/first'].error).toBeLessThan(4e-3);
    expect(ratio.count).toBeLessThan(each.count / 8);
  });

  test('are named in their warnings', async () => {
    expect((await integrate(device, { ...moments, ratios: ['first / centred'] })).warnings).toEqual([
      expect.stringMatching(/^first \/ centred: the denominator is within 10 errors of 0/),
    ]);
    expect((await integrate(device, { ...moments, targetRelativeError: 0.01 })).warnings).toEqual([
      expect.stringMatching(/^centred: the target error .* was not reached/),
    ]);
  });

  test.each([
    [{ integrands: undefined }, /code:1: integrand returns 3 values, but integrands does not name them/],
    [{ integrands: ['a', 'b'] }, /returns 3 values, but integrands has 2 names/],
    [{ integrands: ['a', 'b', 'a'] }, /given once/],
    [{ integrands: 3 }, /integrands must be a list of 1 to 64 names/],
    [{ ratios: 'second/first' }, /ratios must be a list/],
    [{ ratios: ['third/first'] }, /two of the names in integrands \(first, second, centred\).*"third\/first"/],
    [{ code: 'fn log_integrand(x: f32) -> f32 { return x; }' }, /must declare fn integrand_factor/],
  ])('are refused with bad names (%#)', async (more, message) => {
    await expect(integrate(device, { ...moments, ...more })).rejects.toThrow(failure('bad-input', message));
  });
});

describe('an infinite box', () => {
  // Validation has the other methods.
  test.each(INFINITE_CASES.filter(({ method }) => /hit|quasi|importance/.test(method)))(
    'gives two integrals and their ratio by $method',
    (problem) => expectInfiniteBox(device, problem),
  );

  const power = (scale, exponent, more) =>
    integrate(device, {
      code: '@group(0) @binding(0) var<uniform> p: vec2f; fn integrand(x: f32) -> f32 { return p.x * pow(x, -p.y); }',
      box: [[1, 'Infinity']],
      buffers: { p: Float32Array.of(scale, exponent) },
      count: 2 ** 18,
      seed: 1,
      ...more,
    });

  test('warns of a slow tail and points to VEGAS, and warns of values that underflow where they matter', async () => {
    expectWithinErrors(await power(1, 3), 0.5);
    expect((await power(1, 1.2)).warnings).toEqual([expect.stringMatching(/^heavy tails.*use the method vegas/)]);
    expect((await power(1e-33, 1.7)).warnings[0]).toMatch(/near the end of f32.*declare log_integrand/);
  });
});
