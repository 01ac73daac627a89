import { expect, test } from 'vitest';
import { createKernel, parseDistribution } from '../../src/index.ts';
import { caller, draws, expectFit } from '../distributions/fit.js';
import { casesOf, continuous, counts, normalCdf } from '../distributions/references.js';
import { newBuffer, openRng, readWords } from '../support/device.js';
import { expectPlausible, histogramFit, SIGMAS } from '../support/statistics.js';

const COUNT = 2 ** 23;

test.each(Object.entries({ ...continuous, ...counts }))('%s fits in 2^23 values', async (name, entry) => {
  for (const { spec, cdf } of casesOf(name, entry))
    expectFit(await draws(parseDistribution(spec), COUNT, undefined, { streams: 4096 }), cdf, spec);
});

test.each([
  ['poisson', 'rng_poisson(&rng, a.x)'],
  ['binomial', 'rng_binomial(&rng, n.x, a.y)'],
  ['geometric', 'rng_geometric(&rng, a.x)'],
])('%s in a shader fits in 2^23 values', async (name, call) => {
  const run = await caller(call, { type: Uint32Array });
  for (const { spec, cdf, values: given } of casesOf(name, counts[name])) {
    const values = new Uint32Array(COUNT);
    for (let done = 0; done < COUNT; done += 2 ** 19) values.set(await run(2 ** 19, given, given), done);
    expectFit(values, cdf, spec);
  }
});

test('2^35 normals have the right tails past 6 sigma', async () => {
  const rng = await openRng({ seed: 1, streams: 2 ** 14 });
  const kernel = await createKernel(
    rng,
    `@group(0) @binding(0) var<storage, read_write> bins: array<atomic<u32>>;
    @compute @workgroup_size(64)
    fn main(@builtin(global_invocation_id) id: vec3u) {
      var rng = rng_load(id.x);
      var largest = vec4f();
      for (var i = 0u; i < 256u; i++) {
        let z = rng_normal16(&rng);
        largest = max(largest, max(max(abs(z[0]), abs(z[1])), max(abs(z[2]), abs(z[3]))));
      }
      atomicAdd(&bins[u32(4.0 * max(max(largest.x, largest.y), max(largest.z, largest.w)))], 1u);
      rng_store(id.x, &rng);
    }`,
  );
  const bins = newBuffer(4 * 32);
  await kernel.run({ bins }, { dispatches: 2 ** 9 });
  const seen = [...(await readWords(bins))];
  // The law of the largest magnitude among 4096.
  const below = (z) => Math.exp(4096 * Math.log1p(-2 * normalCdf(-z, 0, 1)));
  expectPlausible(
    histogramFit(
      seen,
      seen.map((_, i) => below((i + 1) / 4) - below(i / 4)),
    ),
  );
  const expected = 2 ** 23 * (1 - below(6));
  expect(Math.abs(seen.slice(24).reduce((a, b) => a + b) - expected)).toBeLessThan(SIGMAS * Math.sqrt(expected));
});
