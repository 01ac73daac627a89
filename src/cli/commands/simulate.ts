import { Command } from 'commander';
import { LATTICE_RUN_TABLE, temperatureOf, withModel } from '../../jobs/lattice-options.js';
import { namingFile } from '../../jobs/wgsl/naming.js';
import { planSimulation, simulate, type SimulateOptions, type Simulation } from '../../lattice/simulate.js';
import { seriesCsv } from '../runs/csv.js';
import type { FileFlag } from '../runs/file-flags.js';
import { addRunFlags } from '../runs/flags.js';
import { performRun, type RunFlags } from '../runs/perform.js';
import { printHeading, printPoints, wordsOf } from '../runs/print.js';
import { formatFigure } from '../terminal.js';

const TITLES = {
  energy: 'energy',
  density: 'density',
  fieldSquared: 'φ²',
  magnetization: 'm',
  absMagnetization: '|m|',
  specificHeat: 'specific heat',
  susceptibility: 'susceptibility',
  binder: 'Binder',
  correlationLength: 'corr. length',
  zSquared: 'z²',
  connectedSusceptibility: 'connected susc.',
  staggeredMagnetization: 'staggered |m|',
  staggeredSusceptibility: 'staggered susc.',
  staggeredBinder: 'staggered Binder',
  logPartition: 'ln Z',
  logPartitionChange: 'change of ln Z',
  overlapSquared: 'q²',
  overlapBinder: 'Binder of q',
};

const DISORDER = ['siteDilution', 'bondDilution', 'randomBonds', 'randomFields', 'firstSample'] as const;

/** Such as `ising on 16x16 kagome, open, 100 samples`. `graphFile` is the name of any graph's file. */
function subjectOf(
  { model, size, lattice, boundary, graph, samples, ...rest }: Simulation['inputs'],
  graphFile?: string,
): string {
  const cells = `${size.join('x')}${lattice ? ` ${typeof lattice === 'string' ? lattice : 'cells'}` : ''}`;
  const disorder = DISORDER.flatMap((name) => (rest[name] ? `${wordsOf(name)} ${rest[name]}` : []));
  return [
    `${model} on ${graph ? `${graphFile}, ${graph.vertices} vertices and ${graph.edges} edges` : cells}`,
    ...(boundary ? [[boundary].flat().join(' × ')] : []),
    ...disorder,
    ...('population' in rest ? [`populations of ${rest.population}`] : []),
    ...(samples ? [`${samples} samples`] : []),
  ].join(', ');
}

function printSimulation(
  result: Simulation & { steps?: number },
  flags: RunFlags<SimulateOptions>,
  graphFile?: string,
): void {
  const { inputs, points, roundTrips, steps } = result;
  printHeading(subjectOf(inputs, graphFile), result);
  const given = [flags.temperature ?? flags.beta].flat();
  // Betas that tempering has placed have all the digits of a double.
  const tidy = (value: number): number => (given.includes(value) ? value : Number(value.toPrecision(6)));
  printPoints(
    points,
    TITLES,
    { energy: 'E', absMagnetization: '|m|' },
    {
      axis: flags.temperature === undefined ? ['beta', tidy] : ['T', (beta) => tidy(temperatureOf(beta, flags))],
      lists: {
        sublatticeMagnetization: ['sublattice'],
        structureFactors: ['wave vector', (_, i) => `(${inputs.waveVectors?.[i].join(', ')})`],
        correlation: ['distance'],
        overlapDistribution: ['q', ({ q }: { q: number }) => q.toFixed(3)],
      },
    },
  );
  if (roundTrips) console.log(`\nRound trips of a ladder: ${formatFigure(roundTrips.mean)}`);
  if (steps !== undefined) console.log(`\nSteps in beta: ${steps}`);
}

function run(flags: RunFlags<SimulateOptions>, files: { graph?: string; code?: string }): Promise<void> {
  const naming = namingFile(files.code);
  return performRun<SimulateOptions, Simulation>(flags, {
    plan: (options) => naming.plan(() => planSimulation(withModel(options)).inputs.streams),
    run: (device, options) => naming.run(() => simulate(device, withModel(options))),
    series: ({ points, inputs }) => seriesCsv(points, inputs.measureEvery),
    print: (result) => printSimulation(result, flags, files.graph),
  });
}

export function simulateCommand(): Command {
  const files: Record<string, string | undefined> = {};
  const command = new Command('simulate').description('simulate a lattice model');
  // Before the files are read, which leaves only their contents.
  command.hook('preAction', () => {
    for (const key of ['graph', 'code']) files[key] = (command.opts()[key] as FileFlag | undefined)?.text;
  });
  return addRunFlags(command, LATTICE_RUN_TABLE).action((flags: RunFlags<SimulateOptions>) => run(flags, files));
}
