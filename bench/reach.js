// `node bench/reach.js [--seconds T] [--seed N] [NAME…]`: what `anneal` reaches with its defaults on published instances.
// MONTEGPU_GSET and MONTEGPU_BIQMAC name their folders, and dist/ must be built. Each run ends at the best-known value
// or at its limit. The five largest or hardest G-set graphs are also given to a plain C++ annealer on every core.
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { formatDevice, formatFigure, formatTable } from '../dist/cli/terminal.js';
import { describeDevice } from '../dist/index.js';
import { openDevice } from '../dist/node/index.js';
import { BIQ_MAC, GSET, instance, nativeAnnealer, runOurs } from './annealing.js';
import { Missing } from './peers.js';

const LIMITS = { G1: 10, G11: 10, G43: 10 };
/** These are only reported. All others must be reached. */
const COMPARED = ['G14', 'G32', 'G55', 'G72', 'G81'];

const { values: flags, positionals } = parseArgs({
  options: { seconds: { type: 'string' }, seed: { type: 'string', default: '1' } },
  allowPositionals: true,
});
const all = Object.keys({ ...GSET, ...BIQ_MAC });
const unknown = positionals.find((name) => !all.includes(name));
if (unknown) throw new Error(`${unknown} is none of ${all.join(', ')}`);

const device = await openDevice();
const figures = ({ value, seconds }) => [String(value), formatFigure(seconds)];

async function rowOf(name) {
  const options = { ...instance(name), seconds: Number(flags.seconds ?? LIMITS[name] ?? 60), seed: Number(flags.seed) };
  const runTheirs = COMPARED.includes(name) && nativeAnnealer();
  const ours = await runOurs(device, options);
  const theirs = runTheirs ? figures(runTheirs(options, ours.inputs)) : ['', ''];
  const reached = options.problem === 'max-cut' ? ours.value >= options.target : ours.value <= options.target;
  const verdict = runTheirs ? '' : reached ? 'met' : 'MISSED';
  return [name, String(options.seconds), String(options.target), ...figures(ours), ...theirs, verdict];
}

const rows = [];
for (const name of positionals.length > 0 ? positionals : all) {
  if (process.stderr.isTTY) console.error(name);
  const skipped = (error) =>
    error instanceof Missing ? [name, ...Array(6).fill(''), `skipped: ${error.message}`] : Promise.reject(error);
  rows.push(await rowOf(name).catch(skipped));
}
console.log(
  `Device: ${formatDevice(describeDevice(device))}\nCPU: ${cpus()[0].model}, ${availableParallelism()} cores\n`,
);
console.log(formatTable(['instance', 'limit, s', 'best known', 'ours', 'after, s', 'plain C++', 'after, s', ''], rows));
device.destroy();
