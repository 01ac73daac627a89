import { expectSame } from '../../dist/cli/bench/workload.js';
import { createCpuRng, createRng, exactNormal, readBuffer } from '../../dist/index.js';
import { integrate } from '../../dist/integrate/index.js';
import { native } from '../peers.js';

/** A whole call of `integrate`, from opening its streams to the error bar, on a product whose integral is 1. */
function integral(device, method, dimensions) {
  const factors = Array.from({ length: dimensions }, (_, axis) => `(0.5 + x[${axis}])`);
  const code = `fn integrand(x: RngPoint) -> f32 { return ${factors.join(' * ')}; }`;
  const count = 2 ** Math.round(Math.log2(2 ** 28 / dimensions));
  let result;
  return {
    items: count,
    async run() {
      result = await integrate(device, { code, box: Array(dimensions).fill([0, 1]), method, count, seed: 1 });
    },
    check() {
      const { mean, error } = result;
      if (!(Math.abs(mean - 1) < 4.5 * error + 1e-7)) throw new Error(`${method} gave ${mean} ± ${error}, not 1`);
    },
  };
}

/** VEGAS on a normal density of width 0.06. Its items are 1 / error², so its rate is the inverse of error² × time. */
function peak(device) {
  const squares = Array.from({ length: 8 }, (_, axis) => `square(x[${axis}] - ${0.35 + 0.04 * axis})`);
  const code = `fn square(x: f32) -> f32 { return x * x; }
    fn integrand(x: RngPoint) -> f32 {
      return ${(0.06 * Math.sqrt(2 * Math.PI)) ** -8} * exp((${squares.join(' + ')}) * ${-0.5 / 0.06 ** 2});
    }`;
  const results = [];
  return {
    // One error is known only to 13%, so each run has its own seed, and their squares are averaged.
    get items() {
      return results.length / results.reduce((sum, { error }) => sum + error ** 2, 0);
    },
    async run() {
      const options = { code, box: Array(8).fill([0, 1]), method: 'vegas', count: 2 ** 22, seed: results.length };
      results.push(await integrate(device, options));
    },
    check() {
      for (const { mean, error } of results)
        if (!(Math.abs(mean - 1) < 4.5 * error)) throw new Error(`vegas gave ${mean} ± ${error}, not 1`);
    },
  };
}

async function exactFill(device, law) {
  const count = 2 ** 21;
  const options = { seed: 1, streams: count / 64 };
  const rng = await createRng(device, options);
  const buffer = device.createBuffer({ size: 4 * count, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });
  let runs = 0;
  return {
    items: count,
    run: () => (runs++, rng.fill(buffer, law)),
    async check() {
      // A run takes 64 values from each stream, and begins with four from stream 0.
      const expected = createCpuRng({ ...options, streams: 1 }).sample(law, 64 * runs);
      const found = new Float32Array(await readBuffer(device, buffer, { size: 16 }));
      expectSame(law.name, found, expected.subarray(-64, -60));
    },
    dispose: () => (rng.dispose(), buffer.destroy()),
  };
}

export default function rows(device) {
  const peers = { plain: 'GSL monte_plain', 'quasi-random': 'GSL Sobol, unscrambled' };
  const integrals = Object.entries(peers).flatMap(([method, peer]) =>
    [3, 32].map((dimensions) => ({
      work: `Integrate, ${method}, ${dimensions} dimensions`,
      peer,
      ours: () => integral(device, method, dimensions),
      theirs: () => native('integration', `${method}${dimensions}`),
    })),
  );
  const vegas = {
    work: 'VEGAS on a peak, 8 dimensions, 1 / (error² × time)',
    peer: 'GSL monte_vegas',
    target: 2,
    ours: () => peak(device),
    theirs: () => native('integration', 'vegas'),
  };
  const exact = {
    work: 'Exact normal fill',
    peer: 'GSL ziggurat, not exact',
    ours: () => exactFill(device, exactNormal()),
    theirs: () => native('gsl', 'ziggurat'),
  };
  return [...integrals, vegas, exact];
}
