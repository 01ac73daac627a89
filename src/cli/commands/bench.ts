import { Command } from 'commander';
import { version } from '../../base/version.js';
import type { RandomGenerator } from '../../generators/generator.js';
import { listGenerators } from '../../generators/registry.js';
import { describeDevice } from '../../gpu/adapter.js';
import { cpuWorkload, fillWorkload, kernelWorkload, openWorkload } from '../bench/generators.js';
import { isingWorkload } from '../bench/lattice.js';
import { measure, type Timing } from '../bench/workload.js';
import { deviceFlag, generatorFlag, jsonFlag } from '../options.js';
import {
  type CommonFlags,
  formatDevice,
  formatFigure,
  formatTable,
  printJson,
  withDevice,
  withProgress,
} from '../terminal.js';

async function timeGenerator(device: GPUDevice, generator: RandomGenerator) {
  const fill = await measure(await fillWorkload(device, { generator }));
  const kernel = await measure(await kernelWorkload(device, { generator }));
  const cpu = await measure(cpuWorkload(generator));
  const openSeconds = 1 / (await measure(openWorkload(device, { generator }), 1)).median;
  return {
    name: generator.name,
    streams: generator.layout.defaultStreams,
    fill,
    kernel,
    cpu,
    speedUp: fill.median / cpu.median,
    openSeconds,
  };
}

const millions = ({ median, spread }: Timing): string =>
  `${formatFigure(median / 1e6)} ±${(100 * spread).toFixed(0).padStart(2)}%`;

async function bench(device: GPUDevice, flags: CommonFlags & { generator?: RandomGenerator }): Promise<void> {
  const chosen = flags.generator ? [flags.generator] : listGenerators();
  const updates = ['metropolis', 'heat-bath'] as const;
  const { generators, lattices } = await withProgress('rows', async (onProgress) => {
    const [generators, lattices] = [[], []] as [
      Awaited<ReturnType<typeof timeGenerator>>[],
      { name: string; updates: Timing }[],
    ];
    const advance = (): void =>
      onProgress({ done: generators.length + lattices.length, total: chosen.length + updates.length });
    for (const generator of chosen) {
      advance();
      generators.push(await timeGenerator(device, generator));
    }
    for (const update of updates) {
      advance();
      const workload = await isingWorkload(device, { side: 2048, update, sweeps: 20, generator: flags.generator });
      lattices.push({ name: `ising 2048x2048 ${update}`, updates: await measure(workload) });
    }
    return { generators, lattices };
  });
  if (flags.json) return printJson({ generators, lattices, version, device: describeDevice(device) });

  console.log(
    `Device: ${formatDevice(describeDevice(device))}\nMillions a second: the median of five runs, and their spread.\n`,
  );
  const rows = generators.map(({ name, fill, kernel, cpu, speedUp, streams, openSeconds }) => [
    name,
    ...[fill, kernel, cpu].map(millions),
    formatFigure(speedUp),
    String(streams),
    formatFigure(1000 * openSeconds),
  ]);
  console.log(
    formatTable(['generator', 'GPU fill', 'GPU in kernel', 'CPU', 'speed-up', 'streams', 'opened in (ms)'], rows),
  );
  console.log(
    `\n${formatTable(
      ['lattice', 'spin updates'],
      lattices.map(({ name, updates }) => [name, millions(updates)]),
    )}`,
  );
  console.log('\nFill writes 2^24 f32 uniforms to a buffer; in kernel consumes 32-bit words in the shader.');
  console.log('CPU is the TypeScript twin on one core, and the speed-up is fill over CPU, after Demchik (2011).');
}

export function benchCommand(): Command {
  return new Command('bench')
    .description('measure throughput on this device, beside the CPU')
    .addOption(generatorFlag('only this generator'))
    .addOption(deviceFlag())
    .addOption(jsonFlag())
    .action((flags) => withDevice(flags, (device) => bench(device, flags)));
}
