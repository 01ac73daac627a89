// Samples seven posteriors of posteriordb from a wide start, checks them against their references, and gives effective
// samples a second beside emcee. Build first; docs/posteriors.md says what the folder must hold.
//
//   node bench/posteriors/run.js FOLDER [--only PATTERN] [--seed N] [--peer-seconds T]
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { sampleDensity } from '../../dist/chains/index.js';
import { openDevice } from '../../dist/node/index.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: '' },
    seed: { type: 'string', default: '1' },
    'peer-seconds': { type: 'string', default: '6' },
  },
});
if (positionals.length !== 1) {
  console.error('usage: node bench/posteriors/run.js FOLDER [--only PATTERN] [--seed N] [--peer-seconds T]');
  process.exit(2);
}
const [folder] = positionals;
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

const [FREE, POSITIVE, SHARE] = [null, [0, Infinity], [0, 1]];
const free = (count) => Array(count).fill(FREE);
/** For each model, the bounds of its axes, and its data in the order that its WGSL declares. */
const MODELS = {
  eight_schools: [[...free(9), POSITIVE], ({ y, sigma }) => y.flatMap((value, j) => [value, sigma[j]])],
  kidiq: [[...free(2), POSITIVE], ({ kid_score, mom_iq }) => kid_score.flatMap((score, i) => [score, mom_iq[i]])],
  arK: [[...free(6), POSITIVE], ({ y }) => y],
  garch: [[FREE, POSITIVE, SHARE, SHARE], ({ sigma1, y }) => [sigma1, ...y]],
  low_dim_gauss_mix: [[FREE, POSITIVE, POSITIVE, POSITIVE, SHARE], ({ y }) => y],
  sblrc: [[...free(5), POSITIVE], ({ X, y }) => X.flatMap((row, i) => [...row, y[i], 0, 0])],
  wells: [
    free(3),
    ({ switched, dist, arsenic }) =>
      switched.flatMap((yes, i) => [1, dist[i] / 100, arsenic[i], 0].map((value) => (yes ? value : -value))),
  ],
};
/** No model has settings of its own. Every chain starts between -2 and 2, as far as its bounds allow. */
const UPDATES = {
  'random walk': { gradient: false, replicas: 128, stepsPerSweep: 5, warmup: 500, sweeps: 1500 },
  Hamiltonian: { gradient: true, replicas: 128, warmup: 500, sweeps: 1500 },
};
const MAX_SIGMAS = 4.5;

function readTable(name) {
  const [head, ...rows] = readFileSync(join(folder, name), 'utf8').trim().split(/\r?\n/);
  const keys = head.split(',');
  return rows.map((row) => Object.fromEntries(row.split(',').map((cell, i) => [keys[i], isNaN(cell) ? cell : +cell])));
}

const referenceOf = (name) =>
  name === 'wells'
    ? readTable('wells-quadrature.csv').map((row) => ({ ...row, mcse: 0, draws: Infinity }))
    : readTable('reference.csv').filter(({ posterior }) => posterior.startsWith(`${name}-`));

/** By how many standard errors, of the run and the reference together, the mean and the quantiles are off at most. */
function sigmasOf({ mean, error, quantiles, quantileErrors }, row, count) {
  // The reference's draws are nearly independent, so the slope of our own quantiles gives the error of its quantile.
  const quantile = (p, value) => {
    const slope = (quantiles[+(p + 0.01).toFixed(2)] - quantiles[+(p - 0.01).toFixed(2)]) / 0.02;
    return (quantiles[p] - value) / Math.hypot(quantileErrors[p], slope * Math.sqrt((p * (1 - p)) / count));
  };
  const others = 'q50' in row ? [quantile(0.05, row.q05), quantile(0.5, row.q50), quantile(0.95, row.q95)] : [];
  return Math.max(...[(mean - row.mean) / Math.hypot(error, row.mcse), ...others].map(Math.abs));
}

