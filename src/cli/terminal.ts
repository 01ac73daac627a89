// Results go to standard output; everything else goes to standard error.
import { SingleBar } from 'cli-progress';
import type { Progress } from '../base/work.js';
import { describeDevice, type DeviceInfo } from '../gpu/adapter.js';
import { type DeviceOptions, openDevice } from '../node/device.js';
import { FEW_THREADS } from '../runner/replicas.js';

/** The flags that most commands have. */
export interface CommonFlags {
  device?: DeviceOptions['kind'];
  adapter?: string;
  json?: boolean;
}

/** Whole numbers beyond a double are printed as decimal text. */
export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, (_, field) => (typeof field === 'bigint' ? String(field) : field), 2));
}

/** Columns of numbers are set to the right, others to the left. */
export function formatTable(header: string[], rows: string[][]): string {
  const widths = header.map((title, i) => Math.max(title.length, ...rows.map((row) => row[i].length)));
  const numeric = header.map((_, i) => rows.every((row) => /^(-?\d|-?$)/.test(row[i])));
  const line = (cells: string[]): string =>
    cells
      .map((cell, i) => (numeric[i] ? cell.padStart(widths[i]) : cell.padEnd(widths[i])))
      .join('  ')
      .trimEnd();
  return [header, ...rows].map(line).join('\n');
}

/** A mean with two digits of its error. */
export function formatEstimate({ mean, error }: { mean: number; error: number }): string {
  const decimals = error > 0 ? Math.min(15, Math.max(0, 1 - Math.floor(Math.log10(error)))) : 6;
  return `${mean.toFixed(decimals)} ± ${error.toFixed(decimals)}`;
}

/** A user's units may make the numbers of any size. */
export function formatMean({ mean, error }: { mean: number; error: number }): string {
  if (error === 0) return `${mean} ± 0`;
  const power = Math.floor(Math.log10(Math.max(Math.abs(mean), error)));
  if (Math.abs(power) < 7) return formatEstimate({ mean, error });
  return `(${formatEstimate({ mean: mean / 10 ** power, error: error / 10 ** power })})e${power}`;
}

/** Three significant digits, or the whole part if that has more. */
export function formatFigure(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toPrecision(3);
}

export function formatDevice({ name, software }: DeviceInfo): string {
  return software ? `${name} (a software device: it runs on the CPU, far slower than a GPU)` : name;
}

/** Says so if a run of so few threads leaves most of a GPU idle. Its results are no worse for that, so it is no warning. */
export function adviseOnThreads(device: GPUDevice, threads: number, remedy: string): void {
  if (threads < FEW_THREADS && !describeDevice(device).software)
    console.error(
      `note: ${threads} ${threads === 1 ? 'thread uses' : 'threads use'} under a tenth of a GPU. For more samples in about the same time, ${remedy}`,
    );
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
}

/** Runs a job on the chosen device. */
export async function withDevice<T>(
  { device: kind, adapter }: CommonFlags,
  job: (device: GPUDevice) => Promise<T>,
): Promise<T> {
  const device = await openDevice({ kind, adapter });
  const info = describeDevice(device);
  if (info.software && process.stderr.isTTY && !process.stdout.isTTY) console.error(`device: ${formatDevice(info)}`);
  try {
    return await job(device);
  } finally {
    device.destroy();
  }
}

/** Runs a job with a progress bar, which shows only on a terminal. */
export async function withProgress<T>(
  unit: string,
  job: (onProgress: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  const format = `{bar} {percentage}%  {value}/{total} ${unit}  {eta_formatted} left`;
  const bar = new SingleBar({
    format,
    stream: process.stderr,
    clearOnComplete: true,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    linewrap: true,
  });
  let started = false;
  try {
    return await job(({ done, total }) => {
      if (!started) bar.start(total, done);
      started = true;
      bar.update(done);
    });
  } finally {
    bar.stop();
  }
}
