import { once } from 'node:events';
import { Command, Option } from 'commander';
import { checkInteger } from '../../base/checks.js';
import type { WorkOptions } from '../../base/work.js';
import { MAX_SOBOL_DIMENSION } from '../../integrate/sobol/directions.js';
import { createSobol, type Sobol, SOBOL_POINTS } from '../../integrate/sobol/source.js';
import { writeWhole } from '../../node/files.js';
import { npyHeader } from '../../node/npy.js';
import { flag, parseCount, seedFlag } from '../options.js';
import { withProgress } from '../terminal.js';

interface Flags {
  dimension: number;
  count: number;
  first?: number;
  scramble: boolean;
  seed?: bigint | string;
  format: 'text' | 'raw' | 'npy';
  out?: string;
}

const CHUNK_VALUES = 2 ** 18;

async function* partsOf(
  sobol: Sobol,
  { dimension, count, first = 0, format }: Flags,
  onProgress?: WorkOptions['onProgress'],
): AsyncGenerator<string | Uint8Array> {
  if (format === 'npy') yield npyHeader('f32', [count, dimension]);
  for (let done = 0; done < count;) {
    const length = Math.min(count - done, Math.ceil(CHUNK_VALUES / dimension));
    const values = sobol.points(length, { first: first + done });
    const line = (_: unknown, i: number): string =>
      `${values.subarray(i * dimension, (i + 1) * dimension).join(' ')}\n`;
    yield format === 'text' ? Array.from({ length }, line).join('') : new Uint8Array(values.buffer);
    done += length;
    onProgress?.({ done, total: count });
    // A closed pipe or a signal is noticed only when the event loop gets to run.
    await new Promise(setImmediate);
  }
}

async function writePoints(flags: Flags): Promise<void> {
  const { dimension, count, first = 0, scramble, seed, out } = flags;
  checkInteger('--dimension', dimension, 1, MAX_SOBOL_DIMENSION);
  checkInteger('--first', first, 0, SOBOL_POINTS - 1);
  checkInteger('--count, since the sequence has 2^32 points,', count, 0, SOBOL_POINTS - first);
  const sobol = await createSobol({ dimension, scramble, seed });
  if (seed === undefined && scramble) console.error(`seed: ${sobol.seed}`);
  if (out !== undefined) return withProgress('points', (report) => writeWhole(out, partsOf(sobol, flags, report)));
  for await (const part of partsOf(sobol, flags)) if (!process.stdout.write(part)) await once(process.stdout, 'drain');
}

export function sobolCommand(): Command {
  const format = new Option('--format <format>', 'a point to a line, or little-endian f32, point by point');
  return new Command('sobol')
    .description("write Sobol' points; no device is needed")
    .addOption(
      flag('--dimension <count>', `coordinates, up to ${MAX_SOBOL_DIMENSION}`, parseCount).makeOptionMandatory(),
    )
    .addOption(
      flag('--count <count>', 'how many points; a power of two is most even', parseCount).makeOptionMandatory(),
    )
    .addOption(flag('--first <number>', 'the number of the first point (default: 0)', parseCount))
    .option('--no-scramble', "plain points, which equal SciPy's and begin at the origin")
    .addOption(seedFlag())
    .addOption(format.choices(['text', 'raw', 'npy']).default('text'))
    .option('--out <file>', 'write to this file, which appears only when it is complete')
    .action(writePoints);
}
