import type { Command } from 'commander';
import { MonteGpuError } from '../../base/errors.js';
import type { DensityChains } from '../../chains/density.js';
import { byChain, POSTERIOR_CALL } from '../../jobs/kinds/posterior.js';
import { npyHeader } from '../../node/npy.js';
import { drawsCsv, seriesCsv } from '../runs/csv.js';
import { printHeading } from '../runs/print.js';
import { programCommand } from '../runs/program.js';
import { formatFigure, formatMean, formatTable } from '../terminal.js';

/** The draws of each chain that `--out` gets unless `--draws` is given. */
const DRAWS = 100;

function printPosterior(path: string, result: DensityChains): void {
  const { inputs, acceptance, divergences } = result;
  const update = inputs.gradient ? 'Hamiltonian' : 'random walk';
  printHeading(`${path} in ${inputs.start.length}D`, { ...result, inputs: { ...inputs, update } });
  const estimates = Object.entries(result.observables);
  const probabilities = Object.keys(estimates[0][1].quantiles).sort((a, b) => Number(a) - Number(b));
  const rows = estimates.map(([name, estimate]) => {
    const { mean, sd, quantiles, ess, rHat } = estimate;
    // Three digits of the width, however far from 0 it lies.
    const digits = Math.min(9, 3 + Math.max(0, Math.ceil(Math.log10(Math.abs(mean) / sd)) || 0));
    const cells = probabilities.map((probability) => quantiles[probability].toPrecision(digits));
    return [name, formatMean(estimate), formatFigure(sd), ...cells, ess.toFixed(0), rHat?.toFixed(3) ?? '-'];
  });
  const percents = probabilities.map((probability) => `${Number((100 * Number(probability)).toPrecision(12))}%`);
  console.log(`\n${formatTable(['', 'mean', 'sd', ...percents, 'ess', 'R-hat'], rows)}`);
  console.log(
    `\nAcceptance ${acceptance.mean.toFixed(2)}${divergences === undefined ? '' : `, ${divergences} divergences`}`,
  );
}

function* drawsNpy({ draws = {} }: DensityChains): Generator<Uint8Array> {
  const { shape, values } = byChain('draws', draws);
  yield npyHeader('f64', shape);
  yield new Uint8Array(values.buffer);
}

function fillDraws(command: Command): void {
  const { out, draws, sweeps, measureEvery = 1 } = command.opts();
  if (out !== undefined && draws === undefined)
    command.setOptionValue('draws', Math.max(1, Math.min(DRAWS, Math.floor(sweeps / measureEvery))));
  else if ((out !== undefined) !== draws > 0)
    throw new MonteGpuError('bad-input', draws > 0 ? '--draws needs --out FILE' : '--out needs --draws above 0');
}

export const posteriorCommand = (): Command =>
  programCommand('posterior', 'fn log_density(x: RngPoint) -> f32', POSTERIOR_CALL, (path) => ({
    threadsOf: ({ inputs }) => inputs.replicas,
    series: (result) => seriesCsv([result], result.inputs.measureEvery),
    out: (result, out) => (/\.csv$/i.test(out) ? drawsCsv(result.draws ?? {}) : drawsNpy(result)),
    print: (result) => printPosterior(path, result),
  }))
    .description('sample a density that is given in WGSL')
    .option('--out <file>', `for the draws, by default ${DRAWS} a chain: .npy by chain, draw and observable, or .csv`)
    .hook('preAction', fillDraws);
