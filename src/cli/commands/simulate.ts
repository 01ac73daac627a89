import { readFile } from 'node:fs/promises';
import { Command, Option } from 'commander';
import type { Estimate } from '../../analysis/series.js';
import { refuse } from '../../base/checks.js';
import type { Progress } from '../../base/work.js';
import type { CheckpointOptions } from '../../chains/run.js';
import { measurementsOf } from '../../lattice/measure.js';
import { parseModel } from '../../lattice/models.js';
import type { Point } from '../../lattice/observables.js';
import { updateNames } from '../../lattice/schedule.js';
import { simulate, type SimulateOptions, type Simulation } from '../../lattice/simulate.js';
import { writeResult, writeWhole } from '../../node/files.js';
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

const COLUMNS = {
  energy: 'energy',
  density: 'density',
  fieldSquared: 'φ²',
  magnetization: 'm',
  absMagnetization: '|m|',
  specificHeat: 'specific heat',
  susceptibility: 'susceptibility',
  binder: 'Binder',
  correlationLength: 'corr. length',
};
/** Columns beside beta, so that a table fits a terminal. */
const PER_TABLE = 4;
const CHECKPOINT_SECONDS = 60;

function printSimulation({ inputs, points, device }: Simulation): void {
  const { model, size, update, generator, seed, replicas, sweeps, warmup } = inputs;
  console.log(`${model} on ${size.join('x')}, ${update}, ${replicas} × ${sweeps} sweeps after ${warmup} of warm-up`);
  console.log(`Generator: ${generator}, seed ${seed}\nDevice: ${formatDevice(device)}`);
  const titles: Record<string, string> = COLUMNS;
  const names = new Set([...Object.keys(COLUMNS), ...Object.keys(points[0])]);
  const columns = [...names]
    .filter((name) => name in points[0] && name !== 'beta')
    .map((name) => [
      titles[name] ?? name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`),
      ...points.map((point) => formatEstimate(point[name as keyof Point] as Estimate)),
    ]);
  columns.push(
    ['tau(E)', ...points.map(({ energy }) => formatFigure(energy.tau))],
    ['tau(|m|)', ...points.map(({ absMagnetization }) => formatFigure(absMagnetization.tau))],
  );
  const perTable = Math.ceil(columns.length / Math.ceil(columns.length / PER_TABLE));
  for (let first = 0; first < columns.length; first += perTable) {
    const shown = [['beta', ...inputs.beta.map(String)], ...columns.slice(first, first + perTable)];
    const [header, ...rows] = shown[0].map((_, row) => shown.map((column) => column[row]));
    console.log(`\n${formatTable(header, rows)}`);
  }
}

/** CSV, in pieces. Sweeps count from the end of the warm-up. */
function* seriesText({ inputs, points }: Simulation): Generator<string> {
  const names = measurementsOf(parseModel(inputs.model));
  let text = `beta,replica,sweep,${names.join()}\n`;
  for (const { beta, series } of points) {
    for (let replica = 0; series && replica < inputs.replicas; replica++) {
      const columns = names.map((name) => series[name]?.[replica] ?? []);
      for (let i = 0; i < columns[0].length; i++) {
        text += `${beta},${replica},${(i + 1) * inputs.measureEvery},${columns.map((column) => column[i]).join()}\n`;
        if (text.length < 2 ** 16) continue;
        yield text;
        text = '';
      }
    }
  }
  yield text;
}

/** Goes on from the file if there is one. It is written at the first chance, so that a bad path shows at once. */
async function checkpointing(path: string, finished: () => boolean): Promise<CheckpointOptions> {
  const resume = await readFile(path).catch((error: NodeJS.ErrnoException) =>
    error.code === 'ENOENT' ? undefined : refuse('--checkpoint', `a file that can be read (${error.code})`, path),
  );
  let due = 0;
  return {
    resume,
    async onCheckpoint(snapshot) {
      if (performance.now() < due && !finished()) return;
      await writeWhole(path, [await snapshot()]);
      due = performance.now() + 1000 * CHECKPOINT_SECONDS;
    },
  };
}

type Flags = CommonFlags & Omit<SimulateOptions, 'series'> & { series?: string; checkpoint?: string };

async function run({ device: kind, json, series, checkpoint, ...options }: Flags): Promise<void> {
  let finished = false;
  const saving = checkpoint === undefined ? {} : await checkpointing(checkpoint, () => finished);
  const compute = (): Promise<Simulation> =>
    withDevice({ device: kind }, (device) =>
      withProgress('sweeps', (show) => {
        const onProgress = (progress: Progress): void => {
          finished = progress.done === progress.total;
          show(progress);
        };
        return simulate(device, { ...options, ...saving, series: series !== undefined, onProgress });
      }),
    );
  const result = await writeResult(series, seriesText, compute);
  for (const point of result.points) delete point.series;
  printWarnings(result.warnings);
  if (json) printJson(result);
  else printSimulation(result);
}

export function simulateCommand(): Command {
  const models =
    'ising:field=0,coupling=1,disorder=0,sample=0, lattice-gas:activity=A, potts:q=3,field=0, xy:field=0, heisenberg:field=0, gaussian:mass2=0.1,field=0 or phi4:mass2=M,lambda=L,field=0';
  const updates = `${updateNames().join(', ')}; join several as in metropolis:repeat=10+tempering (default: heat-bath)`;
  return new Command('simulate')
    .description('simulate a lattice model')
    .addOption(flag('--model <name>', models, (_, text) => parseModel(text)).makeOptionMandatory())
    .addOption(flag('--size <sides>', 'one to four, such as 64x64', listOf(parseCount, /[x×]/i)).makeOptionMandatory())
    .addOption(flag('--beta <b,...>', 'inverse temperatures', listOf(parseReal)).makeOptionMandatory())
    .option('--update <name>', updates)
    .addOption(generatorFlag())
    .addOption(flag('--replicas <count>', 'independent copies at each beta (default: 1)', parseCount))
    .addOption(flag('--warmup <sweeps>', 'sweeps before measuring (default: a tenth of --sweeps)', parseCount))
    .addOption(flag('--sweeps <count>', 'sweeps after the warm-up', parseCount).makeOptionMandatory())
    .addOption(flag('--measure-every <sweeps>', 'sweeps between measurements (default: 1)', parseCount))
    .addOption(new Option('--start <state>', 'random or ordered spins (default: hot)').choices(['hot', 'cold']))
    .addOption(seedFlag())
    .addOption(flag('--first-stream <number>', 'keeps runs of one seed apart (default: 0)', parseCount))
    .option('--series <file>', 'write every measurement to a CSV file')
    .option('--checkpoint <file>', 'save the run there every minute, and go on from it if it exists')
    .addOption(deviceFlag())
    .addOption(jsonFlag())
    .action(run);
}
