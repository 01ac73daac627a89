import { Command, Option } from 'commander';
import { parseModel } from '../../lattice/models.js';
import { simulate, type SimulateOptions, type Simulation } from '../../lattice/simulate.js';
import { deviceFlag, flag, generatorFlag, jsonFlag, listOf, parseCount, parseReal, seedFlag } from '../options.js';
import {
  type CommonFlags,
  formatDevice,
  formatEstimate,
  formatFigure,
  formatTable,
  printJson,
  printWarnings,
  withDevice,
  withProgress,
} from '../terminal.js';

function printSimulation({ inputs, points, device }: Simulation): void {
  const { model, size, update, generator, seed, replicas, sweeps, warmup } = inputs;
  console.log(`${model} on ${size.join('x')}, ${update}, ${replicas} × ${sweeps} sweeps after ${warmup} of warm-up`);
  console.log(`Generator: ${generator}, seed ${seed}\nDevice: ${formatDevice(device)}\n`);
  const rows = points.map((point) => [
    String(point.beta),
    ...[point.energy, point.absMagnetization, point.specificHeat, point.susceptibility, point.binder].map(
      formatEstimate,
    ),
    formatFigure(point.energy.tau),
  ]);
  console.log(formatTable(['beta', 'energy', '|m|', 'specific heat', 'susceptibility', 'Binder', 'tau(E)'], rows));
}

export function simulateCommand(): Command {
  return new Command('simulate')
    .description('simulate a lattice model')
    .addOption(flag('--model <name>', 'ising', (_, text) => parseModel(text)).makeOptionMandatory())
    .addOption(flag('--size <sides>', 'such as 64x64', listOf(parseCount, /[x×]/i)).makeOptionMandatory())
    .addOption(flag('--beta <b,...>', 'inverse temperatures', listOf(parseReal)).makeOptionMandatory())
    .option('--update <name>', 'heat-bath (the default) or metropolis')
    .addOption(generatorFlag())
    .addOption(flag('--replicas <count>', 'independent copies at each beta (default: 1)', parseCount))
    .addOption(flag('--warmup <sweeps>', 'sweeps before measuring (default: a tenth of --sweeps)', parseCount))
    .addOption(flag('--sweeps <count>', 'sweeps after the warm-up', parseCount).makeOptionMandatory())
    .addOption(flag('--measure-every <sweeps>', 'sweeps between measurements (default: 1)', parseCount))
    .addOption(new Option('--start <state>', 'random or ordered spins (default: hot)').choices(['hot', 'cold']))
    .addOption(seedFlag())
    .addOption(deviceFlag())
    .addOption(jsonFlag())
    .action(async ({ device: kind, json, ...options }: CommonFlags & SimulateOptions) => {
      const result = await withDevice({ device: kind }, (device) =>
        withProgress('sweeps', (onProgress) => simulate(device, { ...options, onProgress })),
      );
      printWarnings(result.warnings);
      if (json) printJson(result);
      else printSimulation(result);
    });
}