function peerOf(name, path, reference) {
  if (Number(flags['peer-seconds']) === 0) return undefined;
  const columns = ['mean', 'sd'].map((key) => JSON.stringify(reference.map((row) => row[key])));
  const words = [beside('peer.py'), name, path, flags['peer-seconds'], ...columns];
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1' };
  const { status, stdout, stderr } = spawnSync('/usr/bin/python3', words, { encoding: 'utf8', env });
  if (status === 0) return JSON.parse(stdout);
  console.error(`emcee was skipped; it needs Debian's python3-emcee. ${stderr?.trim().split('\n').at(-1) ?? ''}`);
}

function printRow(name, sampler, { ess, seconds, cpu }, sigmas, sdError, notes) {
  const rates = [1, seconds, cpu].map((time) => Math.round(Math.min(...ess) / time));
  const cells = [name, sampler, seconds.toFixed(1), ...rates, sigmas.toFixed(1), sdError, notes];
  console.log(`| ${cells.join(' | ')} |`);
}

const device = await openDevice();
console.log(
  '| Posterior | Sampler | Seconds | Least ESS | A second | A CPU second | Off, in errors | SD off | Notes |',
);
console.log(`|${' --- |'.repeat(9)}`);
for (const [name, [bounds, dataOf]] of Object.entries(MODELS).filter(([name]) => RegExp(flags.only).test(name))) {
  const path = join(folder, `${name === 'wells' ? 'wells_data' : name}.data.json`);
  const reference = referenceOf(name);
  const model = {
    code: readFileSync(beside(`${name}.wgsl`), 'utf8'),
    buffers: { data: Float32Array.from(dataOf(JSON.parse(readFileSync(path, 'utf8')))) },
    start: bounds.map(() => [-2, 2]),
    bounds,
    observables: reference.map(({ parameter }) => parameter.replace(/\W/g, '')),
    quantiles: [4, 5, 6, 49, 50, 51, 94, 95, 96].map((percent) => percent / 100),
    seed: flags.seed,
  };
  for (const [sampler, options] of Object.entries(UPDATES)) {
    // The time is that of the whole call: compiling, the warm-up and the analysis too.
    const [begin, usage] = [performance.now(), process.cpuUsage()];
    const result = await sampleDensity(device, { ...model, ...options }).catch((error) => {
      throw new Error(`${name}, ${sampler}: ${error.message}`, { cause: error });
    });
    const { user, system } = process.cpuUsage(usage);
    const times = { seconds: (performance.now() - begin) / 1000, cpu: (user + system) / 1e6 };
    const found = Object.values(result.observables);
    const sigmas = Math.max(...found.map((estimate, i) => sigmasOf(estimate, reference[i], reference[i].draws)));
    const sdError = Math.max(...found.map(({ sd }, i) => Math.abs(sd / reference[i].sd - 1)));
    const agrees = sigmas < MAX_SIGMAS && sdError < 0.06;
    if (!agrees) process.exitCode = 1;
    const notes = [
      ...(agrees ? [] : ['DISAGREES']),
      ...['rescued', 'divergences', 'leapfrogs'].flatMap((key) =>
        result[key] ? `${+result[key].toFixed(1)} ${key}` : [],
      ),
      ...result.warnings,
    ];
    printRow(
      name,
      sampler,
      { ...times, ess: found.map(({ ess }) => ess) },
      sigmas,
      `${(100 * sdError).toFixed(1)}%`,
      notes.join('; '),
    );
  }
  const peer = peerOf(name, path, reference);
  const peerSigmas = ({ mean, mcse, sd }, i) =>
    Math.abs(peer.means[i] - mean) / Math.hypot(mcse, sd / peer.ess[i] ** 0.5);
  if (peer) printRow(name, 'emcee', peer, Math.max(...reference.map(peerSigmas)), '', '');
}
device.destroy();
