// At a huge beta every bond between equal spins is open, so the clusters are those of the pattern that was written.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fillClusters, readClusters, simulate } from '../../../src/lattice/index.ts';
import { device, expectSame, newBuffer, readWords } from '../../support/device.js';
import { failure } from '../../support/errors.js';
import { expectWithinErrors, meanAndError } from '../../support/statistics.js';
import { open, optionsFor } from '../open.js';
import { bondsOf, sitesOf } from '../reference.js';

const FROZEN = { model: 'potts:q=200', update: 'swendsen-wang', beta: 100 };

/** For each site, the first site of its cluster, by a serial search. */
function search(size, spins) {
  const around = Array.from(spins, () => []);
  for (const [a, b] of bondsOf(size)) {
    around[a].push(b);
    around[b].push(a);
  }
  const firsts = new Int32Array(spins.length).fill(-1);
  for (let first = 0; first < spins.length; first++) {
    for (const stack = [first]; stack.length > 0;) {
      const site = stack.pop();
      if (firsts[site] >= 0 || spins[site] !== spins[first]) continue;
      firsts[site] = first;
      stack.push(...around[site]);
    }
  }
  return firsts;
}

function firstSites(labels) {
  const firsts = new Map();
  return Int32Array.from(labels, (label, site) => firsts.get(label) ?? firsts.set(label, site).get(label));
}

async function expectSerialLabels(lattice, spins, replica = 0) {
  await lattice.write(spins, replica);
  await lattice.step(1);
  const expected = search(lattice.settings.size, spins);
  expectSame(firstSites(await readClusters(lattice, replica)), expected);
  const after = await lattice.read(replica);
  expectSame(
    after,
    Array.from(expected, (first) => after[first]),
  );
}

function spiral(width, height) {
  const spins = new Uint8Array(width * height);
  // A wall along two edges keeps it from meeting itself across the seam.
  let [x, y, dx, dy] = [0, 0, 1, 0];
  const legs = [width - 2, height - 2];
  for (let turn = 0; legs[turn % 2] > 0; turn++, [dx, dy] = [-dy, dx]) {
    for (let step = 0; step < legs[turn % 2]; step++, x += dx, y += dy) spins[y * width + x] = 128;
    if (turn > 0) legs[turn % 2] -= 2;
  }
  return spins;
}

const drawn = (width, height, at) => new Uint8Array(width * height).map((_, i) => at(i % width, Math.floor(i / width)));

test('labels equal a serial search on a spiral, snakes, stripes and the full lattice', async () => {
  const [width, height] = [173, 115];
  const lattice = await open({ ...FROZEN, size: [width, height] });
  const snake = (x, y, length) => x < length - 1 && (y % 2 === 0 || x === (y % 4 === 1 ? length - 2 : 0));
  expect(new Set(search([width, height], spiral(width, height))).size).toBe(2);
  for (const spins of [
    spiral(width, height),
    drawn(width, height, (x, y) => snake(x, y, width)),
    drawn(width, height, (x, y) => snake(y, x, height)),
    drawn(width, height, (x, y) => ((x + y) >> 1) % 3),
    drawn(width, height, (x, y) => (x + y) % 2),
    drawn(width, height, () => 199),
  ]) {
    await expectSerialLabels(lattice, spins);
  }
});

test('a cluster of more tiles than a loop may run stays whole, and its squared size does not overflow', async () => {
  const options = { update: 'swendsen-wang:improved=true', size: [2 ** 20, 3], beta: 100, start: 'cold' };
  const { points } = await simulate(device, optionsFor({ ...options, sweeps: 1, warmup: 0 }));
  expect(points[0].improvedSusceptibility.mean).toBe(3 * 2 ** 20);
  expect(points[0].absMagnetization.mean).toBe(1);
});

test.each([[[2, 70]], [[9, 7, 5]], [[6, 5, 2, 3]]])(
  'labels equal a serial search on any pattern of %j',
  async (size) => {
    const lattice = await open({ ...FROZEN, size, replicas: 3 });
    const patterns = fc
      .integer({ min: 2, max: 2 + size.length })
      .chain((states) => fc.array(fc.nat(states - 1), { minLength: sitesOf(size), maxLength: sitesOf(size) }));
    const property = fc.asyncProperty(patterns, fc.nat(2), (spins, replica) =>
      expectSerialLabels(lattice, spins, replica),
    );
    await fc.assert(property, { seed: 1, numRuns: 25 });
  },
);

test('bonds open with the exact chance, down to the bits that break ties', async () => {
  // On a ring each closed bond starts a cluster. The first two chances differ only beyond their leading eight bits.
  const closed = [0.2 / 256, 0.9 / 256, 0.4];
  const [sites, replicas] = [2 ** 15, 16];
  const beta = closed.map((chance) => -Math.log(chance) / 2);
  const lattice = await open({ update: 'swendsen-wang', size: [sites], beta, replicas, start: 'cold' });
  await lattice.step(1);
  for (const [index, chance] of closed.entries()) {
    const counts = [];
    for (let i = 0; i < replicas; i++) counts.push(new Set(await readClusters(lattice, index * replicas + i)).size);
    const error = Math.sqrt((sites * chance * (1 - chance)) / replicas);
    expectWithinErrors({ mean: meanAndError(counts).mean, error }, sites * chance);
  }
});

test('labels go to a buffer too, and pinned sites have the label 0', async () => {
  const lattice = await open({ model: 'ising:field=1', update: 'swendsen-wang', size: [6, 5], beta: 100 });
  expectSame(await readClusters(lattice), Array(30).fill(0));
  const spins = Array.from({ length: 30 }, (_, site) => (site % 6 < 2 ? -1 : 1));
  await lattice.write(spins);
  const buffer = newBuffer(4 * 31);
  // The call waits for the sweep.
  await Promise.all([lattice.step(1), fillClusters(lattice, buffer)]);
  const labels = await readWords(buffer);
  expect(labels[0]).not.toBe(0);
  expectSame(labels, [...spins.map((spin) => (spin > 0 ? 0 : labels[0])), 0]);

  await expect(fillClusters(lattice, newBuffer(116))).rejects.toThrow(failure('bad-input', /at least 120 bytes/));
  await expect(fillClusters(lattice, [])).rejects.toThrow(failure('bad-input', /GPUBuffer/));
  await expect(readClusters(lattice, 1)).rejects.toThrow(failure('bad-input', /replica/));
  await expect(readClusters(await open({ size: [4, 4] }))).rejects.toThrow(
    failure('bad-input', /includes swendsen-wang/),
  );
  lattice.dispose();
  await expect(readClusters(lattice)).rejects.toThrow(failure('disposed', /Lattice/));
});
