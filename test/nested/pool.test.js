import fc from 'fast-check';
import { expect, test } from 'vitest';
import { submit } from '../../src/gpu/dispatch.ts';
import { Scope } from '../../src/gpu/scope.ts';
import { readBuffer } from '../../src/index.ts';
import { BirthField, Pool } from '../../src/nested/pool.ts';
import { pilotsOf } from '../../src/nested/settings.ts';
import { logKineticFactor } from '../../src/nested/weights.ts';
import { device, expectSame, own } from '../support/device.js';
import { failure } from '../support/errors.js';

// A point is its level, its key, and a name that is its one field of its own.
const [LENGTH, NAME] = [12, 8];
const fromHighest = (a, b) => b[0] - a[0] || a[1] - b[1];
const column = (rows, field, length = LENGTH) =>
  new Float32Array(rows.length / length).map((_, row) => rows[row * length + field]);
const names = (points) => points.map(([, , name]) => name);
const readFloats = async (buffer) => new Float32Array(await readBuffer(device, buffer));

function rowsOf(points) {
  const rows = new Float32Array(points.length * LENGTH);
  points.forEach(([level, key, name], i) => rows.set([level, key, 0, 0, 0, 0, 0, 0, name], i * LENGTH));
  return rows;
}

/** A pool, and a function that replaces its highest points as the verdict on a round would have it. */
async function openPool(points, removals, partRows = points.length) {
  const shape = { pool: points.length, removals, rowLength: LENGTH, watched: 1, batchRounds: 1 };
  const start = { rows: rowsOf(points), rounds: 0, shift: 0 };
  const pool = new Pool(own(new Scope(device)), shape, start, 4 * LENGTH * partRows);
  await submit(device, pool.cloning);
  let rounds = 0;
  async function replace(clones, shift) {
    device.queue.writeBuffer(pool.shared.children, 0, rowsOf(clones));
    device.queue.writeBuffer(pool.shared.status, 0, Uint32Array.of(1, 0, 2, ++rounds));
    device.queue.writeBuffer(pool.shared.status, 20, Float32Array.of(shift));
    await submit(device, pool.replacing);
    return pool.recordAt(await readFloats(pool.records), 0);
  }
  return { pool, replace };
}

/** Does rounds on the device and with `sort`, which keeps equal points in their order. */
async function compareRounds(first, rounds, shift, partRows) {
  let count = 0;
  const named = (points) => points.map(([level, key]) => [Math.fround(level), key, count++]);
  const points = named(first);
  const removals = rounds[0].length;
  const { pool, replace } = await openPool(points, removals, partRows);
  let live = points.toSorted(fromHighest);
  for (const clones of rounds.map(named)) {
    const record = await replace(clones, shift);
    expectSame(column(record.rows, NAME), names(live.slice(0, removals)));
    const survivors = live.slice(removals);
    const above = (clone) => survivors.filter((other) => fromHighest(other, clone) <= 0).length;
    expectSame(column(record.rows, BirthField.above).slice(0, 20), clones.slice(0, 20).map(above));
    live = [...survivors, ...clones].sort(fromHighest);
    expect([record.highest, record.lowest]).toEqual([live[0][0], live.at(-1)[0]]);
    const spread = (length, offset, total, from = 0) =>
      Array.from({ length }, (_, i) => live[from + Math.floor(((i + offset) * total) / length)]);
    expectSame(column(record.live, 0, 4), names(spread(Math.min(256, live.length), 0.5, live.length)));
    const parents = [removals, pilotsOf(removals)].flatMap((length) =>
      spread(length, shift, survivors.length, removals),
    );
    expectSame(column(await readFloats(pool.shared.parents), NAME), names(parents));
    expectSame((await readFloats(pool.shared.ceiling)).subarray(0, 2), live[removals - 1].slice(0, 2));
  }
  expectSame(column(await pool.ordered(rounds.length), NAME), names(live));
}

test('a pool stays in order of level and key as its highest points are replaced, whole or in parts', async () => {
  // Few values, so that there are many ties.
  const level = fc.oneof(
    fc.constantFrom(0, -0, 1, -1, 3e38, 1e-44),
    fc.float({ noNaN: true, noDefaultInfinity: true }),
  );
  const points = (length) => fc.array(fc.tuple(level, fc.nat(5)), { minLength: length, maxLength: length });
  const cases = fc
    .tuple(fc.constantFrom(16, 21, 22, 40), fc.constantFrom(1, 5, 8))
    .chain(([size, removals]) => fc.tuple(points(size), fc.array(points(removals), { minLength: 1, maxLength: 3 })));
  await fc.assert(
    fc.asyncProperty(cases, fc.constantFrom(0, 0.5, 1 - 2 ** -24), fc.constantFrom(undefined, 7), (given, ...more) =>
      compareRounds(...given, ...more),
    ),
    { seed: 1, numRuns: 40 },
  );
});

test('so does one whose products of ranks pass 32 bits', async () => {
  const points = (length, top) => Array.from({ length }, (_, i) => [top * Math.abs(((i * Math.SQRT2) % 2) - 1), i % 3]);
  await compareRounds(points(131_101, 2), [points(65_539, 1)], 0.75);
});

test('clones that cannot be ranked in one loop are an error', async () => {
  const removals = 2 ** 15 + 1;
  const { replace } = await openPool(Array(2 * removals).fill([1, 0, 0]), removals);
  await expect(replace(Array(removals).fill([0, 0, 0]), 0)).rejects.toThrow(
    failure('limit', /lower removals to 32768/),
  );
});

test.each([
  [1, 0.2],
  [2, 3],
  [6, 2.9],
  [6, 3.1],
  [192, 20],
  [192, 300],
])('the mean Boltzmann factor of %i momenta in a ball, at βE = %d, is its integral', (dimensions, x) => {
  let sum = 0;
  for (let p = 0.5e-5; p < 1; p += 1e-5) sum += dimensions * p ** (dimensions - 1) * Math.exp(-x * p * p) * 1e-5;
  expect(logKineticFactor(dimensions, x)).toBeCloseTo(Math.log(sum), 5);
});
