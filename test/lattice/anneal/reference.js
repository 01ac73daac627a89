// What the annealer's kernels must do, bit for bit.
import { expect } from 'vitest';
import { Scope } from '../../../src/gpu/scope.ts';
import { createCpuRng, xoshiro128 } from '../../../src/index.ts';
import { planAnnealing } from '../../../src/lattice/anneal/anneal.ts';
import { Annealer, packTemperature } from '../../../src/lattice/anneal/annealer.ts';
import { device, expectSame, own } from '../../support/device.js';
import { valueOf } from './instances.js';

/** The greatest cost that is accepted with these random bits. −log₂ u is taken as linear between powers of two. */
export function thresholdOf(bits, temperature) {
  const level = (bits >>> 8) | 1;
  const power = 31 - Math.clz32(level);
  const logarithm = Math.floor(2 ** 11 * (24 - power - (level / 2 ** power - 1)));
  const packed = packTemperature(temperature);
  return 2 * Math.floor((logarithm * (packed >>> 16)) / 2 ** (packed & 31));
}

/** Plain Metropolis, one vertex and one replica at a time, with the random numbers that each lane would draw. */
function reference({ vertices, from, to, weights, fields }, { places, lanes, loops }, temperatures, group) {
  const rng = createCpuRng({ generator: xoshiro128(), seed: 'rows', streams: lanes * (group + 1) });
  const draw = (place) => rng.stream(group * lanes + (place % lanes)).bits();
  const vertexAt = new Map(Array.from(places, (place, vertex) => [place, vertex]));
  const near = Array.from({ length: vertices }, () => []);
  from.forEach((i, k) => near[i].push([to[k], weights[k]]) && near[to[k]].push([i, weights[k]]));
  const states = Array.from({ length: 32 }, () => new Int8Array(vertices));
  for (const temperature of [Infinity, ...temperatures]) {
    for (let place = 0; place < lanes * loops.length; place++) {
      const i = vertexAt.get(place);
      const word = temperature === Infinity ? draw(place) : undefined;
      states.forEach((spins, replica) => {
        const bits = word ?? draw(place);
        if (i === undefined) return;
        if (word !== undefined) return void (spins[i] = (word >>> replica) & 1 ? -1 : 1);
        const cost = 2 * spins[i] * near[i].reduce((sum, [j, weight]) => sum + weight * spins[j], fields?.[i] ?? 0);
        if (cost <= thresholdOf(bits, temperature)) spins[i] *= -1;
      });
    }
  }
  return states;
}

export const upTo = (size) => (uniform) => Math.round((2 * uniform - 1) * size);

/** `expected` is the part of the layout that the case is meant to cover. */
export async function expectPlainMetropolis(graph, temperatures, expected) {
  const { layout, on } = planAnnealing({ graph, problem: 'ising', replicas: 64, seed: 'rows' });
  expect(layout).toMatchObject({ ...expected, unit: 1, exact: true });
  const annealer = await Annealer.open(own(new Scope(device)), layout, on(device).placement);
  await annealer.randomize();
  await annealer.move(temperatures.map((temperature) => ({ temperature })));
  const found = await annealer.states(Array.from({ length: 32 }, (_, k) => 32 + k));
  const energies = await annealer.energies();
  const total = [...graph.weights, ...(graph.fields ?? [])].reduce((sum, weight) => sum + Math.abs(weight), 0);
  reference(graph, layout, temperatures, 1).forEach((spins, k) => {
    expectSame(found[k], spins);
    expect(2 * energies[32 + k] - total).toBe(valueOf('ising', graph, spins));
  });
}

export async function expectTournaments(graph) {
  const { layout, on } = planAnnealing({ graph, problem: 'ising', replicas: 64, seed: 'rows' });
  const annealer = await Annealer.open(own(new Scope(device)), layout, on(device).placement);
  const all = Array.from({ length: 64 }, (_, replica) => replica);
  await annealer.randomize();
  let states = await annealer.states(all);
  const rivals = [1, 16, 11];
  for (const distance of rivals) {
    states = states.map((state, replica, before) => {
      const rival = before[(replica & 32) + ((replica + distance) % 32)];
      return valueOf('ising', graph, rival) < valueOf('ising', graph, state) ? rival : state;
    });
  }
  await annealer.move(rivals.map((rival) => ({ rival })));
  (await annealer.states(all)).forEach((spins, replica) => expectSame(spins, states[replica]));
}
