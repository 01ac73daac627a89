// The results of a run, for people.
import type { Estimate } from '../../analysis/series.js';
import type { DeviceInfo } from '../../gpu/adapter.js';
import type { ReplicaInputs, RunInputs } from '../../runner/options.js';
import { formatDevice, formatEstimate, formatFigure, formatTable } from '../terminal.js';

/** Columns beside beta, so that a table fits a terminal. */
const PER_TABLE = 4;

export function printOrigin({
  inputs,
  device,
}: {
  inputs: { generator: string; seed?: string };
  device: DeviceInfo;
}): void {
  console.log(`Generator: ${inputs.generator}, seed ${inputs.seed}\nDevice: ${formatDevice(device)}`);
}

/** `subject` says what was simulated. */
export function printHeading(
  subject: string,
  { inputs, device }: { inputs: RunInputs & ReplicaInputs & { update: string }; device: DeviceInfo },
): void {
  const { update, replicas, sweeps, warmup } = inputs;
  console.log(`${subject}, ${update}, ${replicas} × ${sweeps} sweeps after ${warmup} of warm-up`);
  printOrigin({ inputs, device });
}

/**
 * A row for each beta. The estimates that have `titles` come first. `times` names those whose autocorrelation time is
 * shown, each with its symbol.
 */
export function printPoints(
  points: readonly { beta: number }[],
  titles: Record<string, string>,
  times: Record<string, string>,
): void {
  const column = (title: string, name: string, format: (estimate: Estimate) => string): string[][] =>
    name in points[0] ? [[title, ...points.map((point) => format(point[name as never]))]] : [];
  const names = new Set([...Object.keys(titles), ...Object.keys(points[0])]);
  for (const other of ['beta', 'series', 'coordinates']) names.delete(other);
  const columns = [
    ...[...names].flatMap((name) =>
      column(titles[name] ?? name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`), name, formatEstimate),
    ),
    ...Object.entries(times).flatMap(([name, symbol]) =>
      column(`tau(${symbol})`, name, ({ tau }) => formatFigure(tau)),
    ),
  ];
  const perTable = Math.ceil(columns.length / Math.ceil(columns.length / PER_TABLE));
  for (let first = 0; first < columns.length; first += perTable) {
    const shown = [['beta', ...points.map(({ beta }) => String(beta))], ...columns.slice(first, first + perTable)];
    const [header, ...rows] = shown[0].map((_, row) => shown.map((cells) => cells[row]));
    console.log(`\n${formatTable(header, rows)}`);
  }
}
