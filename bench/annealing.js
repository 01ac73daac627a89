// What the speed row and the report on the annealer share: published instances, which are not part of this project, and
// a run of each side.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { anneal, parseGraph } from '../dist/lattice/index.js';
import { Missing, native } from './peers.js';

/** The best values that are published. */
export const GSET = {
  G1: 11624,
  G11: 564,
  G43: 6660,
  G22: 13359,
  G14: 3064,
  G32: 1410,
  G55: 10299,
  G72: 7008,
  G81: 14060,
};
export const BIQ_MAC = {
  t2g10_5555: 6049461,
  t2g15_5555: 15051133,
  t2g20_5555: 24838942,
  t3g5_5555: 10933215,
  t3g6_5555: 17434469,
  t3g7_5555: 28302918,
  t3g7_6666: 33611981,
  t3g7_7777: 29118445,
  'ising2.5-100_5555': 2460049,
  'g05_60.0': 536,
  'g05_100.0': 1430,
  'pm1s_100.0': 127,
  'pm1d_100.0': 340,
  'bqp50-1.sparse': -2098,
  'bqp100-1.sparse': -7970,
  'bqp250-1.sparse': -45607,
  'gka1b.sparse': -133,
};

/** The options that pose an instance, with its best-known value as the target. */
export function instance(name) {
  const variable = name in GSET ? 'MONTEGPU_GSET' : 'MONTEGPU_BIQMAC';
  const folder = process.env[variable];
  const path = folder && [name, `${name}.txt`].map((file) => join(folder, file)).find(existsSync);
  if (!path) throw new Missing(`${variable} names no folder with ${name}`);
  const kind = name.endsWith('.sparse') ? { problem: 'qubo', symmetric: true } : { problem: 'max-cut' };
  return { graph: parseGraph(readFileSync(path), { name }), ...kind, target: GSET[name] ?? BIQ_MAC[name] };
}

/** The time is that of the whole call, with the defaults. */
export async function runOurs(device, options) {
  const start = performance.now();
  const { best, inputs } = await anneal(device, options);
  return { value: best.value, seconds: (performance.now() - start) / 1000, inputs };
}

/** Builds bench/native/anneal.cpp, and returns a function that runs it. Its time leaves out starting and reading. */
export function nativeAnnealer() {
  native('anneal');
  const binary = fileURLToPath(new URL('../.cache/peers/anneal', import.meta.url));
  return ({ graph: { vertices, from, to, weights }, seconds, target, seed }, { startTemperature, endTemperature }) => {
    const lines = Array.from(from, (i, k) => `${i + 1} ${to[k] + 1} ${weights[k]}\n`);
    const words = [startTemperature, endTemperature, seconds, target, seed, availableParallelism()].map(String);
    const { status, stdout } = spawnSync(binary, words, { input: `${vertices} ${from.length}\n${lines.join('')}` });
    if (status !== 0) throw new Error('the native annealer failed');
    const [value, time] = String(stdout).split(' ').map(Number);
    return { value, seconds: time };
  };
}
