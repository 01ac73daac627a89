// One resampling in each storage, against weights in doubles.
import { expect, test } from 'vitest';
import { guarded } from '../../../src/gpu/guard.ts';
import { Scope } from '../../../src/gpu/scope.ts';
import { Lattice } from '../../../src/lattice/lattice.ts';
import { startEngine } from '../../../src/lattice/open.ts';
import { Resampler } from '../../../src/lattice/population/resampler.ts';
import { designLattice } from '../../../src/lattice/settings.ts';
import { device, expectSame, own } from '../../support/device.js';
import { definitionOf, energyOf, optionsOf, randomGraph, spinsOf } from '../graph/reference.js';

const STEP = 0.4;
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

test.each([
  ['packed, with several replicas in a word', { model: 'ising:field=0.3', size: [4, 6, 4] }, 2, 37],
  ['a folded graph', { model: 'ising', size: [3, 6], lattice: 'triangular' }, 2, 5],
  ['vectors on a graph', { model: 'xxz:anisotropy=0.5,field=0.2', graph: randomGraph(6, 9) }, 3, 21],
])('%s: each member leaves its due share of copies', async (_, given, populations, size) => {
  const design = designLattice(optionsOf({ ...given, beta: 0, replicas: populations * size }));
  const engine = await startEngine(device, design, { retunable: false });
  const lattice = own(new Lattice(engine));
  const census = { size, populations, together: 1, clans: 1 };
  const resampler = await guarded(device, () => new Resampler(own(new Scope(device)), engine, census));
  const readAll = () => Promise.all(upTo(populations * size).map((replica) => lattice.read(replica)));
  const definition = definitionOf(given.model);
  const before = await readAll();
  const energies = before.map((spins) => energyOf(lattice.graph(), definition, spinsOf(definition, spins)));

  const { firsts } = await resampler.survey();
  await resampler.resample(design.model.couplings(STEP, design.geometry.bondsPerSite), () => 0x6789abcd);
  const [logMeans, founders, after] = [
    await resampler.logMeanWeights(),
    await resampler.readFounders(),
    await readAll(),
  ];
  for (const population of upTo(populations)) {
    const first = population * size;
    const weights = energies.slice(first, first + size).map((energy) => Math.exp(-STEP * energy));
    const mean = weights.reduce((a, b) => a + b) / size;
    expect(logMeans[population] - STEP * firsts[population]).toBeCloseTo(Math.log(mean), 4);
    let [parent, reached] = [0, weights[0]];
    for (const member of upTo(size)) {
      while (reached <= (member + 0x6789abcd / 2 ** 32) * mean) reached += weights[++parent];
      expect(founders[first + member]).toBe(parent);
      expectSame(after[first + member], before[first + parent]);
    }
  }
});
