// Horizontal and vertical equipartition (Makino 1994), and the flaws of the published spacings.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkBitPlanes, createCpuRng, leapfrog, native, parseGenerator, restoreRng } from '../../src/index.ts';
import { device, expectSame, openRng, own } from '../support/device.js';
import { failure } from '../support/errors.js';
import { draw } from '../support/generators.js';

const natives = (name, options, count) => {
  const stream = createCpuRng({ generator: parseGenerator(name), streams: 1, ...options }).stream(0);
  return draw(count, () => stream.native());
};

describe('a leapfrog', () => {
  test.each([
    ['ggl', 13],
    ['ranecu', 6],
    ['randu', 8],
    ['lcg:a=427419669081,c=5,m=999999999989', 7],
    ['r250', 8],
    ['gfsr5', 4],
    ['f521', 2],
  ])('of %s deals its sequence to %i streams', async (name, streams) => {
    const generator = leapfrog(parseGenerator(name), streams);
    const sequence = natives(name, { seed: 1 }, 900 * streams);
    const cpu = createCpuRng({ generator, seed: 1 });
    expect(cpu.streams).toBe(streams);
    const rows = draw(900, () => Array.from({ length: streams }, (_, i) => cpu.stream(i).native()));
    expectSame(rows.flat(), sequence);
    expect(natives(generator.name, { seed: 1, firstStream: 1, skip: 700 }, 1)).toEqual([sequence[700 * streams + 1]]);

    const options = { generator, seed: 1, skip: 3 };
    const [gpu, twin] = [await openRng(options), createCpuRng(options)];
    await gpu.skip(1001);
    twin.skip(1001);
    const restored = own(await restoreRng(device, await gpu.snapshot()));
    expectSame(await restored.sample(native(), 640 * streams), twin.sample(native(), 640 * streams));
  });

  test('keeps its streams within the period, and within their number', () => {
    const generator = parseGenerator('randu:leapfrog=257');
    expect(() => createCpuRng({ generator, skip: Math.floor(2 ** 29 / 257) + 1 })).toThrow(
      failure('stream-overlap', /2088991/),
    );
    expect(() => createCpuRng({ generator, streams: 258 })).toThrow(failure('stream-overlap', /257 streams/));
    expect(() => createCpuRng({ generator, spacing: 5 })).toThrow(failure('bad-input', /interleaved/));
    expect(() => leapfrog(generator, 2)).toThrow(failure('bad-input', /already/));
  });

  test.each([
    ['r250:leapfrog=6', /power of two/],
    ['mt19937:leapfrog=4', /every draw would take a jump/],
    ['f55:operation=add,leapfrog=4', /no leapfrog/],
    ['ggl:leapfrog=1.5', /integer from 2/],
  ])('%s is refused', (name, message) => {
    expect(() => parseGenerator(name)).toThrow(failure('bad-input', message));
  });
});

