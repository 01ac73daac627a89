// Goodness of fit, and small kernels that call the laws as a user would.
import { expect } from 'vitest';
import { createKernel, describeDevice } from '../../src/index.ts';
import { device, newBuffer, openRng, readWords, swiftShader } from '../support/device.js';
import { expectPlausible, histogramFit } from '../support/statistics.js';

/** The best device and SwiftShader, which may be the same one. */
export const devices = [['the best device', device]];
const second = await swiftShader();
if (JSON.stringify(describeDevice(second)) !== JSON.stringify(describeDevice(device)))
  devices.push(['SwiftShader', second]);

export async function draws(law, count, on = device, options = {}) {
  const rng = await openRng({ seed: law.name, streams: 256, ...options }, on);
  return rng.sample(law, count);
}

/** Halfway to the next value that the array can hold: the least that no longer rounds to `x`. */
function justAbove(x, values) {
  if (!(values instanceof Float32Array)) return x;
  const word = new Int32Array(Float32Array.of(x).buffer);
  word[0] += x < 0 ? -1 : 1;
  return (x + new Float32Array(word.buffer)[0]) / 2;
}

/**
 * The p-value of a χ² test against `cdf`. The first sixteenth of the values only chooses the bins, which narrow towards both
 * tails. What f32 cannot hold is counted in the bins at 0 and at the ends.
 */
export function fit(values, cdf) {
  const pilot = values.slice(0, values.length / 16).sort();
  const ranks = Array.from({ length: 63 }, (_, i) => Math.floor(((i + 1) * pilot.length) / 64));
  for (let rank = 1; rank < pilot.length / 64; rank *= 2) ranks.push(rank, pilot.length - 1 - rank);
  const inRange = (x) => Math.fround((x < 0 ? -1 : 1) * Math.min(1e37, Math.max(1e-35, Math.abs(x))));
  const floats = values instanceof Float32Array;
  const chosen = ranks.flatMap((rank) => (floats ? inRange(pilot[rank]) : [pilot[rank] - 1, pilot[rank]]));
  const edges = [...new Set(chosen)].sort((a, b) => a - b);
  const counts = Array(edges.length + 1).fill(0);
  let finite = true;
  for (let i = pilot.length; i < values.length; i++) {
    let [low, high] = [0, edges.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (values[i] <= edges[middle]) high = middle;
      else low = middle + 1;
    }
    counts[low]++;
    finite &&= Number.isFinite(values[i]);
  }
  expect(finite, 'every value is finite').toBe(true);
  const below = [0, ...edges.map((edge) => cdf(justAbove(edge, values))), 1];
  return histogramFit(
    counts,
    counts.map((_, i) => Math.max(0, below[i + 1] - below[i])),
  );
}

export const expectFit = (values, cdf, what) => expectPlausible(fit(values, cdf), what);

/** Every `components`-th number, from `index`. */
export const component = (values, components, index) =>
  values.constructor.from({ length: values.length / components }, (_, i) => values[i * components + index]);

/**
 * Compiles a kernel in which 512 streams each evaluate `expression` a number of times, with `rng`, the parameters `a`
 * (floats) and `n` (words), and the value's number `i` in scope. It returns a function that runs it.
 */
export async function caller(expression, { on = device, type = Float32Array, extra = '', buffers, generator } = {}) {
  const rng = await openRng({ seed: expression, streams: 512, generator }, on);
  const kernel = await createKernel(
    rng,
    `struct Given { a: vec4f, n: vec4u }
    @group(0) @binding(0) var<storage, read_write> values: array<u32>;
    @group(0) @binding(1) var<uniform> given: Given;
    @compute @workgroup_size(64)
    fn main(@builtin(global_invocation_id) id: vec3u) {
      var rng = rng_load(id.x);
      let a = given.a;
      let n = given.n;
      for (var i = id.x; i < arrayLength(&values); i += 512u) {
        values[i] = bitcast<u32>(${expression});
      }
      rng_store(id.x, &rng);
    }
    ${extra}`,
  );
  return async (count, floats = [], words = []) => {
    const values = newBuffer(4 * count, on);
    const given = new Uint32Array(8);
    new Float32Array(given.buffer).set(floats);
    given.set(words, 4);
    await kernel.run({ values, given, ...buffers });
    return new type((await readWords(values, undefined, on)).buffer);
  };
}
