import { Command, Option } from 'commander';
import { refuse } from '../../base/checks.js';
import { writeResult } from '../../node/files.js';
import { OBSERVABLES } from '../../walks/program.js';
import { SWEEP, WALK_UPDATES } from '../../walks/settings.js';
import { planWalks, simulateWalks, type SimulateWalksOptions, type WalkSimulation } from '../../walks/simulate.js';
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

const TITLES = {
  endToEndSquared: 'end-to-end distance²',
  gyrationSquared: 'radius of gyration²',
  steps: 'steps',
  acceptance: 'acceptance',
};

function printWalks(result: WalkSimulation): void {
  const { inputs, device } = result;
  const { dimension, update, replicas, sweeps, warmup, generator, seed } = inputs;
  const walks =
    inputs.update === 'pivot'
      ? `of ${inputs.steps} steps`
      : `of up to ${inputs.maxSteps} steps at fugacity ${inputs.fugacity}`;
  console.log(
    `Self-avoiding walks ${walks}${'end' in inputs ? ` to (${inputs.end.join(', ')})` : ''} in ${dimension}D`,
  );
  console.log(`${update}, ${replicas} × ${sweeps} sweeps of ${SWEEP} attempts after ${warmup} of warm-up`);
  console.log(`Generator: ${generator}, seed ${seed}\nDevice: ${formatDevice(device)}\n`);
  const rows = OBSERVABLES.map((name) => [TITLES[name], formatEstimate(result[name]), formatFigure(result[name].tau)]);
  console.log(formatTable(['', 'mean', 'tau'], rows));
}

/** Rows that are joined into one piece of a file. */
const ROWS = 2 ** 12;

/** CSV with `count` rows for each replica, whose cells after the first `cells` gives. */
function* csv<T>(
  header: readonly string[],
  replicas: T[],
  count: (replica: T) => number,
  cells: (row: number, replica: number) => number[],
): Generator<string> {
  yield `replica,${header.join()}\n`;
  for (const [replica, data] of replicas.entries()) {
    for (let first = 0; first < count(data); first += ROWS) {
      const length = Math.min(ROWS, count(data) - first);
      yield Array.from({ length }, (_, i) => `${replica},${cells(first + i, replica).join()}\n`).join('');
    }
  }
}

/** Sweeps count from the end of the warm-up. */
function seriesText({ inputs, series }: Required<WalkSimulation>): Iterable<string> {
  return csv(
    ['sweep', ...OBSERVABLES],
    series.steps,
    (values) => values.length,
    (row, replica) => [(row + 1) * inputs.measureEvery, ...OBSERVABLES.map((name) => series[name][replica][row])],
  );
}

function coordinatesText({ inputs: { dimension }, coordinates }: Required<WalkSimulation>): Iterable<string> {
  return csv(
    ['site', ...'xyz'.slice(0, dimension)],
    coordinates,
    (walk) => walk.length / dimension,
    (site, replica) => [site, ...coordinates[replica].subarray(site * dimension, (site + 1) * dimension)],
  );
}

type Files = { series?: string; coordinates?: string };

async function run(flags: CommonFlags & Omit<SimulateWalksOptions, keyof Files> & Files): Promise<void> {
  const { device: kind, json, series, coordinates, ...rest } = flags;
  if (series !== undefined && series === coordinates)
    refuse('--coordinates', 'another file than --series', coordinates);
  const options = { ...rest, series: series !== undefined, coordinates: coordinates !== undefined };
  // Bad input need not wait for a device.
  planWalks(options);
  // Each optional part is there whenever its file is asked for.
  const compute = () =>
    withDevice({ device: kind }, (device) =>
      withProgress('sweeps', (onProgress) => simulateWalks(device, { ...options, onProgress })),
    ) as Promise<Required<WalkSimulation>>;
  const result = await writeResult(series, seriesText, () => writeResult(coordinates, coordinatesText, compute));
  printWarnings(result.warnings);
  if (json) printJson({ ...result, series: undefined, coordinates: undefined });
  else printWalks(result);
}

export function walkCommand(): Command {
  return new Command('walk')
    .description('sample self-avoiding walks')
    .addOption(flag('--dimension <d>', '2 for the square lattice, 3 for the cubic', parseCount).makeOptionMandatory())
    .addOption(new Option('--update <name>', 'the algorithm (default: pivot)').choices(WALK_UPDATES))
    .addOption(flag('--steps <count>', 'pivot: the length of the walks', parseCount))
    .addOption(flag('--fugacity <x>', 'berretti-sokal and bfacf: the weight of a step', parseReal))
    .addOption(flag('--max-steps <count>', 'the same: the greatest length (default: out of reach)', parseCount))
    .addOption(flag('--end <x,y[,z]>', 'bfacf: where the walks end (default: 1,0 or 2,0,0)', listOf(parseReal)))
    .addOption(generatorFlag())
    .addOption(flag('--replicas <count>', 'independent walks (default: 128)', parseCount))
    .addOption(
      flag('--warmup <sweeps>', `sweeps, of ${SWEEP} attempts, before measuring (default: enough)`, parseCount),
    )
    .addOption(flag('--sweeps <count>', 'sweeps after the warm-up (default: at least 2000)', parseCount))
    .addOption(flag('--measure-every <sweeps>', 'sweeps between measurements (default: 1)', parseCount))
    .addOption(seedFlag())
    .addOption(flag('--first-stream <number>', 'keeps runs of one seed apart (default: 0)', parseCount))
    .option('--series <file>', 'write every measurement to a CSV file')
    .option('--coordinates <file>', 'write the last walk of each replica to a CSV file')
    .addOption(deviceFlag())
    .addOption(jsonFlag())
    .action(run);
}