describe('a flaw shows with the published spacing, and not with the default', () => {
  /** `agrees` gets a function that draws from a stream, and says for each of 200 draws whether the relation holds. */
  function expectFlaw(name, published, agrees) {
    const holding = (options) =>
      agrees((firstStream, skip = 0) => natives(name, { ...options, firstStream, skip }, 200)).filter(Boolean).length;
    expect(holding(published)).toBe(200);
    expect(holding({ seed: 1 })).toBeLessThan(12);
  }

  test('F(521,32): the streams obey the recurrence among themselves', () => {
    expectFlaw('f521', { seed: 1, spacing: 2n ** 261n }, (from) => {
      const [a, b, c] = [from(0), from(489), from(521)];
      return a.map((word, i) => (word ^ b[i]) === c[i]);
    });
  });

  test('five-term GFSR: stream 65,536 is stream 0 shifted by a bit', () => {
    expectFlaw('gfsr5', { seed: 1, spacing: 2n ** 500n }, (from) => {
      const far = from(65_536);
      return from(0).map((word, i) => (word & 0x7fffffff) === far[i] >>> 1);
    });
  });

  test.each([
    ['add', 127],
    ['subtract', 127],
    ['multiply', 511],
  ])('F(55,24) with %s: a stream repeats the low bits of the one before', (operation, mask) => {
    expectFlaw(`f55:operation=${operation}`, { seed: 1, spacing: 2n ** 61n - 1n }, (from) => {
      const next = from(1);
      return from(0, 63).map((word, i) => (word & mask) === (next[i] & mask));
    });
  });

  test('GM19: 478 streams on, half of each word comes back inverted', () => {
    const classicSeed = [514932, 127293];
    const inverted = (seed, far) => {
      const later = natives('gm19', { ...seed, ...far }, 200);
      return natives('gm19', seed, 200).filter((word, i) => (~word & 0xffff) === later[i] >>> 16).length;
    };
    expect(inverted({ classicSeed }, { spacing: 6927047, firstStream: 478, skip: 3312957840 % 6927047 })).toBe(200);
    expect(inverted({ seed: 1 }, { skip: 3312957840 })).toBeLessThan(3);
    expect(() => natives('gm19', { classicSeed, firstStream: 478 }, 1)).toThrow(
      failure('stream-overlap', /478 streams/),
    );
  });
});

describe('checkBitPlanes', () => {
  const two = (exponent) => 1n << BigInt(exponent);

  test.each([
    [521, two(15), two(5), 1, 32, 1024, two(506) - 1n, two(10), true],
    [521, two(5), two(266), 1, 31, two(31), two(261), two(255), true],
    [127, 16, 2, 1, 16, 8, 0n, 1n, false],
    [607, two(13), 1, 607n * two(13), 23, 8192, 607n, 0n, false],
  ])(
    "reproduces Makino's example %#",
    (degree, drawStep, streamStep, bitStep, bits, streams, rowDistance, columnDistance, passed) => {
      const report = checkBitPlanes({ degree, drawStep, streamStep, bitStep, bits, streams, draws: two(60) });
      expect(report).toEqual({ rowDistance, columnDistance, passed });
    },
  );

  test('equals a search over all differences', () => {
    const period = 8191;
    const [step, count] = [fc.integer({ min: 1, max: period - 1 }), fc.integer({ min: 2, max: 40 })];
    function search(unit, other, bitStep, members, bits) {
      const terms = new Set();
      for (let i = 1 - members; i < members; i++)
        for (let k = 1 - bits; k < bits; k++) if (i || k) terms.add((i * other + k * bitStep + 64 * period) % period);
      let distance = 0;
      while (!terms.has((distance * unit) % period)) distance++;
      return BigInt(distance);
    }
    const property = fc.property(
      step,
      step,
      step,
      count,
      count,
      fc.integer({ min: 1, max: 4 }),
      (x, y, w, streams, draws, bits) => {
        expect(
          checkBitPlanes({ degree: 13, drawStep: x, streamStep: y, bitStep: w, bits, streams, draws }),
        ).toMatchObject({
          rowDistance: search(x, y, w, streams, bits),
          columnDistance: search(y, x, w, draws, bits),
        });
      },
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test.each(['f521', 'gfsr5'])('passes the default layout of %s', (name) => {
    const { spacing } = parseGenerator(name).layout;
    const layout = { degree: 521, drawStep: 32, bitStep: 1, bits: 32, streams: 2 ** 24, draws: two(60) };
    expect(checkBitPlanes({ ...layout, streamStep: 32n * spacing }).passed).toBe(true);
    expect(checkBitPlanes({ ...layout, streamStep: 32n * two(500) }).rowDistance).toBe(0n);
  });

  test('refuses a step that shortens the period', () => {
    const layout = { degree: 4, drawStep: 3, streamStep: 1, bitStep: 1, bits: 1, streams: 1, draws: 1 };
    expect(() => checkBitPlanes(layout)).toThrow(failure('bad-input', /drawStep must be without a factor/));
  });
});
